"""The two ends of the row of banks."""

from typing import Any

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...ports import Error, question_layout
from ..config import StreamConfig
from ..wired.cell import Kind, is_less, record_layout
from ..wired.ends import Feeder
from . import scramble
from .records import BANK_SLACK, EPOCHS, Op, Queue, banked_layout
from .sizes import QUEUE_DEPTH

# The records that are on their way to the first bank when its queue becomes crowded.
DISPATCHER_SLACK = scramble.STAGES + 4

_KINDS = {Kind.EDGE: [Op.EDGE], Kind.QUERY: [Op.ASK, Op.FOLLOW, Op.ANSWER], Kind.CLEAR: [Op.END]}


class Dispatcher(wiring.Component):
    """Turns the `Feeder`'s records into those of the banks, nine cycles later.

    A FENCE parts a graph's edges from its queries. END stands for the CLEAR behind them.

    restart: for the banks, in the cycle after a reset.
    is_open: low while the banks are wiped, after a reset and when the epochs have run out.
    """

    input: stream.Interface
    blocked: Signal
    restart: Signal
    outgoing: data.View
    sends: Signal
    is_open: Signal
    error: Signal

    def __init__(self, config: StreamConfig, wipe_cycles: int, objections: list[Value]) -> None:
        self._config, self._wipe_cycles, self._objections = config, wipe_cycles, objections
        super().__init__(
            {
                "input": In(stream.Signature(question_layout(config.inputs))),
                "blocked": In(1),
                "restart": Out(1, init=1),
                "outgoing": Out(banked_layout(config)),
                "sends": Out(1),
                "is_open": Out(1),
                "error": Out(Error),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        config = self._config
        m.submodules.feeder = feeder = Feeder(config, self._objections)
        m.d.sync += [feeder.hold.eq(self.blocked), self.restart.eq(0)]
        m.d.comb += [
            feeder.input.payload.eq(self.input.payload),
            feeder.input.valid.eq(self.input.valid & self.is_open),
            self.input.ready.eq(feeder.input.ready & self.is_open),
            self.error.eq(feeder.error),
        ]
        op = self._translate(m, feeder)
        record: Any = Signal(banked_layout(config), name="plain", reset_less=True)
        given = feeder.record
        m.d.sync += [record.key.eq(given.key), record.high.eq(given.u), record.low.eq(given.v)]

        rounds = scramble.rounds(config)
        for stage in range(scramble.STAGES):
            earlier = record
            record, op = self._next_stage(m, f"scrambled{stage}", earlier, op)
            for end in ("high", "low"):
                m.d.sync += record[end].eq(scramble.after_stage(earlier[end], rounds, stage))

        is_reversed = Signal(reset_less=True)
        is_loop = Signal(reset_less=True)
        address = Signal(range(self._wipe_cycles), reset_less=True)
        wipes = op == Op.WIPE
        m.d.sync += is_reversed.eq(is_less(record.high, record.low) & ~wipes)
        m.d.sync += is_loop.eq((op == Op.EDGE) & (record.high == record.low))
        record, op = self._next_stage(m, "compared", record, op)
        with m.If(wipes):
            m.d.sync += [record.high[: len(address)].eq(address), address.eq(address + 1)]
        ordered, ordered_op = self._next_stage(m, "ordered", record, op)
        with m.If(is_reversed):
            m.d.sync += [ordered.high.eq(record.low), ordered.low.eq(record.high)]
        m.d.comb += [self.outgoing.eq(ordered), self.outgoing.op.eq(ordered_op)]
        m.d.sync += self.sends.eq((op != Op.NONE) & ~is_loop)
        with m.If(self.restart):
            m.d.sync += [address.eq(0), self.sends.eq(0)]
        return m

    def _next_stage(self, m: Module, name: str, record: Any, op: Any) -> tuple[Any, Any]:
        """Only the op is cleared by a restart, so it travels beside its record."""
        later = Signal.like(record, name=name, reset_less=True)
        later_op = Signal(Op, name=f"{name}_op", reset_less=True)
        m.d.sync += [later.eq(record), later_op.eq(Mux(self.restart, Op.NONE, op))]
        return later, later_op

    def _translate(self, m: Module, feeder: Feeder) -> Any:
        """The op of the feeder's record, a cycle later. It also counts the epochs, and wipes."""
        given, question = feeder.record, self.input
        kind = Mux(feeder.hold, Kind.BUBBLE, given.kind)
        is_query, is_clear = kind == Kind.QUERY, kind == Kind.CLEAR
        op = Signal(Op, reset_less=True)
        is_asking = Signal()
        is_fresh = Signal(init=1)  # the CLEAR that follows a reset ends no answer
        m.d.sync += op.eq(Op.NONE)
        with m.If(is_clear):
            m.d.sync += [op.eq(Mux(is_fresh, Op.NONE, Op.END)), is_asking.eq(0), is_fresh.eq(0)]
        with m.Elif(is_query):
            m.d.sync += [op.eq(Op.ASK), is_asking.eq(1)]
        with m.Elif(kind == Kind.EDGE):
            m.d.sync += op.eq(Op.EDGE)

        graphs = Signal(range(EPOCHS))
        has_ended = Signal()  # the feeder takes nothing for some cycles then, so there is time
        m.d.sync += has_ended.eq(question.valid & question.ready & question.payload.last)
        with m.If(has_ended):
            m.d.sync += [graphs.eq(graphs + 1), self.is_open.eq(graphs != EPOCHS - 1)]
        is_wiping = Signal()
        wipes_left = Signal(range(-1, self._wipe_cycles), reset_less=True)
        with m.If(~is_wiping):
            m.d.sync += is_wiping.eq(is_clear & ~self.is_open)
            m.d.sync += wipes_left.eq(self._wipe_cycles - 1)
        with m.Elif(~feeder.hold):
            m.d.sync += [op.eq(Op.WIPE), wipes_left.eq(wipes_left - 1)]
            with m.If(wipes_left[-1]):
                m.d.sync += [op.eq(Op.FENCE), is_wiping.eq(0), self.is_open.eq(1), graphs.eq(0)]
        # The feeder leaves a cycle free before the first query.
        return Op(Mux(is_query & ~is_asking, Op.FENCE, op))


class Landing(wiring.Component):
    """Brings records from the last bank to the wired cells in three cycles, and a CLEAR first."""

    restart: Signal
    incoming: data.View
    push: Signal
    crowded: Signal
    hold: Signal
    record: data.View

    starts_unknown = True

    def __init__(self, config: StreamConfig) -> None:
        self._config = config
        super().__init__(
            {
                **{name: In(1) for name in ("restart", "push", "hold")},
                "incoming": In(banked_layout(config)),
                "crowded": Out(1),
                "record": Out(record_layout(config)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.queue = queue = Queue(banked_layout(self._config), QUEUE_DEPTH, BANK_SLACK)
        head = Signal.like(self.incoming, reset_less=True)
        has_head = Signal()
        record = Signal.like(self.record, reset_less=True)
        restarted = Signal()
        m.d.comb += [
            queue.restart.eq(restarted),
            queue.push.eq(self.push),
            queue.newest.eq(self.incoming),
            queue.pop.eq(queue.has_oldest & ~self.hold),
            self.crowded.eq(queue.crowded),
            self.record.eq(record),
        ]
        top = self._config.sizes.wired - 1
        with m.If(~self.hold):
            m.d.sync += [head.eq(queue.oldest), has_head.eq(queue.has_oldest)]
            m.d.sync += record.kind.eq(Kind.BUBBLE)
            with m.If(has_head):  # or an X from the queue would reach the cells
                m.d.sync += [record.key.eq(head.key), record.u.eq(head.low), record.v.eq(head.high)]
                m.d.sync += [record.at_u.eq(head.low == top), record.at_v.eq(head.high == top)]
                with m.Switch(head.op):
                    for kind, ops in _KINDS.items():
                        with m.Case(*ops):
                            m.d.sync += record.kind.eq(kind)
        m.d.sync += restarted.eq(self.restart)
        with m.If(restarted):
            m.d.sync += [has_head.eq(0), record.kind.eq(Kind.CLEAR), record.key.eq(0)]
        return m
