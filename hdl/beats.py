"""How records are packed into a stream beat, and cut into the words that a PE holds."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from amaranth import Value
from amaranth.lib import data

DEFAULT_WORD_BITS = 16


class BeatField(NamedTuple):
    """An unsigned number in a record. PEs that get no record hold `padding` in its place.

    A marker only tells records from padding: it takes no value, and is 0 in every record.
    """

    name: str
    bits: int
    padding: int = 0
    is_marker: bool = False


class WordSlice(NamedTuple):
    """The bits of a record that one register holds."""

    offset: int
    bits: int
    padding: int


@dataclass(frozen=True)
class Beat:
    """`records` records, the first in the low bits.

    A record has its fields in order from bit 0, each starting on a byte. The bits between them are
    spare.
    """

    fields: tuple[BeatField, ...]
    word_bits: int
    records: int
    is_padded: bool = False  # each record, to a power of two

    @cached_property
    def record(self) -> data.FlexibleLayout:
        placed, offset = {}, 0
        for field in self.fields:
            placed[field.name] = data.Field(field.bits, offset)
            offset += -(-field.bits // 8) * 8
        size = 1 << (offset - 1).bit_length() if self.is_padded else offset
        return data.FlexibleLayout(size, placed)

    @property
    def layout(self) -> data.Layout:
        return self.record if self.records == 1 else data.ArrayLayout(self.record, self.records)

    @property
    def bits(self) -> int:
        return self.record.size * self.records

    @cached_property
    def words(self) -> tuple[WordSlice, ...]:
        """A record as the mesh holds it: field after field, most significant word first."""
        return tuple(
            WordSlice(
                self.record[field.name].offset + low,
                min(self.word_bits, field.bits - low),
                (field.padding >> low) % (1 << self.word_bits),
            )
            for field in self.fields
            for low in reversed(range(0, max(field.bits, 1), self.word_bits))
        )

    @property
    def given(self) -> list[BeatField]:
        """The fields that `pack` takes a value for."""
        return [field for field in self.fields if not field.is_marker]

    @property
    def spare_mask(self) -> int:
        """The spare bits of a record."""
        used = sum((1 << word.bits) - 1 << word.offset for word in self.words)
        return (1 << self.record.size) - 1 - used

    @property
    def filler(self) -> int:
        """The record that fills a short last beat. Its PE cannot tell it from padding."""
        return sum(word.padding % (1 << word.bits) << word.offset for word in self.words)

    def pack(self, records: Iterable[Iterable[int]]) -> list[int]:
        fields = self.given
        offsets = [self.record[field.name].offset for field in fields]
        packed = []
        for count, record in enumerate(records, 1):
            try:
                number, values = 0, [operator.index(value) for value in record]
                if len(values) != len(fields):
                    raise ValueError(f"expected {len(fields)} values, not {len(values)}")
                for field, offset, value in zip(fields, offsets, values, strict=True):
                    if value >> field.bits:
                        raise ValueError(f"{field.name} {value} does not fit {field.bits} bits")
                    number |= value << offset
            except (TypeError, ValueError) as error:
                raise ValueError(f"bad record {count}: {error}") from None
            packed.append(number)
        return self.join(packed)

    def unpack(self, beats: Iterable[int]) -> list[tuple[int, ...]]:
        """Every record, those that answer filler too."""
        cuts = [(self.record[field.name].offset, (1 << field.bits) - 1) for field in self.fields]
        return [tuple(record >> at & mask for at, mask in cuts) for record in self.split(beats)]

    def join(self, records: Sequence[int]) -> list[int]:
        """Packed records as beats, with filler behind the last."""
        filled = [*records, *[self.filler] * (-len(records) % self.records)]
        return _regroup(filled, self.record.size, self.bits)

    def split(self, beats: Iterable[int]) -> list[int]:
        """Beats as packed records."""
        return _regroup(beats, self.bits, self.record.size)


def split_records(beat: Beat, value: Value) -> list[Value]:
    return [value.word_select(place, beat.record.size) for place in range(beat.records)]


def _regroup(numbers: Iterable[int], bits: int, new_bits: int) -> list[int]:
    """The same bytes, low ones first, as numbers of another width."""
    stream, step = b"".join(n.to_bytes(bits // 8, "little") for n in numbers), new_bits // 8
    return [int.from_bytes(stream[at : at + step], "little") for at in range(0, len(stream), step)]
