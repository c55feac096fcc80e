"""What the top level does for a graph that needs less than the worst case.

Each of these counts something over the whole mesh, so that all PEs agree on a branch. A level
below the top has none: asking the whole mesh would cost more than its block does.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ...geometry import z_order
from ..assembler.operations import Assembler, Condition
from ..routines.concentrating import concentrate, distribute
from ..routines.scanning import number
from .coarsening import holds_in_few
from .edges import Edges
from .forest import reduce_vertices
from .pipeline import kruskal_in_blocks
from .tree_labeling import take_labels


def few_are_live(asm: Assembler, edges: Edges, most: int) -> Condition:
    with asm.phase("check"):
        return holds_in_few(asm, z_order(asm.config), ~edges.is_dead(asm), most, "counted")


def leave_if_few_live(asm: Assembler, edges: Edges, most: int = 0) -> None:
    """End the enclosing loop if at most so many edges are live."""
    with asm.phase("check"):
        asm.leave_if(few_are_live(asm, edges, most))


@contextmanager
def unless_few_edges(
    asm: Assembler, edges: Edges, most: int, ring_side: int, labels: bool
) -> Iterator[None]:
    """Run the body only if more than `most` edges are live. Fewer finish on the ring, if any."""
    if not most:
        with asm.loop(1):
            leave_if_few_live(asm, edges)
            yield
        return
    with asm.either(few_are_live(asm, edges, most)) as (if_so, if_not):
        with if_so, asm.loop(1):
            leave_if_few_live(asm, edges)
            finish_on_ring(asm, edges, most, ring_side, labels)
        with if_not:
            yield


@contextmanager
def unless_few_vertices(asm: Assembler, edges: Edges, rounds: int) -> Iterator[None]:
    """Run the body only if so many more rounds are not sure to finish the forest. Else run those.

    The count that decides this includes the supervertices that are finished.
    """
    if not rounds:
        yield
        return
    mesh, most = z_order(asm.config), (2 << rounds) - 1
    with asm.phase("check"), asm.fields("rank") as (rank,):
        number(asm, mesh, rank)
        names_one = asm.equal(edges.u, rank)  # each supervertex is named after one of its edges
        few = holds_in_few(asm, mesh, names_one, most, "vertices_counted")
    with asm.either(few) as (if_so, if_not):
        with if_so:
            reduce_vertices(
                asm, mesh, edges, most - 1, rounds, lambda: leave_if_few_live(asm, edges)
            )
        with if_not:
            yield


def finish_on_ring(asm: Assembler, edges: Edges, most: int, ring_side: int, labels: bool) -> None:
    """The live edges, of which there are at most `most`, find their forest on the first ring.

    With `labels`, `u` becomes one name for each component. `v` is lost.
    """
    mesh, bits = z_order(asm.config), most.bit_length() - 1
    with asm.phase("kruskal"), asm.fields("front_u", "label") as (front_u, label):
        front_ends = front_u, edges.v
        with asm.fields("swaps", "ring_u", "won") as (swaps, ring_u, won):
            asm.copy(front_u, edges.u)
            asm.indicate(swaps, ~edges.is_dead(asm))
            concentrate(asm, mesh, swaps, front_ends)
            asm.show("gathered", step="ring", ends=front_ends, bits=bits, swaps=swaps, parks=False)
            asm.copy_record((ring_u, label), front_ends)  # the pipeline renames v to the label
            kruskal_in_blocks(asm, ring_side, Edges(ring_u, label, won), most, labels)
            distribute(asm, mesh, swaps, (won,))
            asm.maximum(edges.chosen, won)
            asm.show("survivors_solved", chosen=edges.chosen)
        if labels:
            take_labels(asm, mesh, bits, front_ends, label, edges.u)
