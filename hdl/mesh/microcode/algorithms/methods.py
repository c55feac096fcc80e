"""The four ways to a forest and its labels. Each leaves an edge's answers in the PE that had it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from ...config import Config
from ...geometry import Region, ring_order, row_major, z_order
from ..assembler.operations import Assembler
from ..assembler.schedule import Field
from ..routines.routing import share_minimum
from ..routines.scanning import move_bits, number, spread
from ..routines.sorting import sort
from .coarsening import after_coarsening, drop_parallel, rounds_to_finish
from .edges import Edges, Job
from .forest import keep_chosen, reduce_vertices, solve_blocks, solve_survivors, storage_for
from .pipeline import finish_renames, kruskal
from .planner import Strategy
from .shortcuts import finish_on_ring, leave_if_few_live, unless_few_edges, unless_few_vertices
from .tree_labeling import label_trees


def stout(asm: Assembler, job: Job, strategy: Strategy) -> None:
    """The paper's forest algorithm, and then its tree labeling on what step 1 left to do."""
    mesh, plan = z_order(asm.config), strategy.plan
    assert plan.blocks and plan.survivors
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, plan.rounds, strategy.few_edges)  # step 1
        with (
            unless_few_edges(asm, edges, strategy.few_edges, strategy.ring_side, bool(job.label)),
            unless_few_vertices(asm, edges, strategy.last_rounds),
        ):
            with (
                asm.fields("super_u", "super_v") as supervertices,
                storage_for(asm, plan, strategy.spare_words) as storage,
            ):
                with asm.phase("blocks"):  # step 2
                    asm.copy_record(supervertices, edges.ends)
                    solve_blocks(asm, mesh, edges, plan.blocks, storage)
                with asm.phase("survivors"):  # step 3
                    solve_survivors(asm, mesh, edges, plan.survivors, storage)
                    keep_chosen(asm, edges, supervertices)  # the forest between supervertices
            if job.label:
                name_trees(asm, edges, strategy)
        deliver(asm, job, mesh, edges.u, edges.chosen)  # by any way, `u` names the component


def boruvka(asm: Assembler, job: Job) -> None:
    """Coarsen until no edge is live."""
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, rounds_to_finish(asm.config.pes))
        deliver(asm, job, z_order(asm.config), edges.u, edges.chosen)


def hybrid(asm: Assembler, job: Job, base_side: int) -> None:
    """Coarsen until the live edges fit one block of `base_side`, and run the pipeline there."""
    mesh, capacity = z_order(asm.config), base_side**asm.config.dims
    rank(asm, job)
    with undecided_edges(asm, job) as edges:
        coarsen_mesh(asm, edges, hybrid_rounds(asm.config, base_side), capacity, thins=True)
        finish_on_ring(asm, edges, capacity, base_side, bool(job.label))
        deliver(asm, job, mesh, edges.u, edges.chosen)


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
        deliver(asm, job, arrival, job.v if wants_lowest else None, chosen)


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
        mesh, arrival = z_order(asm.config), row_major(asm.config)
        with asm.phase("rank"):
            number(asm, arrival, job.origin)  # which also breaks the ties
            sort(asm, mesh, ((*job.weight, job.origin, job.u, job.v),), len(job.weight) + 1)
            asm.show("ranked", position=job.origin, shift=0)
            asm.release(job.weight)
            # The same origin, as a place in Z-order above a free low bit.
            move_bits(asm, mesh, job.origin, tuple(mesh.index(bit) + 1 for bit in arrival))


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


def coarsen_mesh(
    asm: Assembler, edges: Edges, rounds: int, few_edges: int = 0, thins: bool = False
) -> None:
    """Step 1 at the top level, which ends as soon as at most `few_edges` are live."""
    mesh = z_order(asm.config)

    def thin() -> None:
        with asm.phase("contract"):
            drop_parallel(asm, mesh, edges)

    asm.show("planned", rounds=rounds)
    leave = partial(leave_if_few_live, asm, edges, few_edges)
    reduce_vertices(asm, mesh, edges, asm.config.pes, rounds, leave, thin if thins else None)


def name_trees(asm: Assembler, edges: Edges, strategy: Strategy) -> None:
    """`u` becomes one name for each tree of the live edges."""
    levels = strategy.tree_bits, strategy.tree_levels, strategy.ring_side
    with asm.phase("trees"):
        label_trees(asm, z_order(asm.config), edges.u, edges.v, *levels)
        asm.copy(edges.u, edges.v)
        asm.show("trees_labelled", name=edges.u)


def deliver(
    asm: Assembler, job: Job, order: Region, component: Field | None, chosen: Field
) -> None:
    """Bring each edge's answers to the PE that had it. `origin` counts the PEs in this order.

    Edges with the same name in `component`, which is lost, first take the lowest of their labels.
    """
    mesh, label, origin = z_order(asm.config), job.label, job.origin
    if not origin:
        assert component and label
        with asm.phase("components"):
            share_minimum(asm, mesh, ((component, label),))
        return
    with asm.phase("components" if component and label else "deliver"):
        asm.toggle(origin, origin, 1, where=~asm.equal(chosen, 0))  # into the free low bit
        if component and label:
            sort(asm, mesh, ((component, label, origin),), 2)
            spread(asm, mesh, ((component, label),))
            asm.show("labels_shared", label=label, origin=origin)
    with asm.phase("deliver"):
        sort(asm, order, ((origin, label) if label else (origin,),), 1)
        asm.show("delivered", label=label, origin=origin)
