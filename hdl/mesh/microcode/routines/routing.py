"""Moving data between PEs that do not know each other's place: sort, scan, and sort back."""

from ...geometry import Region, mirrored
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from .scanning import Combine, number, reverse_bits, scan, spread, toggle_index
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
def send(asm: Assembler, region: Region, inbox: Record, letter: Record, combine: Combine) -> None:
    """Each PE has an (address, value) of its own, and a letter of (address, value) for any other.

    The values of all letters to a PE combine, and replace its own. All but that value is lost.
    """
    slots, nothing = (letter, inbox), asm.ones * (combine == Combine.MINIMUM)
    with asm.fields("home", "home", "first", "first") as scratch:
        homes, firsts = scratch[:2], scratch[2:]
        number_slots(asm, region, homes)
        asm.toggle(homes[1], homes[1], asm.mark)  # so that an inbox sorts behind its letters
        going = tuple((key, home, value) for (key, value), home in zip(slots, homes, strict=True))
        order = quickest_order(asm, region, going, 2)
        sort(asm, order, going, 2)

        asm.copy_record(firsts, homes)
        spread(asm, order, ((letter[0], firsts[0]), (inbox[0], firsts[1])))
        for (_, value), home, first in zip(slots, homes, firsts, strict=True):
            # An inbox that is not the first of its run has letters, and forgets its own value.
            asm.copy(first, home, where=asm.less(home, asm.mark))
            asm.copy(value, nothing, where=~asm.equal(first, home))
            asm.unmark(home)
        scan(asm, order, slots, combine)
        sort(asm, region, ((homes[0], letter[1]), (homes[1], inbox[1])), 1)


@routine
def compact(asm: Assembler, region: Region, home: Field, record: Record) -> None:
    """Move the records whose `home` is not 0 to the front of each block, keeping their order.

    `home` is lost.
    """
    dropped = asm.equal(home, 0)
    asm.copy(home, 0)
    asm.copy(home, asm.mark, where=dropped)
    toggle_index(asm, region, home, 0)
    sort(asm, region, ((home, *record),), 1)


def number_slots(asm: Assembler, region: Region, homes: Record) -> None:
    """Give each slot its place in the block's order."""
    number(asm, region, homes[0], shift=len(homes) - 1)
    if len(homes) == 2:
        asm.toggle(homes[1], homes[0], 1)
