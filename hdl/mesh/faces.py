"""Buffers that turn a stream of beats into a face of words, and back.

A record has several words and crosses the boundary word by word, so a whole face of records
gathers here and then crosses in a few cycles, all lanes at once. With K records in a beat, each
beat moves the buffer on by K lanes.
"""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..beats import Beat, split_records
from ..delays import delayed
from .config import Config
from .grid import face_layout

_PUSH_REGISTERS = 2  # on the way from the intake, which may lie across the chip


class InputFace(wiring.Component):
    """`push` takes a beat, or padding, behind the others; `take` brings up each lane's next word.

    `take` lands a cycle late and `push` some more, from registers, since they fan out to every
    lane. Zeros follow the last word, so the mesh sees 0 here as at every other boundary.
    """

    beat: Signal
    pad: Signal
    push: Signal
    take: Signal
    words: data.View

    def __init__(self, config: Config, beat: Beat) -> None:
        self._config, self._beat = config, beat
        super().__init__(
            {
                "beat": In(beat.bits),
                "pad": In(1),
                "push": In(1),
                "take": In(1),
                "words": Out(face_layout(config)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        push, incoming = arrivals(m, self._beat, self.beat, self.pad, self.push)
        pushed = Signal()
        moves = Signal()
        m.d.sync += [pushed.eq(push), moves.eq(push | self.take)]

        lanes = _lanes(self._config, len(incoming[0]))
        for lane, behind in zip(lanes, [*lanes[len(incoming) :], *incoming], strict=True):
            with m.If(moves):
                m.d.sync += lane.eq(Mux(pushed, behind, lane[self._config.word_bits :]))
        m.d.comb += self.words.eq(Cat(lane[: self._config.word_bits] for lane in lanes))
        return m


class OutputFace(wiring.Component):
    """`will_give` stores each lane's next word a cycle later, from a register, since that fans out.

    `pop` brings the next lanes' records to `beat`. The lanes themselves follow a cycle later, for
    the same reason, and until then `beat` looks that far ahead.
    """

    words: data.View
    will_give: Signal
    pop: Signal
    beat: Signal

    def __init__(self, config: Config, beat: Beat) -> None:
        self._config, self._beat = config, beat
        super().__init__(
            {
                "words": In(face_layout(config)),
                "will_give": In(1),
                "pop": In(1),
                "beat": Out(beat.bits),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        word_bits, records = self._config.word_bits, split_records(self._beat, self.beat)
        lanes = _lanes(self._config, word_bits * len(self._beat.words))
        gives = Signal()
        moves = Signal()
        popped = Signal()
        m.d.sync += [gives.eq(self.will_give), moves.eq(self.will_give | self.pop)]
        m.d.sync += popped.eq(self.pop)
        following = [*lanes[len(records) :], *[0] * len(records)]
        for place, (lane, behind) in enumerate(zip(lanes, following, strict=True)):
            with m.If(moves):
                m.d.sync += lane.eq(Mux(gives, Cat(lane[word_bits:], self.words[place]), behind))
        for record, lane, behind in zip(records, lanes, following, strict=False):
            first = Mux(popped, behind, lane)
            for place, word in enumerate(self._beat.words):
                held: Value = first.word_select(place, word_bits)
                m.d.comb += record[word.offset : word.offset + word.bits].eq(held)
        return m


def arrivals(
    m: Module, beat: Beat, offered: Value, pad: Value, push: Value
) -> tuple[Value, list[Value]]:
    """`push` as it reaches a face, and a cycle behind it the records or padding, as whole words."""
    record = data.ArrayLayout(beat.word_bits, len(beat.words))
    incoming = [Signal(record, name=f"incoming{n or ''}") for n in range(beat.records)]
    for held, given in zip(incoming, split_records(beat, offered), strict=True):
        for place, word in enumerate(beat.words):
            m.d.sync += held[place].eq(given[word.offset : word.offset + word.bits])
            with m.If(pad):
                m.d.sync += held[place].eq(word.padding)
    return delayed(m, "push", push, _PUSH_REGISTERS), [
        delayed(m, f"record{place}", held.as_value(), _PUSH_REGISTERS)
        for place, held in enumerate(incoming)
    ]


def _lanes(config: Config, bits: int) -> list[Signal]:
    return [Signal(bits, name=f"lane{lane}") for lane in range(config.lanes)]
