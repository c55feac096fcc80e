"""Synthesise a core with Yosys and report its area."""

import argparse

from ...synth.area import TARGETS, synthesise
from ..progress import ProgressLine
from .options import add_json_option, add_program_options, print_json, program_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    parser.add_argument("--target", choices=TARGETS, default="ecp5")
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    program = program_from(options)
    progress("synthesising (Yosys takes a minute more the first time)", None)
    parts = synthesise(program)
    progress.clear()
    if options.json:
        print_json({name: area._asdict() for name, area in parts.items()})
        return
    print(f"{'':12}{'LUT sites':>12}{'flip-flops':>12}{'block RAMs':>12}")
    for name, area in parts.items():
        print(f"{name:12}" + "".join(f"{count:>12,}" for count in area))
