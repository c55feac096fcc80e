"""Moving data between PEs that do not know each other's place: sort, scan, and sort back."""

from ...geometry import Region, mirrored
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from .scanning import number, reverse_bits, spread, toggle_index
from .sorting import Slots, quickest_order, sort


@routine
def share_minimum(asm: Assembler, region: Region, slots: Slots) -> None:
    """Give each (key, value) record the smallest value under its key. Keys are lost."""
    with asm.fields(*["home"] * len(slots)) as homes:
        pairs = list(zip(slots, homes, strict=True))
        going = tuple((*record, home) for record, home in pairs)
        returning = tuple((home, record[-1]) for record, home in pairs)
        there = quickest_order(asm, region, going, len(slots[0]))
        back = quickest_order(asm, region, returning, 1)
        number_slots(asm, back, homes)
        sort(asm, there, going, len(slots[0]))
        spread(asm, there, slots)
        sort(asm, back, returning, 1)


@routine
def send_home(asm: Assembler, region: Region, slots: Slots, key_words: int) -> None:
    """Sort records whose first word, which is lost, is the index of the PE that they belong in."""

    def by_way_of(order: Region) -> None:
        for home, *_ in slots if order != region else ():
            reverse_bits(asm, region, home, len(region))
        sort(asm, order, slots, key_words)

    by_way_of(asm.cheaper(by_way_of, region, mirrored(region)))


def lookup(asm: Assembler, region: Region, entry: Record, query: Field, answer: Field) -> None:
    """answer = the value of the block's (key, value) entry whose key is `query`.

    It is the smallest if several match, and all ones if none does. `entry` and `query` are lost.
    """
    asm.copy(answer, asm.ones)
    share_minimum(asm, region, (entry, (query, answer)))


@routine
def compact(asm: Assembler, region: Region, home: Field, record: Record) -> None:
    """Move the records whose `home` is not 0 to the front of each block, keeping their order.

    `home` then says where a record came from, and is marked in those that were not kept.
    """
    dropped = asm.equal(home, 0)
    asm.copy(home, 0)
    asm.copy(home, asm.mark, where=dropped)
    toggle_index(asm, region, home, 0)
    sort(asm, region, ((home, *record),), 1)


@routine
def expand(asm: Assembler, region: Region, home: Field, record: Record) -> None:
    """Undo `compact`."""
    asm.unmark(home)
    sort(asm, region, ((home, *record),), 1)


def number_slots(asm: Assembler, region: Region, homes: Record) -> None:
    """Give each slot its place in the block's order."""
    number(asm, region, homes[0], shift=len(homes) - 1)
    if len(homes) == 2:
        asm.toggle(homes[1], homes[0], 1)
