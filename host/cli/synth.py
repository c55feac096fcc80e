"""Synthesise a core with Yosys, and report its area and, if routed, its clock."""

import argparse
from typing import Any

from ...hdl.config import ConfigError
from ...synth import route
from ...synth.area import fitting_devices, read_areas, synthesised
from ...synth.targets import Area
from .options import (
    add_design_options,
    add_json_option,
    add_target_option,
    design_from,
    print_json,
)
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    add_target_option(parser)
    parser.add_argument(
        "--route",
        action="store_true",
        help=f"place and route on {route.DEVICE}; ecp5 only (default: area only)",
    )
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    target = options.target
    if options.route and target != "ecp5":
        raise ConfigError(f"--route works only with --target ecp5, not {target}")
    design = design_from(options, progress)
    if options.route:
        route.check_router()

    progress("synthesising (Yosys takes a minute more the first time)", None)
    with synthesised(design, target) as folder:
        parts = read_areas(design, folder, target)
        fits = fitting_devices(parts["total"], target)
        report: dict[str, Any] = {"target": target, "fits": fits}
        # A stream core's cell stands where a PE does, and it has no sequencer.
        keyed = {"pe": parts[design.parts[0]], "sequencer": parts.get("sequencer", Area(0, 0, 0))}
        report |= {name: area._asdict() for name, area in keyed.items()}
        report["total"] = parts["total"]._asdict()
        if options.route:
            if not fits[route.DEVICE]:
                luts, _, brams = parts["total"]
                raise ConfigError(f"{luts:,} LUTs and {brams} block RAMs exceed {route.DEVICE}")
            progress("placing and routing (minutes at side 8, more above)", None)
            path = route.route(folder, design)._asdict()
            report |= {"fmax_mhz": path.pop("fmax_mhz"), "critical_path": path}
    progress.clear()
    if options.json:
        print_json(report)
    else:
        print("\n".join(_table(report, parts)))


def _table(report: dict[str, Any], parts: dict[str, Area]) -> list[str]:
    logic = "gates" if report["target"] == "generic" else "LUT sites"
    lines = [f"{report['target']:12}{logic:>12}{'flip-flops':>12}{'block RAMs':>12}"]
    for part, area in parts.items():
        lines.append(f"{part:12}" + "".join(f"{count:>12,}" for count in area))
    lines += [
        f"{name:12}{'fits' if fits else 'too small'}" for name, fits in report["fits"].items()
    ]
    if path := report.get("critical_path"):
        lines += [
            f"{'clock':12}{report['fmax_mhz']} MHz on {route.DEVICE}, speed grade 6",
            f"{'path':12}{path['logic_ns']} ns of logic and {path['routing_ns']} ns of routing",
            f"{'  from':12}{path['start']}",
            f"{'  to':12}{path['end']}",
        ]
    return lines
