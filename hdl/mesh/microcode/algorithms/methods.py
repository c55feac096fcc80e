"""The four ways to a forest and its labels, each from load to unload."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ...config import Config
from ...geometry import Region, row_major, z_order
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from ..routines.routing import compact, expand, share_minimum
from ..routines.scanning import number
from ..routines.sorting import sort
from ..routines.transfer import load, unload
from .coarsening import (
    after_coarsening,
    coarsen,
    coarsenings,
    drop_parallel,
    leave_if_few_live,
    rounds_to_finish,
)
from .edges import Edges
from .forest import solve_blocks, solve_survivors, storage_for
from .pipeline import finish_renames, kruskal, kruskal_in_blocks
from .planner import Strategy
from .tree_labeling import label_trees


def stout(asm: Assembler, strategy: Strategy) -> None:
    """The paper's forest algorithm, and then its tree labeling on what step 1 left to do."""
    mesh, plan = z_order(asm.config), strategy.plan
    assert plan.blocks and plan.survivors
    with _coarsened(asm, plan.rounds) as edges, asm.loop(1):
        with asm.phase("check"):
            leave_if_few_live(asm, mesh, edges, 0)
        ends = edges.u, edges.v
        with asm.fields("super_u", "super_v") as supervertices, ExitStack() as scope:
            with asm.phase("blocks"):
                storage = scope.enter_context(storage_for(asm, plan, strategy.spare_words))
                asm.copy_record(supervertices, ends)
                solve_blocks(asm, mesh, edges, plan.blocks, storage)
            with asm.phase("survivors"):
                solve_survivors(asm, mesh, edges, plan.survivors, storage)
                # Only the edges that steps 2 and 3 chose stay live.
                asm.copy_record(ends, supervertices)
                asm.copy(edges.v, edges.u, where=asm.equal(edges.chosen, 0))
        with asm.phase("trees"):
            label_trees(
                asm, mesh, *ends, strategy.tree_bits, strategy.tree_levels, strategy.ring_side
            )
            asm.copy(edges.u, edges.v)
            asm.show("trees_labelled", name=edges.u)


def boruvka(asm: Assembler) -> None:
    """Coarsen until no edge is live."""
    with _coarsened(asm, rounds_to_finish(asm.config.pes)):
        pass


def pipeline(asm: Assembler, ring: Region) -> None:
    """Sort along the ring, and run Kruskal's algorithm on it."""
    arrival = row_major(asm.config)
    with asm.fields("u", "v", "origin") as (u, v, origin):
        with loaded(asm, (u, v)) as weight, asm.phase("rank"):
            number(asm, arrival, origin, shift=1)
            sort(asm, ring, ((*weight, origin, u, v),), len(weight) + 1)
            asm.show("ranked", position=origin, shift=1)
        with asm.fields("chosen") as (chosen,):
            with asm.phase("kruskal"):
                kruskal(asm, ring, Edges(u, v, chosen), asm.config.pes)
            with asm.phase("components"):
                finish_renames(asm, ring, v)
                asm.show("labelled", label=v, chosen=chosen)
            _deliver(asm, arrival, origin, v._replace(name="label"), chosen)


def hybrid(asm: Assembler, base_side: int) -> None:
    """Coarsen until the live edges fit one block of `base_side`, and run the pipeline there."""
    mesh, capacity = z_order(asm.config), base_side**asm.config.dims
    with _coarsened(asm, hybrid_rounds(asm.config, base_side), capacity) as edges:
        with asm.phase("kruskal"), asm.fields("home", "low", "name", "won") as (home, *fields):
            rest = Edges(*fields)
            asm.copy_record((rest.u, rest.v), (edges.u, edges.v))
            asm.subtract(home, edges.u, edges.v)
            compact(asm, mesh, home, (rest.u, rest.v))
            moved = {"home": home, "shift": 0, "within": len(mesh), "parks": False}
            asm.show("gathered", u=rest.u, v=rest.v, bits=capacity.bit_length() - 1, **moved)
            kruskal_in_blocks(asm, base_side, rest, capacity, True)
            expand(asm, mesh, home, (rest.v, rest.chosen))
            asm.maximum(edges.chosen, rest.chosen)
            asm.show("survivors_solved", chosen=edges.chosen)

            # Live edges know their component's name. Marked, a self-loop's own name loses to it.
            asm.toggle(rest.v, edges.u, asm.mark, where=asm.equal(edges.u, edges.v))
            asm.copy(rest.u, rest.v)
            share_minimum(asm, mesh, ((edges.u, rest.u), (edges.v, rest.v)))
            asm.copy(edges.u, rest.u)


def hybrid_rounds(config: Config, base_side: int) -> int:
    """The most coarsenings that it can take. A forest of f edges spans at most f(f + 1)/2 pairs."""
    rounds = 1
    while (left := after_coarsening(config.pes, rounds)) * (left + 1) // 2 > base_side**config.dims:
        rounds += 1
    return rounds


@contextmanager
def loaded(asm: Assembler, ends: Record) -> Iterator[Record]:
    """Load the edges; gives the words of their weights."""
    with asm.fields(*["weight"] * asm.config.weight_words) as weight:
        load(asm, (*ends, *weight))
        asm.show("loaded")
        yield weight


@contextmanager
def _coarsened(asm: Assembler, rounds: int, live_edges: int = 0) -> Iterator[Edges]:
    """Coarsen until few edges are live. The block must leave one name for each component in `u`."""
    mesh = z_order(asm.config)
    with _ranked_edges(asm, mesh) as (edges, origin), asm.fields("label") as (label,):
        with asm.phase("rank"):
            asm.copy(label, edges.u)
            asm.minimum(label, edges.v)
            asm.show("planned", rounds=rounds)
        fronts = coarsenings(asm, mesh, edges, asm.config.pes, rounds)
        # An exit leaves only the innermost loop, so rounds that differ stand in a row in one.
        is_uniform = len(set(fronts)) == 1
        with asm.loop(rounds if is_uniform else 1):
            for front_bits in fronts[:1] if is_uniform else fronts:
                coarsen(asm, mesh, edges, front_bits)
                if live_edges:
                    with asm.phase("contract"):
                        drop_parallel(asm, mesh, edges)
                with asm.phase("check"):
                    leave_if_few_live(asm, mesh, edges, live_edges)
        yield edges
        with asm.phase("components"):
            share_minimum(asm, mesh, ((edges.u, label),))
            asm.show("labelled", label=label, chosen=edges.chosen)
        _deliver(asm, mesh, origin, label, edges.chosen)


@contextmanager
def _ranked_edges(asm: Assembler, mesh: Region) -> Iterator[tuple[Edges, Field]]:
    """Load the edges and sort them. From here on an edge's place stands for its weight."""
    with asm.fields("u", "v", "chosen", "origin") as (u, v, chosen, origin):
        with (
            loaded(asm, (u, v)) as weight,
            asm.fields("position") as (position,),
            asm.phase("rank"),
        ):
            number(asm, row_major(asm.config), position)
            number(asm, mesh, origin, shift=1)
            sort(asm, mesh, ((*weight, position, origin, u, v),), len(weight) + 1)
            asm.show("ranked", position=position, shift=0)
            asm.copy(chosen, 0)
        yield Edges(u, v, chosen), origin


def _deliver(asm: Assembler, order: Region, origin: Field, label: Field, chosen: Field) -> None:
    """Send results back to where their edges came in, with `chosen` in the low bit of `origin`."""
    with asm.phase("deliver"):
        asm.toggle(origin, origin, 1, where=~asm.equal(chosen, 0))
        sort(asm, order, ((origin, label),), 1)
        asm.show("delivered", label=label, origin=origin)
    unload(asm, (label, origin))
