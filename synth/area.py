"""Area of a core, by part."""

import json
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..hdl.export import to_verilog
from ..hdl.microcode.program import Program
from .yosys import run_yosys

TARGETS = ("ecp5",)
_LUT_SITES = {"LUT4": 1, "CCU2C": 2, "TRELLIS_DPR16X4": 6}


class Area(NamedTuple):
    luts: int
    ffs: int
    brams: int


def synthesise(program: Program) -> dict[str, Area]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "core.v").write_text(to_verilog(program))
        commands = [
            "read_verilog core.v",
            "synth_ecp5 -top meshforest_core -noflatten -nowidelut -run :map_luts",
            "abc -lut 4",
            "synth_ecp5 -run map_cells:",
            "tee -o stat.json stat -json -top meshforest_core",
        ]
        run_yosys(commands, folder)
        stat = json.loads((folder / "stat.json").read_text())
    parts = {name: stat["modules"][f"\\meshforest_{name}"] for name in ("pe", "sequencer")}
    parts["total"] = stat["design"]
    return {name: _area(part["num_cells_by_type"]) for name, part in parts.items()}


def _area(cells: dict[str, int]) -> Area:
    luts = sum(cells.get(cell, 0) * sites for cell, sites in _LUT_SITES.items())
    return Area(luts, cells.get("TRELLIS_FF", 0), cells.get("DP16KD", 0))
