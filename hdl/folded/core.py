"""The folded mesh between its two faces."""

from amaranth import Module, Mux, Signal, Value

from ..mesh.ends import Ends
from ..mesh.microcode.assembler.program import Program
from ..parts import Parts
from .control import RUN_LATENCY
from .faces import InputFace, OutputFace
from .grid import FoldedMesh, face_layout
from .pace import FETCH_CYCLES
from .patches import Patches

# From a restart until the mesh waits: a register, a fetch, a call, and the way to the PEs.
START_CYCLES = 1 + 2 * FETCH_CYCLES + RUN_LATENCY


def place_folded_mesh(m: Module, program: Program, parts: Parts, ends: Ends, phase: Value) -> None:
    face_in = Signal(face_layout(program))
    face_out = Signal(face_layout(program))
    takes = Signal(Patches(program.config).columns)
    gives = Signal.like(takes)
    next_phase = Signal.like(phase)
    parts.place(
        m, "input_face", "input_face", lambda: InputFace(program),
        beat=ends.beat, pad=ends.intake.pad, push=ends.intake.push, takes=takes, words=face_in,
    )  # fmt: skip
    parts.place(
        m, "mesh", "mesh", lambda: FoldedMesh(program, parts),
        restart=ends.restart, resume=ends.resume, face_in=face_in, face_out=face_out,
        takes=takes, gives=gives, notice=ends.notice, phase=next_phase,
    )  # fmt: skip
    parts.place(
        m, "output_face", "output_face", lambda: OutputFace(program),
        words=face_out, gives=gives, offered=ends.outlet.has_record, ready=ends.outlet.ready,
        beat=ends.result,
    )  # fmt: skip

    # Nothing between the sequencer and the PEs is reset, so no packet begins until it has drained.
    age = Signal(range(START_CYCLES + 1))
    has_started = Signal()
    is_due = age == START_CYCLES - 2
    m.d.sync += [ends.begin.eq(is_due), phase.eq(Mux(has_started, next_phase, 0))]
    with m.If(~has_started):
        m.d.sync += [age.eq(age + 1), has_started.eq(is_due)]
    with m.If(ends.restarting):
        m.d.sync += [age.eq(0), has_started.eq(0), ends.begin.eq(0)]
