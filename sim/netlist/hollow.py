"""The exported Verilog with one cell in place of the PEs, so that its size hardly grows."""

from functools import lru_cache
from typing import Any

from amaranth import Instance, Module, Signal, Value

from ...hdl.mesh.grid import Mesh
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.parts import Factory, SharedParts
from ...hdl.verilog.export import DEFAULT_NAME, convert

ARRAY = "pe_array"
CORE, PE = f"{DEFAULT_NAME}_core", f"{DEFAULT_NAME}_pe"


@lru_cache(maxsize=8)
def hollow_verilog(program: Program) -> str:
    """Every module is as `to_verilog` gives it, except that the mesh holds an `ARRAY`."""
    return convert(program, DEFAULT_NAME, _HollowParts(program))


class _HollowMesh(Mesh):
    def elaborate(self, platform: object) -> Module:
        m, token = Module(), Signal()
        m.submodules.pes = Instance(
            ARRAY,
            i_control=self._place_sequencer(m, (0,) * self._program.config.dims, token),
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
