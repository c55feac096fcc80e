"""The core between two buffers, with a count of its cycles."""

from amaranth import Cat, ClockSignal, Instance, Module, ResetInserter, ResetSignal, Signal
from amaranth.lib import data, fifo, wiring
from amaranth.lib.wiring import In, Out

from ..design import Design
from ..verilog.export import DEFAULT_NAME
from .protocol import COUNTER_BYTES, Command


class BaseRunner(wiring.Component):
    """What the bridge needs of the core's keeper, which serves `command` with up to `max_beats`.

    clear:   forget the request.
    push:    store `question`, a beat with its `last` above it.
    start:   at least a cycle after the last push. `done` then rises, and holds until `clear`.
    summary: the error code as a byte, and the cycles in each phase from first beat in to last out.
    answer:  the next beat with its `last` above it, at most three cycles after `pop`.
    """

    clear: Signal
    push: Signal
    question: Signal
    start: Signal
    done: Signal
    summary: data.View
    pop: Signal
    answer: Signal

    def __init__(
        self, design: Design, command: Command, max_beats: int, counter_bytes: int
    ) -> None:
        self._design, self.command, self.max_beats = design, command, max_beats
        counts = data.ArrayLayout(8 * counter_bytes, len(design.phase_names))
        super().__init__(
            {
                **{name: In(1) for name in ("clear", "push", "start", "pop")},
                "question": In(design.inputs.bits + 1),
                "done": Out(1),
                "summary": Out(data.StructLayout({"error": 8, "cycles": counts})),
                "answer": Out(design.outputs.bits + 1),
            }
        )


class Runner(BaseRunner):
    """Stores a packet, and then runs it through the exported core with neither stream stalling."""

    def __init__(self, design: Design) -> None:
        super().__init__(design, Command.RUN, design.max_beats, COUNTER_BYTES)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        design = self._design
        inbox = fifo.SyncFIFOBuffered(width=len(self.question), depth=design.max_beats)
        outbox = fifo.SyncFIFOBuffered(width=len(self.answer), depth=design.max_answer_beats)
        m.submodules.inbox = ResetInserter(self.clear)(inbox)
        m.submodules.outbox = ResetInserter(self.clear)(outbox)

        running = Signal()
        offer = Signal.like(self.question, reset_less=True)  # block RAM is slow to read
        has_offer = Signal()
        ready = Signal()
        error = Signal(2)
        phase = Signal(range(len(design.phase_names) + 1))
        m.submodules.core = Instance(
            f"{DEFAULT_NAME}_core", i_aclk=ClockSignal(), i_aresetn=~ResetSignal(),
            i_s_axis_tdata=offer[:-1], i_s_axis_tlast=offer[-1],
            i_s_axis_tvalid=has_offer & running, o_s_axis_tready=ready,
            o_m_axis_tdata=outbox.w_data[:-1], o_m_axis_tlast=outbox.w_data[-1],
            o_m_axis_tuser=error, o_m_axis_tvalid=outbox.w_en, i_m_axis_tready=1, o_phase=phase,
        )  # fmt: skip

        m.d.comb += [inbox.w_data.eq(self.question), inbox.w_en.eq(self.push)]
        m.d.comb += [inbox.r_en.eq(~has_offer | ready & running), outbox.r_en.eq(self.pop)]
        with m.If(inbox.r_en):
            m.d.sync += [offer.eq(inbox.r_data), has_offer.eq(inbox.r_rdy)]
        m.d.sync += self.answer.eq(outbox.r_data)

        started = Signal()
        with m.If(self.start):
            m.d.sync += started.eq(1)
        with m.If(started & has_offer):
            m.d.sync += running.eq(1)
        with m.If(outbox.w_en & outbox.w_data[-1]):
            m.d.sync += [running.eq(0), self.done.eq(1), self.summary.error.eq(error)]

        counting = Signal(len(design.phase_names))
        m.d.sync += counting.eq(Cat(running & (phase == n + 1) for n in range(len(counting))))
        for place in range(len(counting)):
            with m.If(counting[place]):
                m.d.sync += self.summary.cycles[place].eq(self.summary.cycles[place] + 1)

        with m.If(self.clear):
            m.d.sync += [part.eq(0) for part in (started, has_offer, self.done, self.summary)]
        return m
