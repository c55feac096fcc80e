"""The paper's coarsening, steps a to c, in O(side) cycles.

Edges lie in order of weight, so an edge's *rank* is its PE's index in the block. They stay there:
only their ends travel. Between any two steps, `u` and `v` are the present names of the ends of the
PE's own edge. A round renames them twice, to ranks each time, and leaves u ≤ v.

Between steps b and c there is a *table*, whose rows each hold an edge's `rank` and its `root`.
It lies at the front of the block, in 2^front_bits PEs, which must have room for all selected edges.
"""

from functools import partial

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler, Condition
from ..assembler.schedule import Field, Record
from ..routines.concentrating import concentrate
from ..routines.routing import send_home
from ..routines.scanning import Combine, number, reduce, scan, spread
from ..routines.sorting import quickest_order, sort
from ..routines.tables import copy_front, fetch_own_and_other, translate
from .edges import Edges
from .tree_labeling import find_roots

_SMALLER_BY_BITS = 4  # real graphs often select a sixteenth of the edges that they could
_LEAST_TABLE_BITS = 5  # a smaller table is too seldom enough to be worth its microcode
_LEAST_GAIN = 8  # times what the count costs, since that slows the worst case


@routine
def coarsen(asm: Assembler, region: Region, edges: Edges, front_bits: int, small_bits: int) -> None:
    """Merge every vertex along its lightest edge, which at least halves the unfinished vertices.

    Unless `small_bits` is 0, the table has only 2^small_bits rows if the selected edges fit those.
    They are counted, so the region must then be the whole mesh.
    """
    with asm.fields("rank") as (rank,):
        with asm.phase("select"):
            number(asm, region, rank)
            select_lightest(asm, region, edges, rank)
        if not small_bits:
            _merge_selected(asm, region, edges, rank, front_bits)
            return
        with asm.phase("check"):
            few = holds_in_few(asm, region, _is_selected(asm, edges, rank), 1 << small_bits)
        with asm.either(few) as (if_so, if_not):
            with if_so:
                _merge_selected(asm, region, edges, rank, small_bits)
            with if_not:
                _merge_selected(asm, region, edges, rank, front_bits)


def _merge_selected(
    asm: Assembler, region: Region, edges: Edges, rank: Field, front_bits: int
) -> None:
    with asm.fields("root") as (root,):
        table = rank, root  # from here on, each rank travels with its row
        with asm.phase("label"):
            label_supervertices(asm, region, edges, table, front_bits)
        with asm.phase("contract"):
            rename_endpoints(asm, region, edges, table, front_bits)


@routine
def select_lightest(asm: Assembler, region: Region, edges: Edges, rank: Field) -> None:
    """Step a: each vertex selects its lightest live edge, and takes that edge's rank as its name.

    A finished vertex has only self-loops. It takes the rank of the first, marked.
    """
    asm.emit()  # an instruction for `show` to go with
    asm.show("selecting", u=edges.u, v=edges.v)
    with asm.fields("lightest", "lightest") as lightest, asm.fields("home", "home") as homes:
        # An arc is a vertex, with the lightest edge that it knows of. At first that is the arc's
        # own edge, which is marked if it is dead, so that it sorts behind the live ones.
        arcs = (edges.u, lightest[0]), (edges.v, lightest[1])
        asm.copy(lightest[0], rank)
        asm.toggle(lightest[0], rank, asm.mark, where=edges.is_dead(asm))
        asm.copy(lightest[1], lightest[0])
        order = quickest_order(asm, region, arcs, 2)
        sort(asm, order, arcs, 2)
        asm.show("ends_sorted", arcs=arcs, is_mirrored=order != region)

        asm.copy_record(homes, lightest)  # each arc's own edge is its way home
        for home in homes:
            asm.unmark(home)
        spread(asm, order, arcs)  # now all arcs of a vertex know its lightest edge
        # Both arcs of an edge have one home, so sorting by both words puts the lighter choice in u.
        send_home(asm, region, tuple(zip(homes, lightest, strict=True)), 2)
        asm.copy_record(edges.ends, lightest)
    asm.copy(edges.chosen, 1, where=_is_selected(asm, edges, rank))
    asm.show("selected", chosen=edges.chosen)


def _is_selected(asm: Assembler, edges: Edges, rank: Field) -> Condition:
    """After step a. No end selects a heavier edge than this one, so if any selects it, `v` does."""
    return asm.equal(edges.v, rank)


@routine
def label_supervertices(
    asm: Assembler, region: Region, edges: Edges, table: Record, front_bits: int
) -> None:
    """Step b: fill the table. Each edge points at the lighter of those that its ends selected.

    No pointer leads to a heavier edge. So the selected trees are already directed as step i would
    direct them, and sorted as step ii would sort them. Step iii is all that is left.
    """
    rank, pointer = table  # `find_roots` makes each pointer a root
    asm.copy(pointer, edges.u)
    # A dead edge may be lighter than its vertex's choice. It then points at itself.
    asm.minimum(pointer, rank)
    asm.show("edges_pointed", edge=rank, pointer=pointer, front_bits=front_bits)
    if front_bits < len(region):
        # Pointers lead only to selected edges, so the table needs no other rows.
        with asm.fields("has_row") as (has_row,):
            asm.indicate(has_row, is_selected := _is_selected(asm, edges, rank))
            for word in table:
                asm.copy(word, asm.ones, where=~is_selected)  # an empty row
            concentrate(asm, region, has_row, table)  # `has_row` is lost
    find_roots(asm, region[:front_bits], (table,))


@routine
def rename_endpoints(
    asm: Assembler, region: Region, edges: Edges, table: Record, front_bits: int
) -> None:
    """Step c: each end takes the root of the edge that it selected as its name."""
    for end in edges.ends:
        asm.unmark(end)  # a finished vertex's name is a plain rank again
    if front_bits < len(region):
        _rename_in_blocks(asm, region, edges, table, front_bits)
    else:
        _rename_with_all_rows(asm, region, edges, table)
    asm.show("renamed", u=edges.u, v=edges.v)


def _rename_in_blocks(
    asm: Assembler, region: Region, edges: Edges, table: Record, front_bits: int
) -> None:
    """Each block gets a copy of the table. A finished vertex has no row, and keeps its name."""
    copy_front(asm, region, front_bits, table)
    with asm.fields("rank", "root") as row, asm.loop(2):  # one end, and then the other
        asm.copy_record(row, table)  # since `translate` uses up its table
        translate(asm, region[:front_bits], row, edges.u)
        asm.swap(edges.u, edges.v)
    asm.swap(edges.u, edges.v, where=asm.less(edges.v, edges.u))


def _rename_with_all_rows(asm: Assembler, region: Region, edges: Edges, table: Record) -> None:
    """Every edge has a row. It pointed at `u`, so its own root is that of `u`."""
    with asm.fields("own_rank") as (own_rank,):
        number(asm, region, own_rank)
        fetch_own_and_other(asm, region, own_rank, table, edges.v, edges.ends)
        # A dead edge that pointed at itself has got its own rank back, as u or as v. That names
        # no supervertex, so the other root replaces it.
        asm.copy(edges.u, edges.v, where=asm.equal(edges.u, own_rank))
        asm.copy(edges.v, edges.u, where=asm.equal(edges.v, own_rank))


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
        is_parallel = ~asm.equal(lightest, home)
        # The verdict travels home in a further low bit of the address.
        home_and_verdict, home_of_a_keeper = home, rank
        asm.add(home_and_verdict, home)
        asm.toggle(home_and_verdict, home_and_verdict, 1, where=is_parallel)
        sort(asm, region, ((home_and_verdict,),), 1)
        asm.add(home_of_a_keeper, rank)
        asm.copy(edges.v, edges.u, where=~asm.equal(home_and_verdict, home_of_a_keeper))
    asm.show("thinned", u=edges.u, v=edges.v)


def holds_in_few(
    asm: Assembler, mesh: Region, condition: Condition, most: int, shown_as: str = ""
) -> Condition:
    """Whether the condition holds in at most so many PEs of the whole mesh. All PEs agree."""
    with asm.fields("count") as (count,):
        asm.indicate(count, condition)
        reduce(asm, mesh, count, Combine.ADD)
        if shown_as:
            asm.show(shown_as, counted=count, most=most, exits=asm.early_exit)
        return asm.less(count, most + 1)


def table_bits(asm: Assembler, region: Region, edges: Edges, forest_edges: int) -> int:
    """The cheaper `front_bits`, if at most so many forest edges are left: just enough, or all."""
    enough = bits_to_hold(len(region), forest_edges)
    return asm.cheaper(lambda bits: coarsen(asm, region, edges, bits, 0), len(region), enough)


def smaller_table_bits(asm: Assembler, mesh: Region, edges: Edges, front_bits: int) -> int:
    """The `small_bits` of a round, or 0 if they would not save many times what the count costs."""
    if (small_bits := front_bits - _SMALLER_BY_BITS) < _LEAST_TABLE_BITS:
        return 0
    choices = (front_bits, 0), (small_bits, 0), (front_bits, small_bits)
    plain, small, counted = (
        asm.count(partial(coarsen, asm, mesh, edges, *each)) for each in choices
    )
    return small_bits if plain - small > _LEAST_GAIN * (counted - plain) else 0


def bits_to_hold(block_bits: int, forest_edges: int) -> int:
    """Of the smallest block, within a larger one, that has a PE for each of the edges."""
    return min(block_bits, max(1, (forest_edges - 1).bit_length()))


def after_coarsening(forest_edges: int, rounds: int = 1) -> int:
    """A bound on the forest edges still to be found, given one from `rounds` rounds earlier.

    A tree of f edges has f + 1 vertices, and keeps at most half of them.
    """
    return max(0, (forest_edges + 1 >> rounds) - 1)


def rounds_to_finish(forest_edges: int) -> int:
    return (forest_edges + 1).bit_length() - 1
