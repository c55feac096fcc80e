"""Moving records across the boundary, a face at a time, along the last axis."""

from ....ports import LOAD, UNLOAD
from ...isa import Flow, Port
from ..assembler.operations import Assembler
from ..assembler.schedule import Record


def load(asm: Assembler, record: Record) -> None:
    """Leave input record i in the PE with row-major position i."""
    with asm.phase(LOAD), asm.loop(asm.config.side):
        asm.emit(flow=Flow.WAIT)
        asm.shift_down(record, asm.config.dims - 1, Port.TAKE)


def unload(asm: Assembler, record: Record) -> None:
    """Give out the records in row-major order. The core restarts the program after the last."""
    with asm.phase(UNLOAD), asm.loop(asm.config.side):
        asm.shift_down(record, asm.config.dims - 1, Port.GIVE)
        asm.emit(flow=Flow.WAIT)
