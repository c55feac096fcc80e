"""Synthesise a core with Yosys, and report its area and, if routed, its clock."""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...hdl.config import ConfigError
from ...hdl.design import Design
from ...synth import route
from ...synth.area import fitting_devices, logic_cells, read_areas, synthesised
from ...synth.liberty import cell_areas
from ...synth.targets import Area
from .options import (
    add_design_options,
    add_json_option,
    add_target_option,
    design_from,
    path_only,
    print_json,
)
from .progress import ProgressLine

_Report = tuple[dict[str, Any], list[str]]  # as JSON, and as lines of text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    add_target_option(parser)
    parser.add_argument(
        "--route",
        action="store_true",
        help=f"place and route on {route.DEVICE}; ecp5 only (default: area only)",
    )
    parser.add_argument(
        "--liberty",
        type=path_only,
        metavar="FILE",
        help="map to the standard cells of this library (default: to --target)",
    )
    add_json_option(parser)
    parser.set_defaults(target=None)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    if options.liberty and (options.target or options.route):
        raise ConfigError("--target and --route are for FPGAs, and do not apply to --liberty")
    target = options.target or "ecp5"
    if options.route and target != "ecp5":
        raise ConfigError(f"--route works only with --target ecp5, not {target}")
    design = design_from(options, progress)
    if options.route:
        route.check_router()

    progress("synthesising (Yosys takes a minute more the first time)", None)
    if options.liberty:
        report, lines = _in_standard_cells(design, options.liberty)
    else:
        report, lines = _in_fpga(design, target, options.route, progress)
    progress.clear()
    if options.json:
        print_json(report)
    else:
        print("\n".join(lines))


def _in_standard_cells(design: Design, library: Path) -> _Report:
    parts = cell_areas(design, library)
    counts = {
        name: Area(gates, ffs, 0)._asdict() | {"area": area}
        for name, (gates, ffs, area) in parts.items()
    }
    report = {"target": "liberty", "fits": {}, **_keyed(design, counts)}
    return report, _table(["liberty", "gates", "flip-flops", "area"], parts)


def _in_fpga(design: Design, target: str, routes: bool, progress: ProgressLine) -> _Report:
    with synthesised(design, target) as folder:
        parts, cells = read_areas(design, folder, target), logic_cells(folder, target)
        fits = fitting_devices(folder, target)
        if routes and not fits[route.DEVICE]:
            brams = parts["total"].brams
            raise ConfigError(f"{cells:,} logic cells and {brams} block RAMs exceed {route.DEVICE}")
        if routes:
            progress("placing and routing (minutes at side 8, more above)", None)
        timing = route.route(folder, design) if routes else None

    report = {"target": target, "fits": fits, "logic_cells": cells}
    report |= _keyed(design, {name: area._asdict() for name, area in parts.items()})
    logic = "gates" if target == "generic" else "LUT sites"
    lines = _table([target, logic, "flip-flops", "block RAMs"], parts)
    lines += [f"{'logic cells':12}{cells:>12,}"] * bool(fits)
    lines += [f"{name:12}{'fits' if fit else 'too small'}" for name, fit in fits.items()]
    if timing:
        path = timing._asdict()
        report |= {"fmax_mhz": path.pop("fmax_mhz"), "critical_path": path}
        lines += [
            f"{'clock':12}{timing.fmax_mhz} MHz on {route.DEVICE}, speed grade 6",
            f"{'path':12}{timing.logic_ns} ns of logic and {timing.routing_ns} ns of routing",
            f"{'  from':12}{timing.start}",
            f"{'  to':12}{timing.end}",
        ]
    return report, lines


def _keyed(design: Design, parts: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """A stream core's cell stands where a PE does, and it has no sequencer."""
    sequencer = parts.get("sequencer", dict.fromkeys(parts["total"], 0))
    return {"pe": parts[design.parts[0]], "sequencer": sequencer, "total": parts["total"]}


def _table(header: list[str], parts: Mapping[str, Sequence[float]]) -> list[str]:
    rows = [header, *([name, *(f"{count:,}" for count in part)] for name, part in parts.items())]
    return [f"{name:12}" + "".join(f" {cell:>11}" for cell in cells) for name, *cells in rows]
