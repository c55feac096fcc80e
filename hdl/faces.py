"""Buffers that turn a stream of beats into a face of words, and back.

A beat has several words and a link carries one, so a whole face of records gathers here and then
crosses the boundary in a few cycles, all lanes at once.
"""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from .beats import Beat
from .config import Config
from .mesh import face_layout


class InputFace(wiring.Component):
    """`push` takes a beat, or padding, behind the others; `take` brings up each lane's next word.

    Both land a cycle late, from registers, since they fan out to every lane. Zeros follow the last
    word, so the mesh sees 0 here as at every other boundary.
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
        record = data.ArrayLayout(self._config.word_bits, len(self._beat.words))
        incoming = Signal(record)
        pushed = Signal()
        moves = Signal()
        m.d.sync += [pushed.eq(self.push), moves.eq(self.push | self.take)]
        for place, word in enumerate(self._beat.words):
            m.d.sync += incoming[place].eq(self.beat[word.offset : word.offset + word.bits])
            with m.If(self.pad):
                m.d.sync += incoming[place].eq(word.padding)

        lanes = _lanes(self._config, record.size)
        for lane, behind in zip(lanes, [*lanes[1:], incoming], strict=True):
            with m.If(moves):
                m.d.sync += lane.eq(Mux(pushed, behind, lane[self._config.word_bits :]))
        m.d.comb += self.words.eq(Cat(lane[: self._config.word_bits] for lane in lanes))
        return m


class OutputFace(wiring.Component):
    """`give` stores each lane's next word; `pop` brings the next lane's record to `beat`."""

    words: data.View
    give: Signal
    pop: Signal
    beat: Signal

    def __init__(self, config: Config, beat: Beat) -> None:
        self._config, self._beat = config, beat
        super().__init__(
            {"words": In(face_layout(config)), "give": In(1), "pop": In(1), "beat": Out(beat.bits)}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        word_bits = self._config.word_bits
        lanes = _lanes(self._config, word_bits * len(self._beat.words))
        for place, (lane, behind) in enumerate(zip(lanes, [*lanes[1:], 0], strict=True)):
            with m.If(self.give):
                m.d.sync += lane.eq(Cat(lane[word_bits:], self.words[place]))
            with m.Elif(self.pop):
                m.d.sync += lane.eq(behind)
        for place, word in enumerate(self._beat.words):
            held: Value = lanes[0].word_select(place, word_bits)
            m.d.comb += self.beat[word.offset : word.offset + word.bits].eq(held)
        return m


def _lanes(config: Config, bits: int) -> list[Signal]:
    return [Signal(bits, name=f"lane{lane}") for lane in range(config.lanes)]
