"""Moving data between PEs that do not know each other's place: sort, scan, and sort back."""

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from .scanning import number, spread, toggle_index
from .sorting import Slots, sort


@routine
def share_minimum(asm: Assembler, region: Region, slots: Slots) -> None:
    """Give each (key, value) record the smallest value under its key. Keys are lost."""
    with asm.fields(*["home"] * len(slots)) as homes:
        number_slots(asm, region, homes)
        pairs = list(zip(slots, homes, strict=True))
        sort(asm, region, tuple((*record, home) for record, home in pairs), len(slots[0]))
        spread(asm, region, slots)
        sort(asm, region, tuple((home, record[-1]) for record, home in pairs), 1)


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
