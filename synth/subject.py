"""What is given to Yosys: a whole core, or one of its PEs alone."""

import json
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..hdl.cores import pe_of
from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..hdl.mesh.config import Config
from ..hdl.mesh.microcode.assembler.program import Program
from ..hdl.progress import Progress, silent
from ..hdl.verilog import export, rewrites
from .targets import TOP

PE = f"{export.DEFAULT_NAME}_pe"


class Subject(NamedTuple):
    design: Design
    pe_only: bool = False

    @property
    def top(self) -> str:
        return PE if self.pe_only else TOP

    @property
    def mesh(self) -> Config | None:
        """A stream core has none, and so no PE."""
        return self.design.config if isinstance(self.design, Program) else None

    def check(self) -> None:
        if self.pe_only and not self.mesh:
            raise ConfigError("--pe-only applies only to a mesh, since a stream core has no PE")

    def verilog(self, progress: Progress = silent) -> str:
        self.check()
        if self.pe_only:
            progress("exporting Verilog", None)
            return _pe_verilog(self.design)
        export.begin_export(self.design, progress)
        return export.to_verilog(self.design)

    def statistics(self, file: Path) -> dict[str, Any]:
        """From Yosys's `stat`: those of one of each part, and in total."""
        stat = json.loads(file.read_text())
        if self.pe_only:
            return {"pe": stat["modules"][f"\\{PE}"]}
        parts = {name: stat["modules"][f"\\meshforest_{name}"] for name in self.design.parts}
        return parts | {"total": stat["design"]}


def pe_netlist(file: Path) -> Any:
    return json.loads(file.read_text())["modules"][PE]


@lru_cache(maxsize=8)
def _pe_verilog(program: Program) -> str:
    """The module that `to_verilog` gives, with no mesh elaborated around it."""
    text = export.from_rtlil([export.convert_part(PE, pe_of(program))])
    return rewrites.add_cuts(text, export.DEFAULT_NAME)
