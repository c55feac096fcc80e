"""The `microcode` command."""

import argparse

from ..cores import kind_for
from ..cores.mesh import as_program
from .options import add_design_options, design_from
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    kind_for(options.algorithm).check_microcode("this command")
    program = as_program(design_from(options, progress, is_exported=False))
    if options.registers:
        program.check_fit()
    text = program.listing()
    progress.clear()
    print(text)
