"""The Amaranth component of a design."""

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
