"""The area of a core, by part."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path

from ..hdl.design import Design
from ..hdl.verilog.export import to_verilog
from . import packing
from .targets import TARGETS, TOP, Area
from .yosys import READ_VERILOG, run_yosys


def synthesise(design: Design, target: str = "ecp5") -> dict[str, Area]:
    """The area of one of each part, and in total."""
    with synthesised(design, target) as folder:
        return read_areas(design, folder, target)


@contextmanager
def synthesised(design: Design, target: str) -> Iterator[Path]:
    """A scratch folder that holds `netlist.json` and its statistics."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "core.v").write_text(to_verilog(design))
        report = [f"tee -o stat.json stat -json -top {TOP}", "write_json netlist.json"]
        run_yosys([f"{READ_VERILOG} core.v", *TARGETS[target].commands, *report], folder)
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


def logic_cells(folder: Path, target: str, top: str = TOP) -> int:
    """The LUT sites, and the cells that flip-flops and carry chains take besides."""
    modules = json.loads((folder / "netlist.json").read_text())["modules"]
    further = packing.in_hierarchy(modules, top, TARGETS[target].further_cells)
    return total_area(folder, target).luts + further


def fitting_devices(folder: Path, target: str) -> dict[str, bool]:
    """By counts alone; only routing shows that a design really fits."""
    total = total_area(folder, target)._replace(luts=logic_cells(folder, target))
    return {
        device: all(needed <= held for needed, held in zip(total, capacity, strict=True))
        for device, capacity in TARGETS[target].devices.items()
    }


def _area(cells: dict[str, int], target: str) -> Area:
    total = Area(0, 0, 0)
    for cell, count in cells.items():
        costs = (cost for name, cost in TARGETS[target].cells.items() if fnmatchcase(cell, name))
        cost = next(costs, Area(0, 0, 0))
        total = Area(*(have + count * each for have, each in zip(total, cost, strict=True)))
    return total
