"""The two ends of the array: beats become records, and answered queries become beats."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...ports import Error, PacketCore, answer_layout, question_layout
from ..config import StreamConfig
from .cell import Kind, is_less, record_layout
from .highest import Highest


class Feeder(wiring.Component):
    """Passes on a packet's edges, two cycles late, and then asks for each vertex, highest first.

    Vertex 0 is always a root, so a CLEAR stands for its query, and the next graph comes right
    behind that. A bad packet gets only the CLEAR. So does a reset, a cycle later.
    """

    input: stream.Interface
    hold: Signal
    record: data.View
    error: Signal

    def __init__(self, config: StreamConfig, objections: list[Value]) -> None:
        self._config, self._objections = config, objections
        super().__init__(
            {
                "input": In(stream.Signature(question_layout(config.inputs))),
                "hold": In(1),
                "record": Out(record_layout(config)),
                "error": Out(Error),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        config, beat = self._config, self.input.payload
        # The reset's wire is long, so it reaches only single flags. Those clear the rest.
        kind = Signal(Kind)
        record: Any = Signal(self.record.shape(), reset_less=True)
        taking = Signal()
        m.d.comb += self.input.ready.eq(taking & ~self.hold)

        # The beat that was on offer a cycle ago. Unless it was taken, it may be unknown.
        taken = Signal()
        last = Signal(reset_less=True)
        out_of_range = Signal(reset_less=True)
        u = Signal.like(record.u, reset_less=True)
        v = Signal.like(record.v, reset_less=True)
        u_is_higher = Signal(reset_less=True)
        weight = Signal(config.weight_bits, reset_less=True)
        position = Signal(config.position_bits, reset_less=True)
        is_first = Signal(init=1)
        is_full = Signal()

        # A packet's end passes through these, and the last holds until its CLEAR.
        settling = Signal()
        judging = Signal()
        asking = Signal(init=1)

        def send(which: Value, u: Value, v: Value) -> None:
            top = config.sizes.wired - 1
            m.d.sync += [kind.eq(which), record.u.eq(u), record.v.eq(v)]
            m.d.sync += [record.at_u.eq(u == top), record.at_v.eq(v == top)]

        m.submodules.highest = highest = Highest(config.vertex_bits)
        m.d.comb += [
            self.record.eq(record),
            self.record.kind.eq(kind),
            highest.hold.eq(self.hold),
            highest.taken.eq(taken),
            highest.u.eq(u),
            highest.v.eq(v),
            highest.u_is_higher.eq(u_is_higher),
            highest.forgets.eq(judging & (self.error != Error.NONE)),
            highest.counts_down.eq(asking),
        ]

        with m.If(~self.hold):
            spare = Cat(beat.data.as_value() & config.inputs.spare_mask, *self._objections).any()
            beyond = (beat.data.u >= config.vertices) | (beat.data.v >= config.vertices)
            m.d.sync += [
                taken.eq(self.input.valid & taking),
                last.eq(beat.last),
                out_of_range.eq(spare | beyond),
                u.eq(beat.data.u),
                v.eq(beat.data.v),
                u_is_higher.eq(is_less(beat.data.v[: len(v)], beat.data.u[: len(u)])),
                weight.eq(beat.data.weight),
                # A mask, since Yosys would make a slow reset of a multiplexer.
                record.key.weight.eq(weight & taken.replicate(len(weight))),
                record.key.position.eq(position & taken.replicate(len(position))),
            ]
            send(Mux(taken, Kind.EDGE, Kind.BUBBLE), u, v)
            with m.If(taken):
                m.d.sync += [
                    position.eq(position + 1),
                    is_first.eq(last),
                    is_full.eq(position == config.max_edges - 2),
                ]
                with m.If(is_first | (self.error == Error.NONE)):
                    too_many = Mux(is_full & ~last, Error.TOO_MANY, Error.NONE)
                    m.d.sync += self.error.eq(Mux(out_of_range, Error.OUT_OF_RANGE, too_many))

            ends = self.input.valid & taking & beat.last
            is_done = asking & highest.is_zero
            m.d.sync += [
                taking.eq(taking & ~ends | is_done),
                settling.eq(ends),
                judging.eq(settling),
                asking.eq(judging | asking & ~is_done),
            ]
            with m.If(asking):
                m.d.sync += [position.eq(0), is_full.eq(0)]
                send(Mux(highest.is_zero, Kind.CLEAR, Kind.QUERY), highest.vertex, highest.vertex)
                m.d.sync += record.key.as_value()[:2].eq(self.error)
        return m


class Collector(wiring.Component):
    """Gives a beat, two cycles late, for each query and each CLEAR that leaves the array.

    After a reset it drops whatever was under way, up to the CLEAR that the reset sent. That
    takes `crossing` cycles to arrive.
    """

    record: data.View
    hold: Signal
    beat: data.View
    valid: Signal

    def __init__(self, config: StreamConfig, crossing: int) -> None:
        self._crossing = crossing
        super().__init__(
            {
                "record": In(record_layout(config)),
                "hold": In(1),
                "beat": Out(answer_layout(config.outputs)),
                "valid": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        crossing = self._crossing
        stale = Signal(range(-1, crossing + 1), init=crossing)  # negative once they have all left
        record = Signal.like(self.record, reset_less=True)
        is_query = Signal(reset_less=True)
        # Only a root is its own label, and then the key is whatever the cell last held. The
        # comparison is made in parts, so that no cycle has all of it.
        differs = Signal(3, reset_less=True)
        has_edge = is_query & differs.any()
        answers = Signal()
        beat = Signal.like(self.beat, reset_less=True)
        valid = Signal()

        with m.If(~self.hold):
            arriving = self.record
            with m.If(~stale[-1]):
                m.d.sync += stale.eq(stale - 1)
            m.d.sync += [
                record.eq(arriving),
                is_query.eq(arriving.kind == Kind.QUERY),
                differs.eq(Cat((arriving.u ^ arriving.v)[part::3].any() for part in range(3))),
                answers.eq(stale[-1] & arriving.kind.as_value().matches(Kind.QUERY, Kind.CLEAR)),
                valid.eq(answers),
                beat.eq(0),  # so that the spare bits need no power-up value
                beat.data.vertex.eq(Mux(is_query, record.u, 0)),
                beat.data.label.eq(Mux(is_query, record.v, 0)),
                beat.data.in_forest.eq(has_edge),
                beat.data.position.eq(Mux(has_edge, record.key.position, 0)),
                beat.data.weight.eq(Mux(has_edge, record.key.weight, 0)),
                beat.last.eq(~is_query),
                beat.error.eq(Mux(is_query, Error.NONE, record.key.as_value()[:2])),
            ]
        m.d.comb += [self.beat.eq(beat), self.valid.eq(valid & ~self.hold)]
        return m


def report_phase(m: Module, core: PacketCore, is_open: Value | int) -> None:
    """The two streams lie at opposite ends of the array, so an answer's end is heard late."""
    output, question = core.output, core.input
    answered = Signal(3)
    computing = Signal()
    m.d.sync += answered.eq(Cat(output.valid & output.ready & output.payload.last, answered))
    with m.If(question.valid & question.ready & question.payload.last):
        m.d.sync += computing.eq(1)
    with m.Elif(answered[-1]):
        m.d.sync += computing.eq(0)
    m.d.comb += core.phase.eq(Mux(output.valid, 3, Mux(computing, 2, is_open)))
