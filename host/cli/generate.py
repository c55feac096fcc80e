"""The `generate` command."""

import argparse

from ...hdl.verilog.export import DEFAULT_NAME
from ..export.bundle import ROMS, write_bundle
from .options import add_design_options, add_folder_option, design_from
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    parser.add_argument(
        "--name", default=DEFAULT_NAME, help="prefix of modules and files (default: %(default)s)"
    )
    parser.add_argument(
        "--dma",
        action="store_true",
        help="pad the streams to powers of two, add tkeep, and put the error code in tdata "
        "(default: narrow streams)",
    )
    parser.add_argument(
        "--rom",
        choices=ROMS,
        default="memory",
        help="write the microcode as a memory with initial values, or as logic that needs none "
        "(default: memory)",
    )
    add_folder_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    design = design_from(options, progress)
    how = options.output, options.name, options.dma, options.rom
    paths, notices = write_bundle(design, *how, progress)
    progress.clear()
    for notice in notices:
        progress.notice(notice)
    for path in paths:
        print(path)
