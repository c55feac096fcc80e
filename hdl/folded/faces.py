"""The folded mesh's buffers between a stream of beats and a face of words.

Each holds a record for every lane, and a beat moves the records on, as in the plain mesh. But a
column of physical PEs takes or gives one word in a cycle. So its lanes also form one long shift
register: all their first words, then all their second words, and so on. With one record in a beat
the two ways of moving are nearly the same, and need almost no logic.
"""

from collections.abc import Sequence
from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..beats import Beat, split_records
from ..delays import registered
from ..mesh.faces import arrivals
from ..mesh.microcode.assembler.program import Program
from .grid import face_layout
from .patches import Patches


class InputFace(wiring.Component):
    """`push` takes a beat, or padding, behind the others. It lands some cycles later.

    A bit of `takes` brings up its column's next word a cycle later. Zeros follow the last word.
    """

    beat: Signal
    pad: Signal
    push: Signal
    takes: Signal
    words: data.View

    def __init__(self, program: Program) -> None:
        self._program = program
        super().__init__(
            {
                "beat": In(program.inputs.bits),
                "pad": In(1),
                "push": In(1),
                "takes": In(Patches(program.config).columns),
                "words": Out(face_layout(program)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        program = self._program
        pushed, incoming = arrivals(m, program.inputs, self.beat, self.pad, self.push)
        lanes = _Lanes(m, program, program.inputs, incoming)
        for column, takes in enumerate(self.takes):
            m.d.comb += self.words[column].eq(lanes.move(column, pushed, takes, 0))
        return m


class OutputFace(wiring.Component):
    """A bit of `gives` stores its column's word a cycle later.

    A beat that is `offered` and meets `ready` brings the next lanes' records to `beat`. The lanes
    themselves follow two cycles later, and until then `beat` looks that far ahead. The outlet's
    own `pop` would serve, but the long face would draw that gate away from the outlet.
    """

    words: data.View
    gives: Signal
    offered: Signal
    ready: Signal
    beat: Signal

    def __init__(self, program: Program) -> None:
        self._program = program
        super().__init__(
            {
                "words": In(face_layout(program)),
                "gives": In(Patches(program.config).columns),
                "offered": In(1),
                "ready": In(1),
                "beat": Out(program.outputs.bits),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        beat = self._program.outputs
        lanes = _Lanes(m, self._program, beat, [0] * 2 * beat.records)
        pop = self.offered & self.ready
        popped = registered(m, "popped", pop)
        for column, gives in enumerate(self.gives):
            lanes.move(column, popped, gives, self.words[column])
        ahead = registered(m, "ahead", Cat(pop ^ popped, pop & popped))
        for place, record in enumerate(split_records(beat, self.beat)):
            now, later, last = lanes.records[place :: beat.records][:3]
            first = Mux(ahead[1], last, Mux(ahead[0], later, now))
            for number, word in enumerate(beat.words):
                held = first.word_select(number, beat.word_bits)
                m.d.comb += record[word.offset : word.offset + word.bits].eq(held)
        return m


class _Lanes:
    """`records` has one for each lane, and then those that follow the last."""

    def __init__(self, m: Module, program: Program, beat: Beat, following: Sequence[Any]) -> None:
        self._m, self._beat, self._width = m, beat, Patches(program.config).width
        bits = beat.word_bits * len(beat.words)
        self.records = [Signal(bits, name=f"lane{lane}") for lane in range(program.config.lanes)]
        self.records += following

    def move(self, column: int, by_beat: Value, by_word: Value, entering: Value | int) -> Value:
        """A column moves a cycle after either is set. Gives the word that is the next to leave."""
        m, bits, first = self._m, self._beat.word_bits, column * self._width
        moves = registered(m, f"moves{column}", by_beat | by_word)
        is_by_word = registered(m, f"is_by_word{column}", by_word)
        lanes = self.records[first : first + self._width]
        wrapped = Cat(lanes[0][bits:], entering)
        behind_beat = self.records[first + self._beat.records :]
        for lane, by_one, by_all in zip(lanes, [*lanes[1:], wrapped], behind_beat, strict=False):
            with m.If(moves):
                m.d.sync += lane.eq(by_one if by_one is by_all else Mux(is_by_word, by_one, by_all))
        return lanes[0][:bits]
