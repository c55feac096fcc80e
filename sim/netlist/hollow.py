"""The exported Verilog with one cell in place of the PEs, so that its size hardly grows."""

import tempfile
from pathlib import Path
from typing import Any

from amaranth import Instance, Module, Signal, Value

from ...hdl.mesh.grid import Mesh
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.parts import Factory, SharedParts
from ...hdl.progress import Progress, silent
from ...hdl.verilog.export import DEFAULT_NAME, convert
from ...synth.yosys import run_yosys, yosys_version
from ..cache import cached_verilog

_EXPORTING = "exporting Verilog"
ARRAY = "pe_array"
CORE, PE = f"{DEFAULT_NAME}_core", f"{DEFAULT_NAME}_pe"


def hollow_verilog(program: Program, progress: Progress = silent) -> str:
    """Every module is as `to_verilog` gives it, except that the mesh holds an `ARRAY`.

    The Yosys that will read it also writes it, so that a first run need not compile a second one.
    """

    def write(script: list[str]) -> str:
        with tempfile.TemporaryDirectory() as scratch:
            run_yosys([*script, "write_verilog core.v"], Path(scratch), progress, _EXPORTING)
            return Path(scratch, "core.v").read_text("utf-8")

    def export() -> str:
        progress(_EXPORTING, None)
        return convert(program, DEFAULT_NAME, _HollowParts(program), write=write)

    return cached_verilog(program, [yosys_version(), Path(__file__).read_text("utf-8")], export)


class _HollowMesh(Mesh):
    def elaborate(self, platform: object) -> Module:
        m, token = Module(), Signal()
        first = (0,) * self._program.config.dims
        m.submodules.pes = Instance(
            ARRAY,
            i_control=self._place_relay(m, first, self._place_sequencer(m, first, token)),
            i_face_in=Value.cast(self.face_in),
            o_face_out=Value.cast(self.face_out),
            o_token=token,
        )
        assert isinstance(self._parts, SharedParts)
        self._parts.modules[PE] = self._make_pe()
        return m


class _HollowParts(SharedParts):
    def __init__(self, program: Program) -> None:
        super().__init__(DEFAULT_NAME)
        self._mesh = _HollowMesh(program, self)

    def place(self, m: Module, name: str, kind: str, make: Factory, **ports: Any) -> None:
        super().place(m, name, kind, (lambda: self._mesh) if kind == "mesh" else make, **ports)
