"""A design's area, and if routed its clock, as the keys of `meshforest synth --json`."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeGuard

from ..hdl.arguments import text, truth, wrong_kind
from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..hdl.progress import Progress, silent
from ..synth import route as router
from ..synth.area import (
    fitting_devices,
    packed_area,
    read_areas,
    read_pe_parts,
    shortfall,
    synthesised,
)
from ..synth.liberty import CellArea, cell_areas
from ..synth.targets import DEFAULT_TARGET, TARGETS, Area
from .cores import as_design
from .files import File

LIBERTY = "liberty"


class Flow(NamedTuple):
    target: str | None
    route: bool
    liberty: list[Path]
    pe_only: bool

    def check(self) -> None:
        if self.target not in (None, *TARGETS):
            raise ConfigError(f"target must be one of {', '.join(TARGETS)}, not {self.target!r}")
        if self.liberty and (self.target or self.route):
            raise ConfigError("--target and --route are for FPGAs, and do not apply to --liberty")
        if self.route and self.target not in (None, "ecp5"):
            raise ConfigError(f"--route works only with --target ecp5, not {self.target}")
        if self.route and self.pe_only:
            raise ConfigError("--route needs the whole core, and does not apply to --pe-only")
        if self.route:
            router.check_router()


def synthesise(
    program: Design,
    target: str | None = None,
    *,
    route: bool = False,
    liberty: File | Iterable[File] | None = None,
    pe_only: bool = False,
) -> dict[str, Any]:
    """For an FPGA family, which is ecp5 by default, or for the cells of Liberty files."""
    design, target = as_design(program), None if target is None else text("target", target)
    flow = Flow(target, truth("route", route), _paths(liberty), truth("pe_only", pe_only))
    flow.check()
    return report_of(design, flow, silent)


def _paths(liberty: File | Iterable[File] | None) -> list[Path]:
    if liberty is None or (isinstance(liberty, str) and not liberty):
        return []
    files = list(liberty) if isinstance(liberty, Iterable) and not _is_path(liberty) else [liberty]
    # An empty list, as from a pattern that matches nothing, must not give an FPGA's area.
    if not files or not all(map(_is_path, files)):
        raise wrong_kind("liberty", "a path, or a list of one or more", liberty)
    return [Path(file) for file in files if _is_path(file)]


def _is_path(given: object) -> TypeGuard[File]:
    return isinstance(given, str | os.PathLike)


def report_of(design: Design, flow: Flow, progress: Progress) -> dict[str, Any]:
    if flow.liberty:
        areas = cell_areas(design, flow.liberty, progress, flow.pe_only)
        fits = {} if flow.pe_only else {"fits": {}}
        return {"target": LIBERTY, **fits, **_keyed(design, *areas)}
    target = flow.target or DEFAULT_TARGET
    with synthesised(design, target, progress, flow.pe_only) as folder:
        parts = read_areas(design, folder, target, flow.pe_only)
        areas = _keyed(design, parts, read_pe_parts(design, folder, target))
        if flow.pe_only:
            return {"target": target, **areas}
        packed = packed_area(folder, target)
        fits = fitting_devices(packed, target)
        report = {"target": target, "fits": fits, "logic_cells": packed.luts, **areas}
        if not flow.route:
            return report
        if excess := shortfall(packed, TARGETS[target].devices[router.DEVICE]):
            raise ConfigError(f"this does not fit an {router.DEVICE}: it {excess}")
        path = router.route(folder, progress)._asdict()
    return report | {"fmax_mhz": path.pop("fmax_mhz"), "critical_path": path}


def _keyed(
    design: Design, parts: Mapping[str, Area | CellArea], pe_parts: Mapping[str, Area | CellArea]
) -> dict[str, Any]:
    """A stream core's cell stands where a PE does, and it has no sequencer."""
    counts = {name: area._asdict() for name, area in parts.items()}
    keys = {"pe": counts[design.parts[0]]}
    if total := counts.get("total"):
        keys |= {"sequencer": counts.get("sequencer", dict.fromkeys(total, 0)), "total": total}
    return keys | {"pe_parts": {name: area._asdict() for name, area in pe_parts.items()}}
