"""The core on a clock of its own, which stops whenever the serial line keeps it waiting."""

from typing import Any

from amaranth import Cat, Instance, Module, Mux, ResetInserter, Signal, Value
from amaranth.lib import fifo, memory

from ..design import Design
from ..verilog.export import DEFAULT_NAME
from .protocol import (
    ANSWER_BEATS,
    CONTROL,
    PART_BEATS,
    STEP_COUNTER_BYTES,
    STEP_CYCLES,
    TRAILER,
    Command,
)
from .runner import BaseRunner

CLOCK_DIVISOR = 2
_RESET_CYCLES = 16  # and as many idle ones, as a simulation leaves before a packet


def is_stepped(design: Design) -> bool:
    """Banks take the block RAM in which a whole packet and its answer would wait."""
    return "banks" in design.parameters


class Stepper(BaseRunner):
    """Runs a packet of any length, a part at a time. The core never sees either stream stall.

    The core's clock is a register. It rises as the core's outputs are sampled, and falls as its
    inputs change, so neither side depends on the skew between the two clocks.

    A request whose number is 0 begins a packet. One that repeats the last number gets the last
    reply again, so the host may always send a request twice.
    """

    def __init__(self, design: Design) -> None:
        super().__init__(design, Command.STEP, 1 + PART_BEATS, STEP_COUNTER_BYTES)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        design = self._design
        core_clock = Signal()
        control: Any = Signal(CONTROL)
        trailer: Any = Signal(TRAILER)
        age = Signal(range(2 * _RESET_CYCLES + 1))  # the core's cycles since the packet began
        is_settled = age[-1]
        took = Signal()
        offer, has_offer, is_drained = self._take_request(m, control, took)

        ready, valid, phase = Signal(), Signal(), Signal(range(len(design.phase_names) + 1))
        beat, error = Signal.like(self.answer), Signal(2)
        m.submodules.core = Instance(
            f"{DEFAULT_NAME}_core", i_aclk=core_clock, i_aresetn=age[-2:].any(),
            i_s_axis_tdata=offer[:-1], i_s_axis_tlast=offer[-1] & control.is_last_part,
            i_s_axis_tvalid=has_offer & is_settled, o_s_axis_tready=ready,
            o_m_axis_tdata=beat[:-1], o_m_axis_tlast=beat[-1], o_m_axis_tuser=error,
            o_m_axis_tvalid=valid, i_m_axis_tready=1, o_phase=phase,
        )  # fmt: skip

        # What the core showed at its last clock edge, for the one cycle in which that is high.
        is_running = Signal()
        cycles = Signal(range(STEP_CYCLES + 1))
        gave = Signal()
        given = Signal(len(beat) + len(error), reset_less=True)
        counting = Signal(len(design.phase_names))
        filled = self._keep_answer(m, given[: len(beat) - 1], gave, trailer)
        is_starved = is_drained & ~control.is_last_part
        must_stop = is_starved | filled[-1] | cycles[-1] | trailer.is_finished
        steps = is_running & ~core_clock & ~must_stop & (has_offer | is_drained)
        counts = steps & is_settled
        m.d.sync += [
            core_clock.eq(steps),
            took.eq(counts & has_offer & ready),
            gave.eq(counts & valid),
            given.eq(Cat(beat, error)),
            counting.eq(Cat(counts & (phase == n + 1) for n in range(len(counting)))),
        ]
        with m.If(core_clock):
            m.d.sync += [cycles.eq(cycles + 1), age.eq(age + ~is_settled)]
        with m.If(took):
            m.d.sync += trailer.taken.eq(trailer.taken + 1)
        with m.If(gave):
            m.d.sync += Cat(trailer.is_finished, self.summary.error).eq(given[len(beat) - 1 :])
        for place in range(len(counting)):
            with m.If(counting[place]):
                m.d.sync += self.summary.cycles[place].eq(self.summary.cycles[place] + 1)
        with m.If(is_running & ~core_clock & must_stop):
            m.d.sync += [is_running.eq(0), self.done.eq(1)]

        last_number = Signal.like(control.number)
        has_begun = Signal()
        was_started = Signal()
        m.d.sync += was_started.eq(self.start)
        with m.If(self.start & ~was_started):
            begins = control.number == 0
            m.d.sync += [last_number.eq(control.number), trailer.is_lost.eq(~begins & ~has_begun)]
            with m.If(begins | has_begun & (control.number != last_number)):
                m.d.sync += [is_running.eq(1), *(n.eq(0) for n in (cycles, filled, trailer.taken))]
            with m.Else():
                m.d.sync += self.done.eq(1)
            with m.If(begins):
                m.d.sync += [has_begun.eq(1), age.eq(0), trailer.eq(0), self.summary.eq(0)]
        with m.If(self.clear):
            m.d.sync += self.done.eq(0)
        return m

    def _take_request(self, m: Module, control: Any, took: Value) -> tuple[Value, Value, Value]:
        """Gives the beat on offer, whether there is one, and whether none is left."""
        inbox = fifo.SyncFIFOBuffered(width=len(self.question), depth=PART_BEATS)
        m.submodules.inbox = ResetInserter(self.clear)(inbox)
        offer = Signal.like(self.question, reset_less=True)  # block RAM is slow to read
        has_offer = Signal()
        has_control = Signal()
        with m.If(self.push & ~has_control):
            m.d.sync += [control.eq(self.question), has_control.eq(1)]
        m.d.comb += [inbox.w_data.eq(self.question), inbox.w_en.eq(self.push & has_control)]
        m.d.comb += inbox.r_en.eq(~has_offer | took)
        with m.If(inbox.r_en):
            m.d.sync += [offer.eq(inbox.r_data), has_offer.eq(inbox.r_rdy)]
        with m.If(self.clear):
            m.d.sync += [has_control.eq(0), has_offer.eq(0)]
        return offer, has_offer, ~has_offer & (inbox.r_level == 0)

    def _keep_answer(self, m: Module, beat: Value, gave: Value, trailer: Any) -> Signal:
        """The beats stay until the core runs again. Gives their count."""
        m.submodules.outbox = outbox = memory.Memory(shape=len(beat), depth=ANSWER_BEATS, init=[])
        write, read = outbox.write_port(), outbox.read_port()
        filled = Signal(range(ANSWER_BEATS + 1))
        sent = Signal.like(filled)
        m.d.comb += [write.addr.eq(filled), write.data.eq(beat), write.en.eq(gave)]
        m.d.comb += read.addr.eq(sent)
        m.d.sync += [filled.eq(filled + gave), sent.eq(Mux(self.clear, 0, sent + self.pop))]
        m.d.sync += self.answer.eq(
            Mux(sent == filled, trailer.as_value() | 1 << len(beat), read.data)
        )
        return filled
