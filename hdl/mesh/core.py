"""The plain mesh between its two faces."""

from amaranth import Module, Signal, Value

from ..parts import Parts
from .ends import Ends
from .faces import InputFace, OutputFace
from .grid import Mesh, face_layout
from .microcode.assembler.program import Program


def place_mesh(m: Module, program: Program, parts: Parts, ends: Ends, phase: Value) -> None:
    config, intake, outlet = program.config, ends.intake, ends.outlet
    face_in = Signal(face_layout(config))
    face_out = Signal(face_layout(config))
    m.d.sync += ends.begin.eq(ends.restart)  # by when the sequencer has cleared its notice
    parts.place(
        m, "input_face", "input_face", lambda: InputFace(config, program.inputs),
        beat=ends.beat, pad=intake.pad, push=intake.push, take=intake.will_take, words=face_in,
    )  # fmt: skip
    parts.place(
        m, "mesh", "mesh", lambda: Mesh(program, parts),
        restart=ends.restart, resume=ends.resume, face_in=face_in, face_out=face_out,
        notice=ends.notice, phase=phase,
    )  # fmt: skip
    parts.place(
        m, "output_face", "output_face", lambda: OutputFace(config, program.outputs),
        words=face_out, will_give=outlet.will_give, pop=outlet.pop, beat=ends.result,
    )  # fmt: skip
