"""The sequencer: the microcode ROM, and the registers behind it."""

from amaranth import Cat, Module, Signal
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..delays import registered
from .flow import FlowControl
from .isa import Flow, Port, Widths, Write
from .microcode.assembler.program import Program
from .rom import read_rom


def status_layout(widths: Widths) -> data.StructLayout:
    """What the core around the mesh needs to know of an instruction."""
    return data.StructLayout({"port": Port, "waiting": 1, "phase": widths.phase})


class Sequencer(wiring.Component):
    """Issues one instruction a cycle; jumps, calls and returns cost nothing.

    restart: go to address 0, whose instruction is on `control` five cycles later.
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
        program, control = self._program, self.control
        address = FlowControl(program).place(m, self.restart, self.resume, self.token)

        own_bits, status = control.shape()["commits"].offset, self.status.shape()
        words = []
        for word in program.words:
            members = program.decode(word)
            members["waiting"] = members["flow"] == Flow.WAIT.value
            told = sum(members[str(name)] << field.offset for name, field in status)
            words.append(word % (1 << own_bits) | told << own_bits)
        word = registered(
            m, "word", read_rom(m, "control", address, words, own_bits + status.size, {})
        )
        fetched, told = control.shape()(Cat(word[:own_bits], 0, 0)), status(word[own_bits:])

        target = Signal.like(control.target)
        writes = control.write != Write.NEVER
        m.d.sync += [
            control.eq(fetched),
            target.eq(fetched.target),
            control.target.eq(target),
            control.commits.eq(writes),
            control.forwards.eq(writes & (fetched.read == target)),
        ]

        since_restart = Signal(3)  # full once the ROM gives the first instruction
        m.d.sync += since_restart.eq(Cat(1, since_restart))
        with m.If(since_restart[-1]):
            m.d.sync += [self.status.port.eq(told.port), self.status.waiting.eq(told.waiting)]
            with m.If(told.phase != 0):
                m.d.sync += self.status.phase.eq(told.phase)
        with m.If(self.restart):
            m.d.sync += [since_restart.eq(0), self.status.eq(0)]
        return m


def control_word(program: Program, address: int, before: int | None) -> int:
    """What the sequencer gives the PEs for an instruction that follows the one at `before`."""
    members = program.decode(program.words[address])
    earlier = program.decode(0 if before is None else program.words[before])
    commits = earlier["write"] != Write.NEVER.value
    members |= {"target": earlier["target"], "commits": commits}
    members |= {"forwards": commits and members["read"] == earlier["target"]}
    return sum(members[str(name)] << field.offset for name, field in program.widths.control)
