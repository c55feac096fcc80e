"""The paper's minimum spanning forest algorithm, steps 1 to 3, in O(side) cycles.

Each routine sets `chosen` in the edges of each block's forest, and loses their ends. How often a
level coarsens and how far it splits is in its `Plan`, which `planner` finds.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler, Condition
from ..assembler.schedule import Field, Record
from ..routines.concentrating import concentrate, distribute
from ..routines.parking import Lot, keepers, park, parking_lot, unpark
from ..routines.scanning import number
from .coarsening import after_coarsening, coarsen, smaller_table_bits, table_bits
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
        """What is left for the levels below, while this one keeps so many words."""
        return self._replace(spare=self.spare[words:])

    def put(self, asm: Assembler, region: Region, word: Field) -> None:
        if self.spare:
            asm.copy(self.spare[0], word)
        else:
            assert self.lot
            park(asm, region, (word,), self.lot)

    def take(self, asm: Assembler, region: Region, word: Field) -> None:
        if self.spare:
            asm.copy(word, self.spare[0])
        else:
            assert self.lot
            unpark(asm, region, (word,), self.lot)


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
    """A level below the top."""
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
    after_round: Callable[[], None] | None = None,
) -> None:
    """Step 1: coarsen so many times.

    Only the whole mesh can branch. It passes `may_leave`, which can end the step between two
    rounds. Its rounds also count their selected edges, where a smaller table would pay for that.
    """
    is_top = may_leave is not None
    with asm.loop(1):
        for done in range(rounds):
            if done and may_leave:
                may_leave()
            front_bits = table_bits(asm, region, edges, after_coarsening(forest_edges, done))
            small_bits = smaller_table_bits(asm, region, edges, front_bits) if is_top else 0
            coarsen(asm, region, edges, front_bits, small_bits)
            if after_round:
                after_round()


def solve_blocks(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """Step 2: only the edges of each smaller block's own forest stay live, with their old ends."""
    _note_chosen_in_ends(asm, edges)
    parks = len(storage.spare) < BLOCKS_WORDS
    asm.show("split", u=edges.u, v=edges.v, bits=plan.bits, parks=parks)
    if parks:
        _solve_blocks_in_two_turns(asm, region, edges, plan, storage)
    else:
        saved_ends = storage.spare[:BLOCKS_WORDS]
        asm.copy_record(saved_ends, edges.ends)
        find_forest(asm, region[: plan.bits], edges, plan, storage.after(BLOCKS_WORDS))
        keep_chosen(asm, edges, saved_ends)
    asm.show("blocks_solved", u=edges.u, v=edges.v)


def _note_chosen_in_ends(asm: Assembler, edges: Edges) -> None:
    """Step 2 overwrites `chosen`. So an edge that step 1 chose, which is dead, gets all ones.

    An edge that an outer level chose may look the same, and is indeed in the forest.
    """
    is_chosen = ~asm.equal(edges.chosen, 0)
    for end in edges.ends:
        asm.copy(end, asm.ones, where=is_chosen)


def _was_chosen_in_step_1(asm: Assembler, edges: Edges) -> Condition:
    return asm.equal(edges.u, asm.ones)


def keep_chosen(asm: Assembler, edges: Edges, saved_ends: Record) -> None:
    """The edges get their ends back, and only the chosen ones stay live."""
    asm.copy_record(edges.ends, saved_ends)
    asm.copy(edges.v, edges.u, where=asm.equal(edges.chosen, 0))


def _solve_blocks_in_two_turns(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """The upper half keeps all ends. The lower half solves its own edges, and then the others."""
    lot = storage.lot
    assert lot
    park(asm, region, edges.ends, lot)
    with asm.loop(2):
        asm.receive(edges.ends, lot.guest, region[-1])
        find_forest(asm, region[: plan.bits], edges, plan, storage)
        asm.receive((edges.chosen,), (edges.chosen,), region[-1])
        keep_chosen(asm, edges, lot.guest)
        keeper = keepers(asm, region, lot)
        asm.copy_record(lot.guest, lot.own, where=keeper)
        asm.copy_record(lot.own, edges.ends, where=keeper)
    unpark(asm, region, edges.ends, lot)


def solve_survivors(
    asm: Assembler, region: Region, edges: Edges, plan: Plan, storage: Storage
) -> None:
    """Step 3: move the live edges to a small block, in order, and solve them there."""
    with asm.fields("swaps", "was_chosen") as (swaps, was_chosen):
        asm.indicate(was_chosen, _was_chosen_in_step_1(asm, edges))
        asm.indicate(swaps, ~edges.is_dead(asm))  # as `concentrate` wants: 1 in those that move
        concentrate(asm, region, swaps, edges.ends)
        parks = not storage.spare
        asm.show("gathered", step="3", ends=edges.ends, bits=plan.bits, swaps=swaps, parks=parks)
        _keep_in_one_word(asm, region, storage, swaps, was_chosen)

    find_forest(asm, region[: plan.bits], edges, plan, storage.after(SURVIVORS_WORDS))
    if storage.lot:
        _forget_verdicts_behind(asm, region, edges, plan.bits)

    with asm.fields("swaps", "was_chosen") as (swaps, was_chosen):
        _take_from_one_word(asm, region, storage, swaps, was_chosen)
        distribute(asm, region, swaps, (edges.chosen,))
        asm.maximum(edges.chosen, was_chosen)
    asm.show("survivors_solved", chosen=edges.chosen)


def _keep_in_one_word(
    asm: Assembler, region: Region, storage: Storage, swaps: Field, flag: Field
) -> None:
    """The flag becomes the mark of the word. `swaps` is lost."""
    asm.toggle(swaps, swaps, asm.mark, where=asm.equal(flag, 1))
    storage.put(asm, region, swaps)


def _take_from_one_word(
    asm: Assembler, region: Region, storage: Storage, swaps: Field, flag: Field
) -> None:
    storage.take(asm, region, swaps)
    asm.indicate(flag, is_marked := asm.is_marked(swaps))
    asm.toggle(swaps, swaps, asm.mark, where=is_marked)


def _forget_verdicts_behind(asm: Assembler, region: Region, edges: Edges, front_bits: int) -> None:
    """Behind the front block, PEs that hold parked words have run the recursion on leftovers."""
    with asm.fields("block") as (block,):
        number(asm, region[front_bits:], block)
        asm.copy(edges.chosen, 0, where=~asm.equal(block, 0))
