"""The area of a core in the standard cells of a Liberty file."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..hdl.design import Design
from ..hdl.errors import ConfigError, ToolError
from ..hdl.progress import Progress, silent
from ..hdl.verilog.export import begin_export, to_verilog
from .area import statistics_by_part
from .targets import TOP
from .yosys import READ_VERILOG, run_yosys

_LIBRARY = "cells.lib"  # the user's own name never enters a script


class CellArea(NamedTuple):
    gates: int
    ffs: int
    area: float  # in the library's unit


def cell_areas(design: Design, library: Path, progress: Progress = silent) -> dict[str, CellArea]:
    """Of one of each part, and in total. Memories become flip-flops and gates."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        try:
            shutil.copyfile(library, folder / _LIBRARY)
        except OSError as error:
            raise ConfigError(f"cannot read {library}: {error.strerror or error}") from None
        begin_export(design, progress)
        (folder / "core.v").write_text(to_verilog(design))
        steps = [f"{READ_VERILOG} core.v", f"synth -top {TOP}"]
        steps += [f"tee -o generic.json stat -json -top {TOP}"]
        steps += [f"dfflibmap -liberty {_LIBRARY}", f"abc -liberty {_LIBRARY}", "opt_clean"]
        steps += [f"tee -o stat.json stat -json -liberty {_LIBRARY} -top {TOP}"]
        try:
            run_yosys(steps, folder, progress)
        except ToolError as error:
            raise ConfigError(
                f"Yosys cannot map to {library}, which must be a Liberty file with a flip-flop, a "
                f"buffer, an inverter and two-input gates: {str(error).strip().splitlines()[-1]}"
            ) from None
        generic, mapped = (
            statistics_by_part(design, json.loads((folder / name).read_text()))
            for name in ("generic.json", "stat.json")
        )
    if not mapped["total"].get("area"):
        raise ConfigError(f"the cells of {library} have no area")
    return {part: _cell_area(generic[part], mapped[part]) for part in mapped}


def _cell_area(generic: dict, mapped: dict) -> CellArea:
    ffs = sum(n for kind, n in generic["num_cells_by_type"].items() if "DFF" in kind)
    cells = sum(n for kind, n in mapped["num_cells_by_type"].items() if "meshforest_" not in kind)
    return CellArea(cells - ffs, ffs, round(mapped["area"], 2))
