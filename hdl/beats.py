"""How a record is packed into a stream beat, and cut into the words that a PE holds."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from amaranth.lib import data


class BeatField(NamedTuple):
    """An unsigned number in a beat. PEs that get no record hold `padding` in its place."""

    name: str
    bits: int
    padding: int = 0


class WordSlice(NamedTuple):
    """The bits of a beat that one register holds."""

    offset: int
    bits: int
    padding: int


@dataclass(frozen=True)
class Beat:
    """Fields in order from bit 0, each starting on a byte. The bits between them are spare."""

    fields: tuple[BeatField, ...]
    word_bits: int

    @cached_property
    def layout(self) -> data.FlexibleLayout:
        placed, offset = {}, 0
        for field in self.fields:
            placed[field.name] = data.Field(field.bits, offset)
            offset += -(-field.bits // 8) * 8
        return data.FlexibleLayout(offset, placed)

    @property
    def bits(self) -> int:
        return self.layout.size

    @cached_property
    def words(self) -> tuple[WordSlice, ...]:
        """The record as the mesh holds it: field after field, most significant word first."""
        return tuple(
            WordSlice(
                self.layout[field.name].offset + low,
                min(self.word_bits, field.bits - low),
                (field.padding >> low) % (1 << self.word_bits),
            )
            for field in self.fields
            for low in reversed(range(0, max(field.bits, 1), self.word_bits))
        )

    @property
    def spare_mask(self) -> int:
        used = sum((1 << word.bits) - 1 << word.offset for word in self.words)
        return (1 << self.bits) - 1 - used

    def pack(self, records: Iterable[Iterable[int]]) -> list[int]:
        """Fields of no bits, which only tell records from padding, take no value."""
        fields = [field for field in self.fields if field.bits]
        offsets = [self.layout[field.name].offset for field in fields]
        beats = []
        for record in records:
            beat, values = 0, [operator.index(value) for value in record]
            if len(values) != len(fields):
                raise ValueError(f"expected {len(fields)} values, not {len(values)}")
            for field, offset, value in zip(fields, offsets, values, strict=True):
                if value >> field.bits:
                    raise ValueError(f"{field.name} {value} does not fit {field.bits} bits")
                beat |= value << offset
            beats.append(beat)
        return beats

    def unpack(self, beats: Iterable[int]) -> list[tuple[int, ...]]:
        cuts = [(self.layout[name].offset, (1 << bits) - 1) for name, bits, _ in self.fields]
        return [tuple(beat >> offset & mask for offset, mask in cuts) for beat in beats]
