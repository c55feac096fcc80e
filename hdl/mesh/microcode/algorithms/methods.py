"""The four ways to a forest and its labels. Each leaves an edge's answers in the PE that had it."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...config import Config
from ...geometry import Region, ring_order, row_major, z_order
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from ..routines.routing import compact, expand, share_minimum
from ..routines.scanning import number
from ..routines.sorting import sort
from .coarsening import after_coarsening, drop_parallel, leave_if_few_live, rounds_to_finish
from .edges import Edges, Job
from .forest import reduce_vertices, solve_blocks, solve_survivors, storage_for
from .pipeline import finish_renames, kruskal, kruskal_in_blocks
from .planner import Strategy
from .tree_labeling import label_trees


def stout(asm: Assembler, job: Job, strategy: Strategy) -> None:
    """The paper's forest algorithm, and then its tree labeling on what step 1 left to do."""
    mesh, plan = z_order(asm.config), strategy.plan
    assert plan.blocks and plan.survivors
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, plan.rounds)  # step 1
        with unless_finished(asm, edges):
            with (
                asm.fields("super_u", "super_v") as supervertices,
                storage_for(asm, plan, strategy.spare_words) as storage,
            ):
                with asm.phase("blocks"):  # step 2
                    asm.copy_record(supervertices, (edges.u, edges.v))
                    solve_blocks(asm, mesh, edges, plan.blocks, storage)
                with asm.phase("survivors"):  # step 3
                    solve_survivors(asm, mesh, edges, plan.survivors, storage)
                    keep_chosen(asm, edges, supervertices)
            if job.label:
                name_trees(asm, edges, strategy)
        name_components(asm, job, edges.u, edges.chosen)
        deliver(asm, job, mesh, edges.chosen)


def boruvka(asm: Assembler, job: Job) -> None:
    """Coarsen until no edge is live."""
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, rounds_to_finish(asm.config.pes))
        name_components(asm, job, edges.u, edges.chosen)
        deliver(asm, job, z_order(asm.config), edges.chosen)


def hybrid(asm: Assembler, job: Job, base_side: int) -> None:
    """Coarsen until the live edges fit one block of `base_side`, and run the pipeline there."""
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, hybrid_rounds(asm.config, base_side), base_side**asm.config.dims)
        finish_on_ring(asm, edges, base_side, bool(job.label))
        name_components(asm, job, edges.u, edges.chosen)
        deliver(asm, job, z_order(asm.config), edges.chosen)


def pipeline(asm: Assembler, job: Job) -> None:
    """Sort along the ring, and run Kruskal's algorithm on it.

    Its own name for a component is any of the vertices. A job whose label is `v` takes that.
    """
    arrival, ring = row_major(asm.config), ring_order(asm.config, asm.config.side)
    if job.origin:
        with asm.phase("rank"):
            number(asm, arrival, job.origin, shift=1)
            sort(asm, ring, ((*job.weight, job.origin, job.u, job.v),), len(job.weight) + 1)
            asm.show("ranked", position=job.origin, shift=1)
        asm.release(job.weight)
    if wants_lowest := job.label not in (None, job.v):
        _offer_lower_end(asm, job)
    with asm.fields("chosen") as (chosen,):
        with asm.phase("kruskal"):
            kruskal(asm, ring, Edges(job.u, job.v, chosen), asm.config.pes)
        if job.label:
            with asm.phase("components"):
                finish_renames(asm, ring, job.v)
                asm.show("labelled", label=job.v, chosen=chosen)
        if wants_lowest:
            name_components(asm, job, job.v, chosen)
        deliver(asm, job, arrival, chosen)


def hybrid_rounds(config: Config, base_side: int) -> int:
    """The most coarsenings that it can take. A forest of f edges spans at most f(f + 1)/2 pairs."""
    rounds = 1
    while (left := after_coarsening(config.pes, rounds)) * (left + 1) // 2 > base_side**config.dims:
        rounds += 1
    return rounds


def rank(asm: Assembler, job: Job) -> None:
    """Sort the edges. From here on an edge's place stands for its weight.

    Labels come out the same in any order, so without a weight the edges stay where they are.
    """
    if job.origin:
        mesh, keys = z_order(asm.config), len(job.weight) + 1
        with asm.phase("rank"), asm.fields("position") as (position,):
            number(asm, row_major(asm.config), position)
            number(asm, mesh, job.origin, shift=1)
            sort(asm, mesh, ((*job.weight, position, job.origin, job.u, job.v),), keys)
            asm.show("ranked", position=position, shift=0)
        asm.release(job.weight)


@contextmanager
def undecided_edges(asm: Assembler, job: Job) -> Iterator[Edges]:
    with asm.fields("chosen") as (chosen,):
        with asm.phase("rank"):
            asm.copy(chosen, 0)
            _offer_lower_end(asm, job)
        yield Edges(job.u, job.v, chosen)


def _offer_lower_end(asm: Assembler, job: Job) -> None:
    """Before the ends are renamed, each edge keeps the label that it can offer its component."""
    if job.label:
        with asm.phase("rank"):
            asm.copy(job.label, job.u)
            asm.minimum(job.label, job.v)


def coarsen_mesh(asm: Assembler, edges: Edges, rounds: int, live_edges: int = 0) -> None:
    """Step 1 at the top level, which ends as soon as at most `live_edges` are live."""
    mesh = z_order(asm.config)

    def leave_if_done() -> None:
        if live_edges:
            with asm.phase("contract"):
                drop_parallel(asm, mesh, edges)
        with asm.phase("check"):
            leave_if_few_live(asm, mesh, edges, live_edges)

    asm.show("planned", rounds=rounds)
    reduce_vertices(asm, mesh, edges, asm.config.pes, rounds, leave_if_done)


@contextmanager
def unless_finished(asm: Assembler, edges: Edges) -> Iterator[None]:
    """The mesh skips the block if no edge is live."""
    with asm.loop(1):
        with asm.phase("check"):
            leave_if_few_live(asm, z_order(asm.config), edges, 0)
        yield


def keep_chosen(asm: Assembler, edges: Edges, supervertices: Record) -> None:
    """The edges get their ends back, and only those that steps 2 and 3 chose stay live."""
    asm.copy_record((edges.u, edges.v), supervertices)
    asm.copy(edges.v, edges.u, where=asm.equal(edges.chosen, 0))


def name_trees(asm: Assembler, edges: Edges, strategy: Strategy) -> None:
    """`u` becomes one name for each tree of the live edges."""
    levels = strategy.tree_bits, strategy.tree_levels, strategy.ring_side
    with asm.phase("trees"):
        label_trees(asm, z_order(asm.config), edges.u, edges.v, *levels)
        asm.copy(edges.u, edges.v)
        asm.show("trees_labelled", name=edges.u)


def finish_on_ring(asm: Assembler, edges: Edges, ring_side: int, labels: bool) -> None:
    """The live edges, which must fit one ring, find their forest there.

    With `labels`, `u` becomes one name for each component.
    """
    mesh, capacity = z_order(asm.config), ring_side**asm.config.dims
    with asm.phase("kruskal"), asm.fields("home", "low", "name", "won") as (home, *fields):
        rest = Edges(*fields)
        asm.copy_record((rest.u, rest.v), (edges.u, edges.v))
        asm.subtract(home, edges.u, edges.v)
        compact(asm, mesh, home, (rest.u, rest.v))
        moved = {"home": home, "shift": 0, "within": len(mesh), "parks": False}
        asm.show("gathered", u=rest.u, v=rest.v, bits=capacity.bit_length() - 1, **moved)
        kruskal_in_blocks(asm, ring_side, rest, capacity, labels)
        expand(asm, mesh, home, (rest.v, rest.chosen) if labels else (rest.chosen,))
        asm.maximum(edges.chosen, rest.chosen)
        asm.show("survivors_solved", chosen=edges.chosen)
        if labels:
            # Live edges know their component's name. Marked, a self-loop's own name loses to it.
            asm.toggle(rest.v, edges.u, asm.mark, where=asm.equal(edges.u, edges.v))
            asm.copy(rest.u, rest.v)
            share_minimum(asm, mesh, ((edges.u, rest.u), (edges.v, rest.v)))
            asm.copy(edges.u, rest.u)


def name_components(asm: Assembler, job: Job, name: Field, chosen: Field) -> None:
    """Edges with the same `name`, which is lost, take the lowest of their ends as their label."""
    if job.label:
        with asm.phase("components"):
            share_minimum(asm, z_order(asm.config), ((name, job.label),))
            asm.show("labelled", label=job.label, chosen=chosen)


def deliver(asm: Assembler, job: Job, order: Region, chosen: Field) -> None:
    """Undo the sort by weight, with `chosen` in the low bit of `origin`."""
    if job.origin:
        with asm.phase("deliver"):
            asm.toggle(job.origin, job.origin, 1, where=~asm.equal(chosen, 0))
            sort(asm, order, ((job.origin, job.label) if job.label else (job.origin,),), 1)
            asm.show("delivered", label=job.label, origin=job.origin)
