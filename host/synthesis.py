"""A design's area, and if routed its clock, as the keys of `meshforest synth --json`."""

import os
from pathlib import Path
from typing import Any

from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..sim.engine import Progress, silent
from ..synth import route as router
from ..synth.area import fitting_devices, logic_cells, read_areas, synthesised
from ..synth.liberty import cell_areas
from ..synth.targets import TARGETS, Area

LIBERTY = "liberty"
_File = str | os.PathLike[str]


def synthesise(
    program: Design, target: str | None = None, *, route: bool = False, liberty: _File | None = None
) -> dict[str, Any]:
    """For an FPGA family, which is ecp5 by default, or for the cells of a Liberty file."""
    check_options(target, route, liberty)
    return report_of(program, target, route, liberty, silent)


def check_options(target: str | None, route: bool, liberty: _File | None) -> None:
    if target not in (None, *TARGETS):
        raise ConfigError(f"target must be one of {', '.join(TARGETS)}, not {target!r}")
    if liberty and (target or route):
        raise ConfigError("--target and --route are for FPGAs, and do not apply to --liberty")
    if route and target not in (None, "ecp5"):
        raise ConfigError(f"--route works only with --target ecp5, not {target}")
    if route:
        router.check_router()


def report_of(
    design: Design, target: str | None, route: bool, liberty: _File | None, progress: Progress
) -> dict[str, Any]:
    progress("synthesising (Yosys takes a minute more the first time)", None)
    if liberty:
        counts = {
            name: Area(gates, ffs, 0)._asdict() | {"area": area}
            for name, (gates, ffs, area) in cell_areas(design, Path(liberty)).items()
        }
        return {"target": LIBERTY, "fits": {}, **_keyed(design, counts)}
    target = target or "ecp5"
    with synthesised(design, target) as folder:
        parts, cells = read_areas(design, folder, target), logic_cells(folder, target)
        fits = fitting_devices(folder, target)
        report = {"target": target, "fits": fits, "logic_cells": cells}
        report |= _keyed(design, {name: area._asdict() for name, area in parts.items()})
        if not route:
            return report
        if not fits[router.DEVICE]:
            brams = parts["total"].brams
            raise ConfigError(
                f"{cells:,} logic cells and {brams} block RAMs exceed {router.DEVICE}"
            )
        progress("placing and routing (minutes at side 8, more above)", None)
        path = router.route(folder, design)._asdict()
    return report | {"fmax_mhz": path.pop("fmax_mhz"), "critical_path": path}


def _keyed(design: Design, parts: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """A stream core's cell stands where a PE does, and it has no sequencer."""
    sequencer = parts.get("sequencer", dict.fromkeys(parts["total"], 0))
    return {"pe": parts[design.parts[0]], "sequencer": sequencer, "total": parts["total"]}
