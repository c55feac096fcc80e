"""The paper's coarsening, steps a to c, in O(side) cycles.

Edges lie in order of weight, so an edge's *rank* is its PE's index in the block. They stay there:
only copies of their endpoints travel. A supervertex is named by the rank of its lightest edge.
"""

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from ..routines.scanning import Combine, number, reduce, scan, spread
from ..routines.sorting import sort
from .edges import Edges
from .tree_labeling import find_roots


@routine
def coarsen(asm: Assembler, region: Region, edges: Edges) -> None:
    """Merge every vertex along its lightest edge, which at least halves the unfinished vertices."""
    with asm.fields("rank", "near", "far") as (rank, near, far):
        with asm.phase("select"):
            number(asm, region, rank)
            select_lightest(asm, region, edges, rank, near, far)
        with asm.fields("edge") as (edge,):
            roots = edge, near
            with asm.phase("label"):
                label_supervertices(asm, region, edges, rank, roots)
            with asm.phase("contract"):
                rename_endpoints(asm, region, edges, rank, roots, far)


def select_lightest(
    asm: Assembler, region: Region, edges: Edges, rank: Field, near: Field, far: Field
) -> None:
    """Step a: near ≤ far are the ranks of the edges that the two endpoints select.

    A finished vertex has only self-loops, and selects the first of them without choosing it.
    """
    with asm.fields("vertex", "vertex", "home", "home") as scratch:
        vertices, homes, lightest = scratch[:2], scratch[2:], (near, far)
        asm.copy_record(vertices, (edges.u, edges.v))
        asm.copy(near, rank)
        asm.toggle(near, near, asm.mark, where=asm.equal(edges.u, edges.v))
        asm.copy(far, near)
        arcs = tuple(zip(vertices, lightest, strict=True))
        sort(asm, region, arcs, 2)
        asm.show("ends_sorted", arcs=arcs)
        for home, selected in zip(homes, lightest, strict=True):
            asm.unmark(selected)
            asm.copy(home, selected)
        spread(asm, region, arcs)
        sort(asm, region, tuple(zip(homes, lightest, strict=True)), 2)
    with asm.fields("selected") as (selected,):
        asm.copy(selected, far)
        asm.copy(selected, asm.ones, where=asm.equal(edges.u, edges.v))
        asm.copy(edges.chosen, 1, where=asm.equal(selected, rank))
    asm.show("selected", **edges._asdict())


def label_supervertices(
    asm: Assembler, region: Region, edges: Edges, rank: Field, roots: Record
) -> None:
    """Step b: make `roots`, whose second word is `near`, a table of (rank, its root) in any order.

    A live edge's `near` is never heavier than itself, so the selected trees are already directed
    as step i would direct them and sorted as step ii would sort them. Step iii is all that is left.
    """
    edge, pointer = roots
    asm.copy(edge, rank)
    asm.copy(pointer, rank, where=asm.equal(edges.u, edges.v))
    asm.show("edges_pointed", edge=edge, pointer=pointer)
    find_roots(asm, region, (roots,))


def rename_endpoints(
    asm: Assembler, region: Region, edges: Edges, rank: Field, roots: Record, far: Field
) -> None:
    """Step c: u ≤ v become the edge's own root and the root of `far`.

    This lookup needs no third word: an entry's key is its home, and a query's value is, marked.
    """
    with asm.fields("asker", "home", "home") as (asker, *homes):
        asm.toggle(asker, rank, asm.mark)
        slots = (roots, (far, asker))
        sort(asm, region, slots, 2)
        for home, (key, value) in zip(homes, slots, strict=True):
            asm.copy(home, key)
            asm.toggle(home, value, asm.mark, where=~asm.less(value, asm.mark))
        spread(asm, region, slots)
        low, high = roots[1], asker
        sort(asm, region, ((homes[0], low), (homes[1], high)), 2)

        # A self-loop is its own root, which names nothing: both of its ends are the other answer.
        asm.copy(far, low)
        asm.copy(far, high, where=asm.equal(low, rank))
        loop = asm.equal(edges.u, edges.v)
        asm.copy_record((edges.u, edges.v), (low, high))
        asm.copy_record((edges.u, edges.v), (far, far), where=loop)
    asm.show("renamed", **edges._asdict())


def drop_parallel(asm: Assembler, region: Region, edges: Edges) -> None:
    """The rest of step c: of the edges between two supervertices, only the lightest stays live.

    Step a takes the lightest anyway, so this pays only where the live edges must become few.
    """
    with asm.fields("rank", "low", "high", "lightest", "home") as (rank, low, high, lightest, home):
        number(asm, region, rank)
        asm.copy_record((low, high, lightest), (edges.u, edges.v, rank))
        sort(asm, region, ((low, high, lightest),), 3)
        asm.copy(home, lightest)
        scan(asm, region, ((low, high, lightest),), Combine.MINIMUM)
        # The verdict travels home in the low bit of the address.
        parallel = ~asm.equal(lightest, home)
        asm.add(home, home)
        asm.toggle(home, home, 1, where=parallel)
        sort(asm, region, ((home,),), 1)
        asm.subtract(home, home, rank)
        asm.copy(edges.v, edges.u, where=~asm.equal(home, rank))
    asm.show("thinned", **edges._asdict())


def leave_if_few_live(asm: Assembler, region: Region, edges: Edges, most: int) -> None:
    """End the enclosing loop if at most `most` edges are live. `region` must be the whole mesh."""
    with asm.fields("live") as (live,):
        asm.copy(live, 0)
        asm.copy(live, 1, where=~asm.equal(edges.u, edges.v))
        reduce(asm, region, live, Combine.ADD)
        asm.show("counted", live=live)
        asm.leave_if(asm.less(live, most + 1))


def after_coarsening(forest_edges: int, rounds: int = 1) -> int:
    """A bound on the forest edges still to be found, given one from `rounds` rounds earlier.

    A tree of f edges has f + 1 vertices, and keeps at most half of them.
    """
    return max(0, (forest_edges + 1 >> rounds) - 1)


def rounds_to_finish(forest_edges: int) -> int:
    return (forest_edges + 1).bit_length() - 1
