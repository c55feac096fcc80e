"""The paper's tree labeling, steps i to v, in O(side) cycles.

A PE holds one edge (u, v). Where a step works on vertices, the PE's two slots stand for its two
endpoints. A self-loop is a PE with no edge; it still learns the label of its vertex.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from ..routines.concentrating import concentrate
from ..routines.parking import Lot, park, parking_lot, unpark
from ..routines.routing import number_slots, share_minimum
from ..routines.scanning import spread
from ..routines.sorting import Slots, quickest_order, sort
from ..routines.tables import copy_front, translate
from .edges import Edges
from .pipeline import kruskal_in_blocks


@routine
def label_trees(
    asm: Assembler, region: Region, u: Field, v: Field, bits: int, levels: int, ring_side: int
) -> None:
    """v = a vertex of the edge's tree, in a forest of at most 2^bits edges. `u` is lost.

    Step v's recursion runs in ever smaller blocks at the front of the region. After `levels`
    levels the pipeline takes what is left. With `bits` levels nothing is, and the label is the
    smallest.
    """
    with parking_lot(asm, 3) as lot, ExitStack() as recursion:
        if bits < len(region):
            recursion.enter_context(_live_edges_in_front(asm, region, bits, (u, v), lot))
        for block in (region[: bits - level] for level in range(levels)):
            form_subtrees(asm, block, u, v)
            recursion.enter_context(_live_edges_in_front(asm, block, len(block) - 1, (u, v), lot))
        if levels < bits and ring_side > 1:
            with asm.fields("won") as (won,):
                kruskal_in_blocks(asm, ring_side, Edges(u, v, won), 1 << bits - levels, True)


@routine
def form_subtrees(asm: Assembler, region: Region, u: Field, v: Field) -> None:
    """Steps i to iv: rename each vertex to the root of a subtree with two vertices or more."""
    with asm.fields("root_u", "root_v") as (root_u, root_v):
        _point_and_find_roots(asm, region, (u, v), (root_u, root_v))
        _adopt_lone_roots(asm, region, (u, v), (root_u, root_v))
        asm.copy_record((u, v), (root_u, root_v))
        asm.show("adopted", u=u, v=v)


@routine
def find_roots(asm: Assembler, region: Region, slots: Slots) -> None:
    """Step iii: point each (vertex, pointer) record at its root. Records end up in any order.

    They must start sorted by vertex, and no pointer may exceed its vertex. Then, in blocks that
    double in size, a pointer is always a root or lies before its block.

    With one record a PE, records of all ones may follow the others, and then stay behind them.
    """
    for size in range(2 - len(slots), len(region) + 1):
        _join_halves(asm, region[:size], slots)
        if len(slots) == 1:
            asm.show("edges_joined", edge=slots[0][0], pointer=slots[0][1], bits=size)
        else:
            asm.show("vertices_joined", slots=slots, bits=size)


@routine
def _join_halves(asm: Assembler, block: Region, slots: Slots) -> None:
    """The upper half looks its pointers up in the lower half.

    A query is its record reversed. It sorts just after the record that it points at, and is told
    apart by its larger second word, so it needs no tag and no trip home.
    """
    if block:
        upper = asm.parity(block[-1].parity)
        for vertex, pointer in slots:
            asm.swap(vertex, pointer, where=upper)
    else:
        asm.swap(slots[1][0], slots[1][1])
    order = quickest_order(asm, block, slots, 2)
    sort(asm, order, slots, 2)
    with asm.fields(*["vertex"] * len(slots)) as vertices:
        for vertex, (key, value) in zip(vertices, slots, strict=True):
            asm.copy(vertex, key)
            asm.maximum(vertex, value)
        spread(asm, order, slots)
        for vertex, (key, value) in zip(vertices, slots, strict=True):
            asm.minimum(value, key)
            asm.copy(key, vertex)


def _point_and_find_roots(asm: Assembler, region: Region, ends: Record, roots: Record) -> None:
    """Steps i to iii: each vertex points at its smallest neighbour, or at itself if smaller."""
    with asm.fields("vertex", "vertex", "home", "home") as scratch:
        vertices, homes = scratch[:2], scratch[2:]
        asm.copy_record(vertices, ends)
        asm.copy(roots[0], ends[0])
        asm.minimum(roots[0], ends[1])
        asm.copy(roots[1], roots[0])
        asm.show("offered", u=vertices[0], v=vertices[1], offer=roots[0], bits=len(region))
        number_slots(asm, region, homes)
        sort(asm, region, tuple(zip(vertices, roots, homes, strict=True)), 2)

        pointers = tuple(zip(vertices, roots, strict=True))
        spread(asm, region, pointers)
        asm.show("pointed", slots=pointers)
        find_roots(asm, region, pointers)
        sort(asm, region, pointers, 1)  # beside their homes again
        sort(asm, region, tuple(zip(homes, roots, strict=True)), 1)


def _adopt_lone_roots(asm: Assembler, region: Region, ends: Record, roots: Record) -> None:
    """Step iv: a root that nothing points at joins a neighbour's subtree. `ends` are lost.

    Each edge offers an endpoint the other one's root. An edge within a subtree offers it unmarked,
    which beats all others and so keeps the vertex where it is.
    """
    asm.swap(roots[0], roots[1])
    with asm.fields("within") as (within,):
        asm.subtract(within, roots[0], roots[1])
        asm.copy(within, 1, where=asm.equal(ends[0], ends[1]))
        between = ~asm.equal(within, 0)
        for root in roots:
            asm.toggle(root, root, asm.mark, where=between)
    share_minimum(asm, region, tuple(zip(ends, roots, strict=True)))
    for root in roots:
        asm.unmark(root)


@contextmanager
def _live_edges_in_front(
    asm: Assembler, block: Region, front_bits: int, ends: Record, lot: Lot
) -> Iterator[None]:
    """Step v: gather the live edges in 2^front_bits PEs, to be labelled there in `v`.

    Afterwards each PE looks up the label of the edge that it had.
    """
    u, v = ends
    if not front_bits:  # of two edges, steps i to iv leave none live
        asm.show("trees_gathered", u=u, v=v, swaps=None, within=len(block))
        yield
        asm.show("trees_returned", name=v)
        return
    with asm.fields("own_end", "swaps") as (own_end, swaps):
        asm.copy(own_end, u)
        asm.indicate(swaps, ~asm.equal(u, v))
        concentrate(asm, block, swaps, ends)
        asm.show("trees_gathered", u=u, v=v, swaps=swaps, within=len(block))
        park(asm, block, (own_end, *ends), lot)
    yield
    with asm.fields("own_end", "label") as (own_end, label):
        asm.copy(label, v)
        unpark(asm, block, (own_end, *ends), lot)
        take_labels(asm, block, front_bits, ends, label, own_end)
        asm.copy(v, own_end)
        asm.show("trees_returned", name=v)


def take_labels(
    asm: Assembler, region: Region, front_bits: int, ends: Record, label: Field, name: Field
) -> None:
    """name = its label, if it is an end of an edge in the front block. Each of those has `label`.

    The name is looked up among both ends in turn, so a label must be its own label.
    """
    copy_front(asm, region, front_bits, (*ends, label))
    with asm.fields("vertex", "label") as row, asm.loop(2):
        asm.copy_record(row, (ends[0], label))
        translate(asm, region[:front_bits], row, name)
        asm.swap(ends[0], ends[1])
