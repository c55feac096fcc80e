"""The hardware of a design, whichever core it describes."""

from amaranth import Module
from amaranth.lib import wiring

from .arguments import A_PROGRAM, wrong_kind
from .design import Design
from .folded.core import place_folded_mesh
from .folded.pe import FoldedPe
from .mesh.core import place_mesh
from .mesh.ends import Ends
from .mesh.microcode.assembler.program import Program
from .mesh.pe import ProcessingElement
from .parts import Parts
from .ports import PacketCore
from .stream.config import StreamConfig
from .stream.core import StreamCore


class Core(PacketCore):
    """A mesh that runs `program` on each packet, and answers it beat for beat.

    The next packet is taken after the last beat of the answer.
    """

    def __init__(self, program: Program, parts: Parts | None = None) -> None:
        if not isinstance(program, Program):
            self._MustUse__silence = True  # or Amaranth would add that this core is never used
            raise wrong_kind("a Core's program", A_PROGRAM, program)
        self.program = program
        self._parts = parts or Parts()
        super().__init__(program.inputs, program.outputs, len(program.phase_names))

    def __repr__(self) -> str:
        return f"<Core: {self.program.method}, {self.program.title}>"

    def elaborate(self, platform: object) -> Module:
        m = Module()
        place = place_folded_mesh if self.program.config.fold > 1 else place_mesh
        place(m, self.program, self._parts, Ends(m, self, self.program), self.phase)
        return m


def core_of(design: Design, parts: Parts | None = None) -> PacketCore:
    if isinstance(design, StreamConfig):
        return StreamCore(design, parts)
    assert isinstance(design, Program)
    return Core(design, parts)


def pe_of(program: Program) -> wiring.Component:
    """The physical PE of a mesh."""
    if program.config.fold > 1:
        return FoldedPe(program)
    return ProcessingElement(program.config, program.widths, program.registers)


def fingerprint(design: Design) -> str:
    """All that `core_of` reads of a design, as a text that is the same in every process."""
    if not isinstance(design, Program):
        return repr(design)
    depths = design.registers, design.main.stack_depth, design.ring_side
    beats = design.inputs, design.outputs, design.phase_names
    words = [hex(word) for word in design.words]
    return repr((design.method, design.config, design.widths, depths, beats, words))
