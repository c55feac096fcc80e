"""The area of a core, by part."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path

from ..hdl.design import Design
from ..hdl.progress import Progress, silent
from ..hdl.verilog.export import begin_export, to_verilog
from . import packing
from .targets import TARGETS, TOP, Area
from .yosys import run_yosys


def measure_areas(design: Design, target: str = "ecp5") -> dict[str, Area]:
    """The area of one of each part, and in total."""
    with synthesised(design, target) as folder:
        return read_areas(design, folder, target)


@contextmanager
def synthesised(design: Design, target: str, progress: Progress = silent) -> Iterator[Path]:
    """A scratch folder that holds `netlist.json` and its statistics."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        begin_export(design, progress)
        (folder / "core.v").write_text(to_verilog(design))
        report = [f"tee -o stat.json stat -json -top {TOP}", "write_json netlist.json"]
        run_yosys(
            [f"{TARGETS[target].read} core.v", *TARGETS[target].commands, *report], folder, progress
        )
        yield folder


def read_areas(design: Design, folder: Path, target: str) -> dict[str, Area]:
    parts = statistics_by_part(design, json.loads((folder / "stat.json").read_text()))
    return {name: _area(part["num_cells_by_type"], target) for name, part in parts.items()}


def statistics_by_part(design: Design, stat: dict) -> dict[str, dict]:
    parts = {name: stat["modules"][f"\\meshforest_{name}"] for name in design.parts}
    return parts | {"total": stat["design"]}


def total_area(folder: Path, target: str) -> Area:
    stat = json.loads((folder / "stat.json").read_text())
    return _area(stat["design"]["num_cells_by_type"], target)


def packed_area(folder: Path, target: str, top: str = TOP) -> Area:
    """With logic cells for LUTs: the sites, and those that flip-flops and carry chains take."""
    modules = json.loads((folder / "netlist.json").read_text())["modules"]
    further = packing.in_hierarchy(modules, top, TARGETS[target].further_cells)
    total = total_area(folder, target)
    return total._replace(luts=total.luts + further)


def shortfall(packed: Area, device: Area) -> str | None:
    """Why it does not fit, by counts alone; only routing shows that a design really does."""
    names = ("logic cells", "flip-flops", "block RAMs")
    for name, needed, held in zip(names, packed, device, strict=True):
        if needed > held:
            return f"needs {needed:,} {name}, and the FPGA has {held:,}"
    return None


def fitting_devices(packed: Area, target: str) -> dict[str, bool]:
    return {name: not shortfall(packed, held) for name, held in TARGETS[target].devices.items()}


def _area(cells: dict[str, int], target: str) -> Area:
    total = Area(0, 0, 0)
    for cell, count in cells.items():
        costs = (cost for name, cost in TARGETS[target].cells.items() if fnmatchcase(cell, name))
        cost = next(costs, Area(0, 0, 0))
        total = Area(*(have + count * each for have, each in zip(total, cost, strict=True)))
    return total
