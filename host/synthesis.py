"""A design's area, and if routed its clock, as the keys of `meshforest synth --json`."""

from pathlib import Path
from typing import Any

from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..hdl.progress import Progress, silent
from ..synth import route as router
from ..synth.area import fitting_devices, packed_area, read_areas, shortfall, synthesised
from ..synth.liberty import cell_areas
from ..synth.targets import TARGETS, Area
from .files import File

LIBERTY = "liberty"


def synthesise(
    program: Design, target: str | None = None, *, route: bool = False, liberty: File | None = None
) -> dict[str, Any]:
    """For an FPGA family, which is ecp5 by default, or for the cells of a Liberty file."""
    check_options(target, route, liberty)
    return report_of(program, target, route, liberty, silent)


def check_options(target: str | None, route: bool, liberty: File | None) -> None:
    if target not in (None, *TARGETS):
        raise ConfigError(f"target must be one of {', '.join(TARGETS)}, not {target!r}")
    if liberty and (target or route):
        raise ConfigError("--target and --route are for FPGAs, and do not apply to --liberty")
    if route and target not in (None, "ecp5"):
        raise ConfigError(f"--route works only with --target ecp5, not {target}")
    if route:
        router.check_router()


def report_of(
    design: Design, target: str | None, route: bool, liberty: File | None, progress: Progress
) -> dict[str, Any]:
    if liberty:
        counts = {
            name: Area(gates, ffs, 0)._asdict() | {"area": area}
            for name, (gates, ffs, area) in cell_areas(design, Path(liberty), progress).items()
        }
        return {"target": LIBERTY, "fits": {}, **_keyed(design, counts)}
    target = target or "ecp5"
    with synthesised(design, target, progress) as folder:
        parts, packed = read_areas(design, folder, target), packed_area(folder, target)
        fits = fitting_devices(packed, target)
        report = {"target": target, "fits": fits, "logic_cells": packed.luts}
        report |= _keyed(design, {name: area._asdict() for name, area in parts.items()})
        if not route:
            return report
        if excess := shortfall(packed, TARGETS[target].devices[router.DEVICE]):
            raise ConfigError(f"this does not fit an {router.DEVICE}: it {excess}")
        path = router.route(folder, progress)._asdict()
    return report | {"fmax_mhz": path.pop("fmax_mhz"), "critical_path": path}


def _keyed(design: Design, parts: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """A stream core's cell stands where a PE does, and it has no sequencer."""
    sequencer = parts.get("sequencer", dict.fromkeys(parts["total"], 0))
    return {"pe": parts[design.parts[0]], "sequencer": sequencer, "total": parts["total"]}
