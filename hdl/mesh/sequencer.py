"""The sequencer: microcode ROM, loop counter and call stack."""

from itertools import pairwise

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from .isa import Flow, Port, Widths
from .microcode.assembler.program import Program

_MAX_WORDS_IN_LOGIC = 512
# As Yosys, Vivado, Quartus and Synplify each spell it.
_IN_LOGIC = {"rom_block": "logic", "rom_style": "distributed"}
_IN_LOGIC |= {"romstyle": "logic", "syn_romstyle": "logic"}


def status_layout(widths: Widths) -> data.StructLayout:
    """What the core around the mesh needs to know of an instruction."""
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
        # The next address depends on the upper part of the word. Block RAM is slow to read, so a
        # short program keeps that part in logic.
        split = widths.control.size
        address = Signal(widths.address)
        style = _IN_LOGIC if len(words) <= _MAX_WORDS_IN_LOGIC else {}
        control = _rom(m, "control_rom", address, [w % (1 << split) for w in words], split, {})
        upper_bits = widths.instruction.size - split
        flow = _rom(m, "flow_rom", address, [w >> split for w in words], upper_bits, style)
        word = widths.instruction(Cat(control, flow))

        # Every candidate for the next address is a register, so that choosing one is quick.
        here = Signal.like(address)
        after = Signal.like(address)
        frame = data.StructLayout(
            {"on_return": widths.address, "on_leave": widths.address, "turns": widths.count}
        )
        stack = [Signal(frame, name=f"caller{n}") for n in range(self._program.main.stack_depth)]
        # `turns` counts the runs left of a repeated instruction; 0 means that it has not begun.
        turns = Signal(widths.count)
        last_repeat = Signal()
        sensed = Signal()
        turns_left = Mux(turns == 0, word.count, turns)
        turns_after = (turns_left - 1)[: widths.count]
        m.d.sync += [here.eq(address), after.eq(address + 1), turns.eq(0), last_repeat.eq(0)]
        m.d.sync += sensed.eq(self.token)
        m.d.comb += address.eq(after)

        def pop(to: Value) -> None:
            m.d.comb += address.eq(to)
            m.d.sync += [upper.eq(lower) for upper, lower in pairwise(stack)]

        with m.Switch(word.flow):
            with m.Case(Flow.REPEAT):
                m.d.sync += [turns.eq(turns_after), last_repeat.eq(turns_left == 2)]
                with m.If(~last_repeat):
                    m.d.comb += address.eq(here)
            with m.Case(Flow.CALL):
                m.d.comb += address.eq(word.address)
                pushed = [Cat(Mux(turns_left == 1, after, here), after, turns_after), *stack]
                m.d.sync += [entry.eq(above) for entry, above in zip(stack, pushed, strict=False)]
            with m.Case(Flow.JUMP):
                m.d.comb += address.eq(word.address)
            with m.Case(Flow.RETURN):
                pop(stack[0].on_return)
                m.d.sync += turns.eq(stack[0].turns)
            with m.Case(Flow.LEAVE):
                with m.If(sensed):
                    pop(stack[0].on_leave)
            with m.Case(Flow.WAIT):
                with m.If(~self.resume):
                    m.d.comb += address.eq(here)

        m.d.sync += [
            self.control.eq(control),
            self.status.port.eq(word.port),
            self.status.waiting.eq(word.flow == Flow.WAIT),
        ]
        with m.If(word.phase != 0):
            m.d.sync += self.status.phase.eq(word.phase)
        with m.If(self.restart):
            m.d.comb += address.eq(0)
            m.d.sync += [turns.eq(0), last_repeat.eq(0), self.control.eq(0), self.status.eq(0)]
        return m


def _rom(
    m: Module, name: str, address: Value, words: list[int], bits: int, attributes: dict[str, str]
) -> Value:
    """The word at `address`, a cycle later."""
    rom = memory.Memory(shape=bits, depth=len(words), init=words, attrs=attributes)
    m.submodules[name] = rom
    port = rom.read_port()
    m.d.comb += port.addr.eq(address)
    return Value.cast(port.data)
