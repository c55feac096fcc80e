"""The `synth` command."""

import argparse
from typing import Any

from ...hdl.design import Design
from ...synth.route import DEVICE
from ..synthesis import LIBERTY, check_options, report_of
from .options import (
    add_design_options,
    add_json_option,
    add_target_option,
    design_from,
    path_only,
    print_json,
)
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    add_target_option(parser)
    parser.add_argument(
        "--route",
        action="store_true",
        help=f"place and route on {DEVICE}; ecp5 only (default: area only)",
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
    how = options.target, options.route, options.liberty
    check_options(*how)
    design = design_from(options, progress)
    report = report_of(design, *how, progress)
    progress.clear()
    if options.json:
        print_json(report)
    else:
        print("\n".join(_as_text(design, report)))


def _as_text(design: Design, report: dict[str, Any]) -> list[str]:
    columns = {"luts": "LUT sites" if report["fits"] else "gates", "ffs": "flip-flops"}
    columns |= {"area": "area"} if report["target"] == LIBERTY else {"brams": "block RAMs"}
    parts = dict(zip(design.parts, ("pe", "sequencer"), strict=False)) | {"total": "total"}
    rows = [[report["target"], *columns.values()]]
    rows += [[name, *(f"{report[key][n]:,}" for n in columns)] for name, key in parts.items()]
    rows += [["logic cells", f"{report['logic_cells']:,}"]] if report["fits"] else []
    lines = [f"{name:12}" + "".join(f" {cell:>11}" for cell in cells) for name, *cells in rows]
    lines += [f"{name:12}{'fits' if fit else 'too small'}" for name, fit in report["fits"].items()]
    if path := report.get("critical_path"):
        lines += [
            f"{'clock':12}{report['fmax_mhz']} MHz on {DEVICE}, speed grade 6",
            f"{'path':12}{path['logic_ns']} ns of logic and {path['routing_ns']} ns of routing",
            f"{'  from':12}{path['start']}",
            f"{'  to':12}{path['end']}",
        ]
    return lines
