"""The `cycles` command."""

import argparse
from typing import Any

from ..cores import kind_for, kind_of
from ..cores.mesh import as_program
from .options import add_design_options, add_json_option, design_from, print_json
from .progress import ProgressLine
from .tables import by_phase

_TABLES = {
    "routines": "the cycles of each phase by kind of work",
    "activity": "the hops, reads and writes of each phase",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    for name, meaning in _TABLES.items():
        parser.add_argument(
            f"--{name}", action="store_true", help=f"also print {meaning} (default: only in --json)"
        )
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    for name in (name for name in _TABLES if getattr(options, name)):
        kind_for(options.algorithm).check_microcode(f"--{name}")
    design = design_from(options, progress, is_exported=False)
    report: dict[str, Any] = {
        "algorithm": design.name,
        "method": design.method,
        "side": design.shape[0],
        "dims": len(design.shape),
        "worst_case": sum(design.phases.values()),
        "phases": design.phases,
    }
    report |= kind_of(design).counts(design, progress.notice)
    progress.clear()
    if options.json:
        print_json(report)
        return
    lines = kind_of(design).describe_cycles(design, report)
    if options.routines:
        lines += [_TABLES["routines"], *by_phase(as_program(design).routines_by_phase, shares=True)]
    if options.activity:
        lines += [_TABLES["activity"], *by_phase(report["activity"])]
    print("\n".join(lines))
