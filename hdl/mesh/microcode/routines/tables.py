"""Looking names up in a table whose rows, each a (key, value), lie one in a PE.

A query sorts just behind the row of its key, since its second word is marked and a value is not.
"""

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from .routing import send_home
from .scanning import number, spread
from .sorting import quickest_order, sort


@routine
def copy_front(asm: Assembler, region: Region, front_bits: int, record: Record) -> None:
    """Give every block of 2^front_bits PEs the records of the first one."""
    for bit in region[front_bits:]:
        asm.receive(record, record, bit, where=asm.parity(bit.parity))


@routine
def translate(asm: Assembler, block: Region, row: Record, name: Field) -> None:
    """name = its value in the block's table, if it has a row there. The table is lost.

    A row of all ones is empty. Rows need no way home, so the sorts carry no third word.
    """
    if not block:
        asm.copy(name, row[1], where=asm.equal(row[0], name))
        return
    with asm.fields("asker", "home", "home") as (asker, *homes):
        slots = row, (name, asker)  # which travel, and hold rows and queries alike
        answers = tuple((home, value) for home, (_, value) in zip(homes, slots, strict=True))
        there, back = quickest_order(asm, block, slots, 2), quickest_order(asm, block, answers, 1)
        # The answers come back to the lower half, where each PE's second is for its partner.
        number(asm, (back[-1], *back[:-1]), asker)
        asm.toggle(asker, asker, asm.mark)
        sort(asm, there, slots, 2)
        for home, value in answers:
            asm.toggle(home, value, asm.mark)  # a query's is its asker; a row's sorts behind those
        spread(asm, there, slots)
        for key, value in slots:
            asm.copy(value, key, where=asm.is_marked(value))  # it found no row
        sort(asm, back, answers, 1)
        asm.copy(name, answers[0][1])
        asm.receive((name,), (answers[1][1],), back[-1], where=asm.parity(back[-1].parity))


def fetch_own_and_other(
    asm: Assembler, region: Region, index: Field, row: Record, other: Field, values: Record
) -> None:
    """values = those of two keys, in rising order. The keys are the PE's own `index`, and `other`.

    Each index of the block must have just one row. So a row's key is its way home, and one trip
    serves for both values. The table and `other` are lost.
    """
    with asm.fields("asker", "home", "home") as (asker, *homes):
        asm.toggle(asker, index, asm.mark)
        slots = row, (other, asker)
        order = quickest_order(asm, region, slots, 2)
        sort(asm, order, slots, 2)
        for home, (key, value) in zip(homes, slots, strict=True):
            asm.copy(home, key)
            asm.toggle(home, value, asm.mark, where=asm.is_marked(value))
        spread(asm, order, slots)
        answers = tuple((home, value) for home, (_, value) in zip(homes, slots, strict=True))
        send_home(asm, region, answers, 2)
        asm.copy_record(values, tuple(value for _, value in answers))
