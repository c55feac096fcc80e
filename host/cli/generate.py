"""Write a core's Verilog, with a manifest, a FuseSoC core file and a cocotb bench."""

import argparse

from ...hdl.export import DEFAULT_NAME
from ..export.bundle import generate
from .options import add_design_options, add_folder_option, design_from
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    parser.add_argument(
        "--name", default=DEFAULT_NAME, help="prefix of modules and files (default: %(default)s)"
    )
    add_folder_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    design = design_from(options, progress)
    progress("exporting Verilog", None)
    paths = generate(design, options.output, options.name)
    progress.clear()
    for path in paths:
        print(path)
