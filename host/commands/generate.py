"""Write the Verilog of a core."""

import argparse
from pathlib import Path

from ...hdl.export import to_verilog
from ..files import write_text
from ..progress import ProgressLine
from .options import add_program_options, program_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_program_options(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    text = to_verilog(program_from(options))
    options.output.mkdir(parents=True, exist_ok=True)
    write_text(options.output / "meshforest.v", text)
    print(options.output / "meshforest.v")
