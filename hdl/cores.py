"""The hardware of a design, whichever core it describes."""

from .design import Design
from .mesh.core import Core
from .mesh.microcode.assembler.program import Program
from .parts import Parts
from .ports import PacketCore
from .stream.config import StreamConfig
from .stream.core import StreamCore


def core_of(design: Design, parts: Parts | None = None) -> PacketCore:
    if isinstance(design, StreamConfig):
        return StreamCore(design, parts)
    assert isinstance(design, Program)
    return Core(design, parts)


def fingerprint(design: Design) -> str:
    """All that `core_of` reads of a design, as a text that is the same in every process."""
    if not isinstance(design, Program):
        return repr(design)
    depths = design.registers, design.main.stack_depth, design.ring_side
    beats = design.inputs, design.outputs, design.phase_names
    words = [hex(word) for word in design.words]
    return repr((design.method, design.config, design.widths, depths, beats, words))
