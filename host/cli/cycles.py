"""The `cycles` command."""

import argparse
from typing import Any

from ..cores import kind_of
from .options import add_design_options, add_json_option, design_from, print_json
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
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
    else:
        print("\n".join(kind_of(design).describe_cycles(design, report)))
