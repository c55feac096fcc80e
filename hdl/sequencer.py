"""The sequencer: microcode ROM, loop counter and call stack."""

from itertools import pairwise

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from .isa import Flow, Port, Widths
from .microcode.program import Program


def status_layout(widths: Widths) -> data.StructLayout:
    """What the stream core needs to know of an instruction."""
    return data.StructLayout({"port": Port, "waiting": 1, "phase": widths.phase})


class Sequencer(wiring.Component):
    """Issues one instruction a cycle; jumps, calls and returns cost nothing.

    restart: go to address 0, whose instruction is on `control` two cycles later.
    resume:  end a WAIT.
    token:   the flag of any PE that it serves, for LEAVE.
    """

    restart: Signal
    resume: Signal
    token: Signal
    control: data.View
    status: data.View

    def __init__(self, program: Program) -> None:
        self._program = program
        super().__init__(
            {
                "restart": In(1),
                "resume": In(1),
                "token": In(1),
                "control": Out(program.widths.control),
                "status": Out(status_layout(program.widths)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        widths, words = self._program.widths, self._program.words
        m.submodules.microcode = rom = memory.Memory(
            shape=widths.instruction.size, depth=len(words), init=words
        )
        fetch = rom.read_port()
        word = widths.instruction(fetch.data)

        # `turns` counts the runs left of a repeated instruction; 0 means that it has not begun.
        frame = data.StructLayout({"address": widths.address, "turns": widths.count})
        here = Signal(frame)
        stack = [Signal(frame, name=f"caller{n}") for n in range(self._program.main.stack_depth)]
        turns_after = Mux(here.turns == 0, word.count, here.turns) - 1
        token = Signal()
        m.d.sync += [token.eq(self.token), here.address.eq(fetch.addr), here.turns.eq(0)]
        m.d.comb += fetch.addr.eq(here.address + 1)

        def pop() -> None:
            m.d.comb += fetch.addr.eq(stack[0].address + 1)
            m.d.sync += [upper.eq(lower) for upper, lower in pairwise(stack)]

        with m.Switch(word.flow):
            with m.Case(Flow.REPEAT):
                m.d.sync += here.turns.eq(turns_after)
                with m.If(here.turns != 1):
                    m.d.comb += fetch.addr.eq(here.address)
            with m.Case(Flow.CALL):
                m.d.comb += fetch.addr.eq(word.address)
                pushed = [Cat(here.address, turns_after[: widths.count]), *stack]
                m.d.sync += [entry.eq(above) for entry, above in zip(stack, pushed, strict=False)]
            with m.Case(Flow.JUMP):
                m.d.comb += fetch.addr.eq(word.address)
            with m.Case(Flow.RETURN):
                pop()
                m.d.sync += here.turns.eq(stack[0].turns)
                with m.If(stack[0].turns != 0):
                    m.d.comb += fetch.addr.eq(stack[0].address)
            with m.Case(Flow.LEAVE):
                with m.If(token):
                    pop()
            with m.Case(Flow.WAIT):
                with m.If(~self.resume):
                    m.d.comb += fetch.addr.eq(here.address)

        m.d.sync += [
            self.control.eq(fetch.data[: widths.control.size]),
            self.status.port.eq(word.port),
            self.status.waiting.eq(word.flow == Flow.WAIT),
        ]
        with m.If(word.phase != 0):
            m.d.sync += self.status.phase.eq(word.phase)
        with m.If(self.restart):
            m.d.comb += fetch.addr.eq(0)
            m.d.sync += [here.turns.eq(0), self.control.eq(0), self.status.eq(0)]
        return m
