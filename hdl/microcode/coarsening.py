"""The paper's coarsening, steps a to c, in O(side) cycles.

Edges lie in order of weight, so an edge's *rank* is its PE's index in the block. They stay there:
only copies of their endpoints travel. A supervertex is named by the rank of its lightest edge.
"""

from typing import NamedTuple

from ..geometry import Region
from .assembler import Assembler
from .emitter import routine
from .routing import lookup
from .scanning import Combine, number, reduce, scan
from .schedule import Field
from .sorting import sort
from .tree_labeling import find_roots


class Edges(NamedTuple):
    """An edge is live while u and v differ. `chosen` is 1 once it is known to be in the forest."""

    u: Field
    v: Field
    chosen: Field


@routine
def coarsen(asm: Assembler, region: Region, edges: Edges) -> None:
    """Merge every vertex along its lightest edge, which at least halves the unfinished vertices."""
    with asm.fields("rank", "near", "far") as (rank, near, far):
        with asm.phase("select"):
            number(asm, region, rank)
            select_lightest(asm, region, edges, rank, near, far)
        with asm.phase("label"):
            label_supervertices(asm, region, edges, rank, near)
        with asm.phase("contract"):
            rename_endpoints(asm, region, edges, rank, near, far)
            drop_parallel(asm, region, edges, rank)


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
        for home, selected in zip(homes, lightest, strict=True):
            asm.unmark(selected)
            asm.copy(home, selected)
        scan(asm, region, arcs, Combine.FIRST)
        sort(asm, region, tuple(zip(homes, lightest, strict=True)), 2)
    with asm.fields("selected") as (selected,):
        asm.copy(selected, far)
        asm.copy(selected, asm.ones, where=asm.equal(edges.u, edges.v))
        asm.copy(edges.chosen, 1, where=asm.equal(selected, rank))


def label_supervertices(
    asm: Assembler, region: Region, edges: Edges, rank: Field, near: Field
) -> None:
    """Step b: follow `near` to the lightest edge of its tree.

    A live edge's `near` is never heavier than itself, so the selected trees are already directed
    as step i would direct them and sorted as step ii would sort them. Step iii is all that is left.
    """
    asm.copy(near, rank, where=asm.equal(edges.u, edges.v))
    find_roots(asm, region, ((rank, near),))
    sort(asm, region, ((rank, near),), 1)


def rename_endpoints(
    asm: Assembler, region: Region, edges: Edges, rank: Field, root: Field, far: Field
) -> None:
    """Step c, first part: u ≤ v become the names of the two supervertices."""
    with asm.fields("key", "value", "far_root") as (key, value, far_root):
        asm.copy_record((key, value), (rank, root))
        lookup(asm, region, (key, value), far, far_root)
        asm.copy(root, far_root, where=asm.equal(edges.u, edges.v))
        asm.copy_record((edges.u, edges.v), (root, far_root))
    asm.swap(edges.u, edges.v, where=asm.less(edges.v, edges.u))


def drop_parallel(asm: Assembler, region: Region, edges: Edges, rank: Field) -> None:
    """Step c, second part: of the edges between two supervertices, only the lightest stays live."""
    with asm.fields("low", "high", "lightest", "home") as (low, high, lightest, home):
        asm.copy_record((low, high, lightest), (edges.u, edges.v, rank))
        sort(asm, region, ((low, high, lightest),), 3)
        asm.copy(home, lightest)
        scan(asm, region, ((low, high, lightest),), Combine.FIRST)
        sort(asm, region, ((home, lightest),), 1)
        asm.copy(edges.v, edges.u, where=~asm.equal(lightest, rank))


def leave_if_few_live(asm: Assembler, region: Region, edges: Edges, most: int) -> None:
    """End the enclosing loop if at most `most` edges are live. `region` must be the whole mesh."""
    with asm.fields("live") as (live,):
        asm.copy(live, 0)
        asm.copy(live, 1, where=~asm.equal(edges.u, edges.v))
        reduce(asm, region, live, Combine.ADD)
        asm.leave_if(asm.less(live, most + 1))


def after_coarsening(forest_edges: int, rounds: int = 1) -> int:
    """A bound on the forest edges still to be found, given one from `rounds` rounds earlier.

    A tree of f edges has f + 1 vertices, and keeps at most half of them.
    """
    return max(0, (forest_edges + 1 >> rounds) - 1)


def rounds_to_finish(forest_edges: int) -> int:
    return (forest_edges + 1).bit_length() - 1
