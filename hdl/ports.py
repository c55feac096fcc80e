"""The ports that every core has: a stream in, a stream out, and what it says of a bad packet."""

from amaranth import Signal, Value
from amaranth.lib import data, enum, stream, wiring
from amaranth.lib.wiring import In, Out

from .beats import Beat

# The phases that every core has, beside those of its computation.
LOAD, UNLOAD = "load", "unload"


class Error(enum.Enum, shape=2):
    """NONE: the beat is a result.
    TOO_MANY: the packet has more records than the core takes.
    OUT_OF_RANGE: a record has a spare bit set, or names a vertex that the core does not have.
    """

    NONE = 0
    TOO_MANY = 1
    OUT_OF_RANGE = 2


def question_layout(beat: Beat) -> data.StructLayout:
    return data.StructLayout({"data": beat.layout, "last": 1})


def answer_layout(beat: Beat) -> data.StructLayout:
    return data.StructLayout({"data": beat.layout, "last": 1, "error": Error})


class PacketCore(wiring.Component):
    """Answers each packet on `input` with one packet on `output`.

    A bad packet is drained, and answered by one beat with `error` set. Either stream may stall in
    any cycle.

    error: why the last packet was refused; it holds until the next one begins.
    phase: the running phase, numbered from 1 in the order of the design's `phase_names`.
    """

    input: stream.Interface
    output: stream.Interface
    error: Signal
    phase: Signal

    def __init__(self, inputs: Beat, outputs: Beat, phases: int) -> None:
        # Further reasons to count the beat on offer as out of range, which a shell may add.
        self.objections: list[Value] = []
        super().__init__(
            {
                "input": In(stream.Signature(question_layout(inputs))),
                "output": Out(stream.Signature(answer_layout(outputs))),
                "error": Out(Error),
                "phase": Out(phases.bit_length()),
            }
        )
