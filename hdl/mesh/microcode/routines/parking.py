"""Keeping records through a recursion of any depth, in a fixed number of registers.

A level parks the records of its whole block in the block's upper half, two to a PE, and recurses
in the lower half alone. Deeper levels park within that lower half, whose registers are still free.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...geometry import Region
from ..assembler.operations import Assembler, Condition
from ..assembler.schedule import Field, Record


class Lot(NamedTuple):
    """The registers in which a PE keeps its own record, and its partner's from the lower half.

    Every PE runs the deeper levels, a full one too. So `level` says which level parked here, by
    the bits of its block, or is 0.
    """

    level: Field
    own: Record
    guest: Record


@contextmanager
def parking_lot(asm: Assembler, words: int) -> Iterator[Lot]:
    """An empty lot for records of up to `words` words."""
    with asm.fields("parked_level", *["parked"] * words, *["guest"] * words) as (level, *places):
        asm.copy(level, 0)
        yield Lot(level, tuple(places[:words]), tuple(places[words:]))


def keepers(asm: Assembler, block: Region, lot: Lot) -> Condition:
    """The PEs that hold the records of blocks of this size."""
    return asm.equal(lot.level, len(block))


def park(asm: Assembler, block: Region, record: Record, lot: Lot) -> None:
    # An outer level's block is larger, so its claim stands.
    asm.maximum(lot.level, len(block), where=asm.parity(block[-1].parity))
    keeper = keepers(asm, block, lot)
    asm.copy_record(lot.own[: len(record)], record, where=keeper)
    asm.receive(lot.guest[: len(record)], record, block[-1], where=keeper)


def unpark(asm: Assembler, block: Region, record: Record, lot: Lot) -> None:
    asm.receive(record, lot.guest[: len(record)], block[-1])
    keeper = keepers(asm, block, lot)
    asm.copy_record(record, lot.own[: len(record)], where=keeper)
    asm.copy(lot.level, 0, where=keeper)
