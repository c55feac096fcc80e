"""The paper's minimum spanning forest algorithm, steps 1 to 3, in O(side) cycles.

Each routine sets `chosen` in the edges of each block's forest, and loses their ends. How often a
level coarsens and how far it splits is in its `Plan`, which `planner` finds.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Record
from ..routines.parking import Lot, keepers, park, parking_lot, unpark
from ..routines.scanning import number
from ..routines.sorting import sort
from .coarsening import coarsen, coarsenings
from .edges import Edges
from .pipeline import kruskal_in_blocks

# What a level must keep while it recurses: the ends in step 2, and the way home in step 3.
BLOCKS_WORDS, SURVIVORS_WORDS = 2, 1


@dataclass(frozen=True, eq=False)
class Plan:
    """How to solve a block of 2^bits PEs: on the ring, or else by steps 1 to 3.

    Without `blocks` and `survivors`, step 1 alone finishes the forest.
    """

    bits: int
    rounds: int = 0
    blocks: "Plan | None" = None
    survivors: "Plan | None" = None
    ring_side: int = 0
    forest_edges: int = 0  # the most that the block has before step 1; with 0, one for each PE

    @cached_property
    def kept_words(self) -> int:
        """The most words that this level and those below it keep at one time."""
        if not (self.blocks and self.survivors):
            return 0
        return max(
            BLOCKS_WORDS + self.blocks.kept_words, SURVIVORS_WORDS + self.survivors.kept_words
        )


class Storage(NamedTuple):
    """Where a level keeps its words: in spare registers while they last, and then parked."""

    spare: Record
    lot: Lot | None

    def after(self, words: int) -> "Storage":
        return self._replace(spare=self.spare[words:])


@contextmanager
def storage_for(asm: Assembler, plan: Plan, spare_words: int) -> Iterator[Storage]:
    """The registers that a plan needs, with at most `spare_words` besides the parking lot."""
    with ExitStack() as scope:
        spare = scope.enter_context(asm.fields(*["saved"] * min(spare_words, plan.kept_words)))
        with asm.phase("blocks"):
            parks = plan.kept_words > spare_words
            lot = scope.enter_context(parking_lot(asm, BLOCKS_WORDS)) if parks else None
        yield Storage(spare, lot)


@routine
def find_forest(asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage) -> None:
    """A level below the top. It has no early exit: all PEs would have to agree on one, and asking
    the whole mesh from inside a small block would cost more than the block does.
    """
    asm.copy(edges.chosen, 0)
    if plan.ring_side:
        kruskal_in_blocks(asm, plan.ring_side, edges, 1 << plan.bits, False)
    reduce_vertices(asm, region, edges, plan.forest_edges or 1 << plan.bits, plan.rounds)
    if plan.blocks and plan.survivors:
        solve_blocks(asm, region, edges, plan.blocks, storage)
        solve_survivors(asm, region, edges, plan.survivors, storage)


def reduce_vertices(
    asm: Assembler,
    region: Region,
    edges: Edges,
    forest_edges: int,
    rounds: int,
    may_leave: Callable[[], None] | None = None,
) -> None:
    """Step 1: coarsen so many times. After each round, `may_leave` can end the step."""
    fronts = coarsenings(asm, region, edges, forest_edges, rounds)
    # An exit leaves only the innermost loop, so then rounds that differ stand in a row in one.
    if may_leave and len(set(fronts)) > 1:
        loops = [(1, fronts)]
    else:
        loops = [(len(list(alike)), [front_bits]) for front_bits, alike in groupby(fronts)]
    for turns, body in loops:
        with asm.loop(turns):
            for front_bits in body:
                coarsen(asm, region, edges, front_bits)
                if may_leave:
                    may_leave()


def solve_blocks(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """Step 2: only the edges of each smaller block's own forest stay live, with the ends they had.

    An edge that step 1 chose is a self-loop by now. Ends of all ones remember that it was chosen.
    """
    ends, was_chosen = (edges.u, edges.v), ~asm.equal(edges.chosen, 0)
    for end in ends:
        asm.copy(end, asm.ones, where=was_chosen)
    parks = len(storage.spare) < BLOCKS_WORDS
    asm.show("split", u=edges.u, v=edges.v, bits=plan.bits, parks=parks)
    if parks:
        _solve_blocks_in_two_turns(asm, region, edges, plan, storage)
    else:
        saved_u, saved_v = saved = storage.spare[:BLOCKS_WORDS]
        asm.copy_record(saved, ends)
        find_forest(asm, region[: plan.bits], edges, plan, storage.after(BLOCKS_WORDS))
        asm.copy(saved_u, saved_v, where=asm.equal(edges.chosen, 0))
        asm.copy_record(ends, saved)
    asm.show("blocks_solved", u=edges.u, v=edges.v)


def _solve_blocks_in_two_turns(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """The upper half keeps all ends. The lower half solves its own edges, and then the others."""
    ends, lot = (edges.u, edges.v), storage.lot
    assert lot
    park(asm, region, ends, lot)
    with asm.loop(2):
        asm.receive(ends, lot.guest, region[-1])
        find_forest(asm, region[: plan.bits], edges, plan, storage)
        asm.receive((edges.chosen,), (edges.chosen,), region[-1])
        asm.copy(edges.u, lot.guest[0])
        asm.copy(edges.u, lot.guest[1], where=asm.equal(edges.chosen, 0))
        keeper = keepers(asm, region, lot)
        asm.copy(lot.guest[0], edges.u, where=keeper)
        for own, guest in zip(lot.own, lot.guest, strict=True):
            asm.swap(own, guest, where=keeper)
    unpark(asm, region, ends, lot)


def solve_survivors(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """Step 3: move the live edges to a small block, in order, and solve them there.

    One word, `home`, takes each edge there and back. It holds the edge's place, with a low bit that
    says whether the edge is chosen. Marking it in dead edges sorts those to the back.
    """
    home, front = edges.chosen._replace(name="home"), region[: plan.bits]
    number(asm, region, home, shift=1)
    asm.toggle(home, home, 1, where=asm.equal(edges.u, asm.ones))
    asm.toggle(home, home, asm.mark, where=asm.equal(edges.u, edges.v))
    sort(asm, region, ((home, edges.u, edges.v),), 1)
    moved = {"home": home, "shift": 1, "within": len(region), "parks": not storage.spare}
    asm.show("gathered", u=edges.u, v=edges.v, bits=plan.bits, **moved)

    kept, home = (home,), edges.u._replace(name="home")
    if storage.spare:
        asm.copy_record(storage.spare[:SURVIVORS_WORDS], kept)
        find_forest(asm, front, edges, plan, storage.after(SURVIVORS_WORDS))
        asm.copy(home, storage.spare[0])
    else:
        assert storage.lot
        park(asm, region, kept, storage.lot)
        find_forest(asm, front, edges, plan, storage)
        unpark(asm, region, (home,), storage.lot)

    # PEs that hold parked words run the recursion on leftovers, so only live edges count.
    dead = ~asm.less(home, asm.mark)
    asm.copy(edges.chosen, 0, where=dead)
    asm.toggle(home, home, asm.mark, where=dead)
    asm.add(home, edges.chosen)
    sort(asm, region, ((home,),), 1)
    number(asm, region, edges.chosen, shift=1)
    asm.subtract(edges.chosen, home, edges.chosen)
    asm.show("survivors_solved", chosen=edges.chosen)
