"""The `synth` command."""

import argparse
from typing import Any

from ...hdl.design import Design
from ...synth.route import DEVICE
from ..synthesis import LIBERTY, Flow, report_of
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
        nargs="+",
        action="extend",
        metavar="FILE",
        help="map to the standard cells of these files, plain or gzipped (default: to --target)",
    )
    add_pe_only_option(parser)
    add_json_option(parser)
    parser.set_defaults(target=None)


def add_pe_only_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pe-only",
        action="store_true",
        help="synthesise one PE alone, which takes seconds at any side (default: the whole core)",
    )


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    flow = Flow(options.target, options.route, options.liberty or [], options.pe_only)
    flow.check()
    design = design_from(options, progress, is_exported=not flow.pe_only)
    report = report_of(design, flow, progress)
    progress.clear()
    if options.json:
        print_json(report)
    else:
        print("\n".join(_as_text(design, report)))


def _as_text(design: Design, report: dict[str, Any]) -> list[str]:
    target, fits = report["target"], report.get("fits", {})
    columns = {"luts": "gates" if target in (LIBERTY, "generic") else "LUT sites"}
    columns |= {"ffs": "flip-flops"}
    columns |= {"area": "area"} if target == LIBERTY else {"brams": "block RAMs"}
    areas = {design.parts[0]: report["pe"]}
    areas |= {f"  {name.replace('_', ' ')}": area for name, area in report["pe_parts"].items()}
    areas |= {name: report[name] for name in (*design.parts[1:], "total") if name in report}
    rows = [[target, *columns.values()]]
    rows += [[name, *(f"{area[n]:,}" for n in columns)] for name, area in areas.items()]
    rows += [["logic cells", f"{report['logic_cells']:,}"]] if fits else []
    lines = [f"{name:16}" + "".join(f" {cell:>11}" for cell in cells) for name, *cells in rows]
    lines += [f"{name:16}{'fits' if fit else 'too small'}" for name, fit in fits.items()]
    if path := report.get("critical_path"):
        lines += [
            f"{'clock':16}{report['fmax_mhz']} MHz on {DEVICE}, speed grade 6",
            f"{'path':16}{path['logic_ns']} ns of logic and {path['routing_ns']} ns of routing",
            f"{'  from':16}{path['start']}",
            f"{'  to':16}{path['end']}",
        ]
    return lines
