"""Indices, scans and reductions. In two dimensions a word crosses a block in 2 × side cycles."""

from enum import Enum

from ...geometry import IndexBit, Region
from ...isa import Compare, Guard, Link, Operand, Result, Write
from ..assembler.emitter import routine
from ..assembler.operations import EVERYWHERE, Assembler, Condition
from ..assembler.schedule import Field, Record
from .sorting import Slots


class Combine(Enum):
    """How a later value takes in an earlier one; the values name `Assembler` methods."""

    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    ADD = "add"

    def apply(
        self, asm: Assembler, target: Field, other: Field, where: Condition = EVERYWHERE
    ) -> None:
        getattr(asm, self.value)(target, other, where)


def number(asm: Assembler, region: Region, field: Field, shift: int = 0) -> None:
    """field = the PE's index in its block, times 2^shift"""
    asm.copy(field, 0)
    toggle_index(asm, region, field, shift)


@routine
def toggle_index(asm: Assembler, region: Region, field: Field, shift: int) -> None:
    """field ^= the PE's index in its block, times 2^shift"""
    if region:
        asm.toggle(field, field, 1 << len(region) - 1 + shift, asm.parity(region[-1].parity))
        toggle_index(asm, region[:-1], field, shift)


def reverse_bits(asm: Assembler, region: Region, index: Field, bits: int) -> None:
    """Reverse the low `bits` bits of a field that holds an index of the region."""
    move_bits(asm, region, index, tuple(bits - 1 - place for place in range(len(region))))


@routine
def move_bits(asm: Assembler, region: Region, index: Field, places: tuple[int, ...]) -> None:
    """Bit i of a field that holds an index of the region goes to places[i]."""
    with asm.fields("rest") as (rest,):
        asm.copy(rest, index)
        asm.copy(index, 0)
        for place in reversed(range(len(region))):
            is_set = ~asm.less(rest, 1 << place)
            asm.toggle(rest, rest, 1 << place, where=is_set)
            asm.toggle(index, index, 1 << places[place], where=is_set)


@routine
def count_before(asm: Assembler, region: Region, count: Field) -> None:
    """count = its sum over the earlier PEs of the block"""
    with asm.fields("total", "other") as (total, other):
        asm.copy(total, count)
        asm.copy(count, 0)
        for bit in region:
            _count_halves(asm, (bit,), count, total, other)


@routine
def _count_halves(asm: Assembler, pair: Region, count: Field, total: Field, other: Field) -> None:
    asm.receive((other,), (total,), pair[0])
    asm.add(count, other, where=asm.parity(pair[0].parity))
    asm.add(total, other)


@routine
def number_runs(asm: Assembler, region: Region, key: Field, run: Field) -> None:
    """run = a number that rises wherever `key` differs from that of the PE before"""
    with asm.fields("before", "last", "other") as (before, last, other):
        asm.copy(last, key)
        asm.copy(run, 0)  # for now, whether `before` has been found
        for bit in region:
            asm.receive((other,), (last,), bit)
            later = asm.parity(bit.parity)
            asm.copy(last, other, where=~later)
            # The first PE of the later half is the only one there that is still looking.
            asm.copy(before, other, where=asm.equal(run, 0))
            asm.copy(run, 1, where=later)
        asm.copy(run, 1)
        asm.copy(run, 0, where=asm.equal(before, key))
        asm.copy(last, run)
        count_before(asm, region, run)
        asm.add(run, last)


@routine
def reduce(asm: Assembler, region: Region, field: Field, combine: Combine) -> None:
    """Give every PE the combination of `field` over its block."""
    with asm.fields("other") as (other,):
        for bit in region:
            asm.receive((other,), (field,), bit)
            combine.apply(asm, field, other)


@routine
def scan(asm: Assembler, region: Region, slots: Slots, combine: Combine) -> None:
    """Segmented scan: combine each value with those before it in its run of equal keys.

    A record is its key words and then the value. Equal keys must be contiguous.
    """
    if len(slots) == 2:
        first, second = slots
        combine.apply(asm, second[-1], first[-1], where=asm.equal(first[:-1], second[:-1]))
    with asm.fields(*(f"last_{word.name}" for word in slots[-1])) as last:
        asm.copy_record(last, slots[-1])
        for bit in region:
            _scan_halves(asm, bit, slots, last, combine)


@routine
def _scan_halves(
    asm: Assembler, bit: IndexBit, slots: Slots, last: Record, combine: Combine
) -> None:
    """Join two scanned halves. Every PE holds, in `last`, the last record of its half."""
    with asm.fields(*(f"other_{word.name}" for word in slots[-1])) as other:
        asm.receive(other, last, bit)
        later = asm.parity(bit.parity)
        for mine, theirs in zip(last, other, strict=True):
            asm.swap(mine, theirs, where=~later)
        # Now `other` ends the earlier half, and `last` the later one.
        combine.apply(asm, last[-1], other[-1], where=asm.equal(last[:-1], other[:-1]))
        with asm.fields("joined") as (joined,):
            for *key, value in slots:
                asm.copy(joined, value)
                combine.apply(asm, joined, other[-1], where=asm.equal(tuple(key), other[:-1]))
                asm.copy(value, joined, where=later)


@routine
def spread(asm: Assembler, region: Region, slots: Slots) -> None:
    """Copy the first value of each run to the rest. The (key, value) records must be sorted.

    This is the scan that lookups use, cut to a third of the local work by knowing the order.
    """
    if len(slots) == 2:
        (first_key, first_value), (key, value) = slots
        asm.copy(value, first_value, where=asm.equal(first_key, key))
    with asm.fields("last_key", "last_value", "other_key", "other_value") as scratch:
        asm.copy_record(scratch[:2], slots[-1])
        for bit in region:
            _spread_halves(asm, bit, slots, scratch[:2], scratch[2:])


@routine
def _spread_halves(
    asm: Assembler, bit: IndexBit, slots: Slots, last: Record, other: Record
) -> None:
    asm.receive(other, last, bit)
    later = asm.parity(bit.parity) if bit.flip else asm.condition(Guard.UPPER)
    asm.emit(read=other[0], up=Link.LOAD)
    asm.emit(read=other[1], down=Link.LOAD)
    for key, value in (*slots, last):
        asm.emit(read=key, own=True)
        asm.write(value, Result.DOWN, later, write=Write.IF_EQUAL, operand=Operand.UP)
    # Only the earlier half can have the smaller last key.
    smaller = {"operand": Operand.UP, "greater": False, "compare": Compare.FIRST}
    asm.write(last[0], Result.UP, write=Write.IF_LESS, **smaller)
    asm.write(last[1], Result.DOWN, where=asm.condition(Guard.LESS))
