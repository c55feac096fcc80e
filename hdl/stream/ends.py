"""The two ends of the array: beats become records, and answered queries become beats."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..ports import Error, answer_layout, question_layout
from .cell import Kind, is_less, record_layout
from .config import StreamConfig


class Feeder(wiring.Component):
    """Passes on a packet's edges, two cycles late, and then asks for each vertex, highest first.

    A query empties its cell, and no later query follows a parent to it, so the next graph comes
    right behind. A CLEAR follows a bad packet in place of the queries, and also a reset.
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
        after_reset: Any = {"kind": Kind.CLEAR}
        record: Any = Signal(self.record.shape(), init=after_reset)
        taking = Signal()
        m.d.comb += self.input.ready.eq(taking & ~self.hold)

        # The beat that was taken a cycle ago.
        taken = Signal()
        last = Signal()
        out_of_range = Signal()
        u = Signal.like(record.u, reset_less=True)
        v = Signal.like(record.v, reset_less=True)
        weight = Signal(config.weight_bits, reset_less=True)
        position = Signal(config.position_bits)
        is_first = Signal(init=1)
        is_full = Signal()

        highest_u = Signal.like(record.u)
        highest_v = Signal.like(record.v)
        asked = Signal.like(record.u)

        top = config.vertices - 1
        m.d.comb += self.record.eq(record)

        with m.If(~self.hold):
            spare = Cat(beat.data.as_value() & config.inputs.spare_mask, *self._objections).any()
            beyond = (beat.data.u >= config.vertices) | (beat.data.v >= config.vertices)
            m.d.sync += [
                taken.eq(self.input.valid & taking),
                last.eq(beat.last),
                out_of_range.eq(spare | beyond),
                record.kind.eq(Mux(taken, Kind.EDGE, Kind.BUBBLE)),
                record.u.eq(u),
                record.v.eq(v),
                record.at_u.eq(u == top),
                record.at_v.eq(v == top),
                record.key.weight.eq(weight),
                record.key.position.eq(position),
            ]
            with m.If(self.input.valid & taking):  # or an X between beats would reach the cells
                m.d.sync += [u.eq(beat.data.u), v.eq(beat.data.v), weight.eq(beat.data.weight)]
            with m.If(taken):
                m.d.sync += [
                    position.eq(position + 1),
                    is_first.eq(last),
                    is_full.eq(position == config.max_edges - 2),
                    highest_u.eq(_higher(u, highest_u)),
                    highest_v.eq(_higher(v, highest_v)),
                ]
                with m.If(is_first | (self.error == Error.NONE)):
                    too_many = Mux(is_full & ~last, Error.TOO_MANY, Error.NONE)
                    m.d.sync += self.error.eq(Mux(out_of_range, Error.OUT_OF_RANGE, too_many))

            with m.FSM():
                with m.State("RESTART"):
                    m.d.sync += taking.eq(1)
                    m.next = "TAKE"

                with m.State("TAKE"):
                    with m.If(self.input.valid & beat.last):
                        m.d.sync += taking.eq(0)
                        m.next = "SETTLE"

                with m.State("SETTLE"):
                    m.next = "COMPARE" if config.banks else "CHOOSE"

                highest = _higher(highest_u, highest_v)
                if config.banks:  # their vertices are too wide to compare and choose in one cycle
                    u_is_higher = Signal(reset_less=True)
                    highest = Mux(u_is_higher, highest_u, highest_v)
                    with m.State("COMPARE"):
                        m.d.sync += u_is_higher.eq(is_less(highest_v, highest_u))
                        m.next = "CHOOSE"

                with m.State("CHOOSE"):
                    m.d.sync += asked.eq(highest)
                    m.d.sync += [part.eq(0) for part in (highest_u, highest_v, position, is_full)]
                    m.next = "ASK"
                    with m.If(self.error != Error.NONE):
                        m.next = "REFUSE"

                with m.State("ASK"):
                    m.d.sync += [record.kind.eq(Kind.QUERY), record.u.eq(asked), record.v.eq(asked)]
                    m.d.sync += [record.at_u.eq(asked == top), record.at_v.eq(asked == top)]
                    m.d.sync += asked.eq(asked - 1)
                    with m.If(asked == 0):
                        m.d.sync += taking.eq(1)
                        m.next = "TAKE"

                with m.State("REFUSE"):
                    m.d.sync += [
                        record.kind.eq(Kind.CLEAR),
                        record.key.as_value()[:2].eq(self.error),
                    ]
                    m.d.sync += taking.eq(1)
                    m.next = "TAKE"
        return m


def _higher(one: Value, other: Value) -> Value:
    return Mux(is_less(other, one), one, other)


class Collector(wiring.Component):
    """Gives a beat, two cycles late, for each query and each refusal that leaves the array.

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
                beat.last.eq(~is_query | (record.u == 0)),
                beat.error.eq(Mux(is_query, Error.NONE, record.key.as_value()[:2])),
            ]
        m.d.comb += [self.beat.eq(beat), self.valid.eq(valid & ~self.hold)]
        return m
