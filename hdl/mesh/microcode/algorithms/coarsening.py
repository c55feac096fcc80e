"""The paper's coarsening, steps a to c, in O(side) cycles.

Edges lie in order of weight, so an edge's *rank* is its PE's index in the block. They stay there:
only copies of their endpoints travel. A supervertex is named by the rank of its lightest edge.
"""

from functools import partial

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from ..routines.concentrating import concentrate, distribute
from ..routines.routing import send_home
from ..routines.scanning import Combine, number, reduce, scan, spread
from ..routines.sorting import quickest_order, sort
from .edges import Edges
from .tree_labeling import find_roots


def coarsenings(
    asm: Assembler, region: Region, edges: Edges, forest_edges: int, rounds: int
) -> list[int]:
    """The `front_bits` of each round, if at most `forest_edges` are left before the first."""
    emit = partial(coarsen, asm, region, edges)
    left = (after_coarsening(forest_edges, done) for done in range(rounds))
    return [asm.cheaper(emit, len(region), bits_to_hold(len(region), most)) for most in left]


def bits_to_hold(block_bits: int, forest_edges: int) -> int:
    """Of the smallest block, within a larger one, that has a PE for each of the edges."""
    return min(block_bits, max(1, (forest_edges - 1).bit_length()))


@routine
def coarsen(asm: Assembler, region: Region, edges: Edges, front_bits: int) -> None:
    """Merge every vertex along its lightest edge, which at least halves the unfinished vertices.

    The edges that it chooses must fit a block of 2^front_bits PEs.
    """
    with asm.fields("rank", "near", "far") as (rank, near, far):
        with asm.phase("select"):
            number(asm, region, rank)
            select_lightest(asm, region, edges, rank, near, far)
        with asm.fields("edge") as (edge,):
            roots = edge, near
            with asm.phase("label"):
                label_supervertices(asm, region, edges, rank, roots, far, front_bits)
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
        order = quickest_order(asm, region, arcs, 2)
        sort(asm, order, arcs, 2)
        asm.show("ends_sorted", arcs=arcs, is_mirrored=order != region)
        for home, selected in zip(homes, lightest, strict=True):
            asm.unmark(selected)
            asm.copy(home, selected)
        spread(asm, order, arcs)
        send_home(asm, region, tuple(zip(homes, lightest, strict=True)), 2)
    with asm.fields("selected") as (selected,):
        asm.copy(selected, far)
        asm.copy(selected, asm.ones, where=asm.equal(edges.u, edges.v))
        asm.copy(edges.chosen, 1, where=asm.equal(selected, rank))
    asm.show("selected", **edges._asdict())


def label_supervertices(
    asm: Assembler,
    region: Region,
    edges: Edges,
    rank: Field,
    roots: Record,
    far: Field,
    front_bits: int,
) -> None:
    """Step b: make `roots`, whose second word is `near`, a table of (rank, its root) in any order.

    A live edge's `near` is never heavier than itself, so the selected trees are already directed
    as step i would direct them and sorted as step ii would sort them. Step iii is all that is left.
    """
    edge, pointer = roots
    asm.copy(edge, rank)
    asm.copy(pointer, rank, where=asm.equal(edges.u, edges.v))
    asm.show("edges_pointed", edge=edge, pointer=pointer)
    if front_bits == len(region):
        find_roots(asm, region, (roots,))
    else:
        _find_roots_of_selected(asm, region, edges, rank, roots, far, front_bits)


@routine
def _find_roots_of_selected(
    asm: Assembler,
    region: Region,
    edges: Edges,
    rank: Field,
    roots: Record,
    far: Field,
    front_bits: int,
) -> None:
    """Pointers lead only to selected edges, so those find their roots alone, in a small block.

    Any other live edge keeps no row of the table. In its place it has a query for `near`.
    """
    edge, pointer = roots
    with asm.fields("swaps", "root") as (swaps, root):
        asm.copy(swaps, 0)
        asm.copy(swaps, 1, where=asm.equal(far, rank))
        asm.copy(swaps, 0, where=asm.equal(edges.u, edges.v))
        asm.copy(root, pointer)
        left_out = asm.equal(swaps, 0)
        for word in (edge, root):
            asm.copy(word, asm.ones, where=left_out)
        concentrate(asm, region, swaps, (edge, root))
        find_roots(asm, region[:front_bits], ((edge, root),))
        distribute(asm, region, swaps, (edge, root))

        left_out = asm.equal(edge, asm.ones)
        asm.copy(edge, pointer, where=left_out)
        asm.toggle(root, rank, asm.mark, where=left_out)
        asm.copy(root, rank, where=asm.equal(edges.u, edges.v))
        asm.copy(pointer, root)


def rename_endpoints(
    asm: Assembler, region: Region, edges: Edges, rank: Field, roots: Record, far: Field
) -> None:
    """Step c: u ≤ v become the edge's own root and the root of `far`.

    This lookup needs no third word: an entry's key is its home, and a query's value is, marked.
    """
    with asm.fields("asker", "home", "home") as (asker, *homes):
        asm.toggle(asker, rank, asm.mark)
        slots = (roots, (far, asker))
        order = quickest_order(asm, region, slots, 2)
        sort(asm, order, slots, 2)
        for home, (key, value) in zip(homes, slots, strict=True):
            asm.copy(home, key)
            asm.toggle(home, value, asm.mark, where=~asm.less(value, asm.mark))
        spread(asm, order, slots)
        low, high = roots[1], asker
        send_home(asm, region, ((homes[0], low), (homes[1], high)), 2)

        # A self-loop is its own root, which names nothing: both of its ends are the other answer.
        asm.copy(far, low)
        asm.copy(far, high, where=asm.equal(low, rank))
        loop = asm.equal(edges.u, edges.v)
        asm.copy_record((edges.u, edges.v), (low, high))
        asm.copy_record((edges.u, edges.v), (far, far), where=loop)
    asm.show("renamed", u=edges.u, v=edges.v)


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
    asm.show("thinned", u=edges.u, v=edges.v)


def leave_if_few_live(asm: Assembler, region: Region, edges: Edges, most: int) -> None:
    """End the enclosing loop if at most `most` edges are live. `region` must be the whole mesh."""
    with asm.fields("live") as (live,):
        asm.copy(live, 0)
        asm.copy(live, 1, where=~asm.equal(edges.u, edges.v))
        reduce(asm, region, live, Combine.ADD)
        asm.show("counted", live=live, most=most, exits=asm.early_exit)
        asm.leave_if(asm.less(live, most + 1))


def after_coarsening(forest_edges: int, rounds: int = 1) -> int:
    """A bound on the forest edges still to be found, given one from `rounds` rounds earlier.

    A tree of f edges has f + 1 vertices, and keeps at most half of them.
    """
    return max(0, (forest_edges + 1 >> rounds) - 1)


def rounds_to_finish(forest_edges: int) -> int:
    return (forest_edges + 1).bit_length() - 1
