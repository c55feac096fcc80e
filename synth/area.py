"""The area of a core, by part."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path

from ..hdl.design import Design
from ..hdl.progress import Progress, silent
from . import packing, pe_parts
from .subject import Subject, pe_netlist
from .targets import TARGETS, TOP, Area
from .yosys import run_yosys

Areas = dict[str, Area]


def measure_areas(design: Design, target: str = "ecp5") -> Areas:
    """The area of one of each part, and in total."""
    with synthesised(design, target) as folder:
        return read_areas(design, folder, target)


@contextmanager
def synthesised(
    design: Design, target: str, progress: Progress = silent, pe_only: bool = False
) -> Iterator[Path]:
    """A scratch folder that holds `netlist.json` and its statistics."""
    subject = Subject(design, pe_only)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "core.v").write_text(subject.verilog(progress))
        steps = [f"{TARGETS[target].read} core.v"]
        steps += [command.replace(TOP, subject.top) for command in TARGETS[target].commands]
        steps += [f"tee -o stat.json stat -json -top {subject.top}", "write_json netlist.json"]
        run_yosys(steps, folder, progress)
        yield folder


def read_areas(design: Design, folder: Path, target: str, pe_only: bool = False) -> Areas:
    parts = Subject(design, pe_only).statistics(folder / "stat.json")
    return {name: _area(part["num_cells_by_type"], target) for name, part in parts.items()}


def read_pe_parts(design: Design, folder: Path, target: str) -> Areas:
    """They add up to the PE. A stream core has none."""
    if not (mesh := Subject(design).mesh):
        return {}

    def stores(cell: str) -> bool:
        _, ffs, brams = _area({cell: 1}, target)
        return bool(ffs or brams) or cell.startswith(TARGETS[target].lut_rams)

    pe = pe_netlist(folder / "netlist.json")
    parts = pe_parts.cells_by_part(pe, pe_parts.storage_parts(pe, mesh, stores))
    return {part: _area(cells, target) for part, cells in parts.items()}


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
