"""The area of a core in the standard cells of a Liberty library."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..hdl.design import Design
from ..hdl.errors import ConfigError, ToolError
from ..hdl.mesh.config import Config
from ..hdl.progress import Progress, silent
from .liberty_files import Cell, read_library
from .pe_parts import cells_by_part, storage_parts
from .subject import PE, Subject, pe_netlist
from .yosys import READ_VERILOG, run_yosys

_LIBRARY = "cells.lib"  # the user's own name never enters a script
_NEEDS = "a Liberty library with a flip-flop, a buffer, an inverter and two-input gates"


class CellArea(NamedTuple):
    luts: int  # the gates, under the name that they have for an FPGA
    ffs: int
    brams: int
    area: float  # in the library's unit


CellAreas = dict[str, CellArea]


def cell_areas(
    design: Design, files: Sequence[Path], progress: Progress = silent, pe_only: bool = False
) -> tuple[CellAreas, CellAreas]:
    """Of one of each part with the total, and of the PE's parts. Memories become flip-flops."""
    progress("reading the library", None)
    subject, (text, cells) = Subject(design, pe_only), read_library(files)
    unfit = f"Yosys cannot map to {', '.join(map(str, files))}, which must be {_NEEDS}"
    if not any(cell.is_flip_flop for cell in cells.values()):
        raise ConfigError(f"{unfit}: no cell is a flip-flop")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / _LIBRARY).write_bytes(text)
        (folder / "core.v").write_text(subject.verilog(progress))
        try:
            run_yosys(_script(subject), folder, progress)
        except ToolError as error:
            raise ConfigError(f"{unfit}: {_cause(error)}") from None
        stats = subject.statistics(folder / "stat.json")
        parts = {name: _cell_area(stat["num_cells_by_type"], cells) for name, stat in stats.items()}
        return parts, _pe_parts(folder, subject.mesh, cells) if subject.mesh else {}


def _script(subject: Subject) -> list[str]:
    steps = [f"{READ_VERILOG} core.v", f"synth -top {subject.top}", "design -save generic"]
    steps += [f"dfflibmap -liberty {_LIBRARY}", f"abc -liberty {_LIBRARY}", "opt_clean"]
    steps += [f"tee -o stat.json stat -json -top {subject.top}"]
    if subject.mesh:
        # Last, since writing a netlist sorts it, and the mapping depends on the order.
        steps += [f"json -o mapped.json {PE}", "design -load generic", f"json -o generic.json {PE}"]
    return steps


def _cause(error: ToolError) -> str:
    last = str(error).strip().splitlines()[-1].removeprefix("ERROR: ")
    return "ABC found too few gates there, or could not read them" if "ABC" in last else last


def _pe_parts(folder: Path, mesh: Config, cells: Mapping[str, Cell]) -> CellAreas:
    """A flip-flop keeps its name when it is mapped. Its output may not, if it is inverted."""

    def outputs(cell: Any) -> frozenset[str]:
        return cells[cell["type"]].outputs

    storage = storage_parts(pe_netlist(folder / "generic.json"), mesh, lambda kind: "DFF" in kind)
    parts = cells_by_part(pe_netlist(folder / "mapped.json"), storage, outputs)
    return {part: _cell_area(counts, cells) for part, counts in parts.items()}


def _cell_area(counts: Mapping[str, int], cells: Mapping[str, Cell]) -> CellArea:
    used = {name: n for name, n in counts.items() if name in cells or "meshforest_" not in name}
    for name in used:
        if name not in cells:
            raise ConfigError(f"the library has no cell that Yosys can use for its {name}")
        if not cells[name].area:
            raise ConfigError(
                f"cell {name} of {cells[name].file} has no area, and the core uses it; "
                "give it an area above 0, or mark it `dont_use : true`"
            )
    ffs = sum(n for name, n in used.items() if cells[name].is_flip_flop)
    area = sum(n * cells[name].area for name, n in used.items())
    return CellArea(sum(used.values()) - ffs, ffs, 0, round(area, 2))
