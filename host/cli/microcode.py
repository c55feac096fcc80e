"""Print a program's annotated microcode."""

import argparse

from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.stream.config import STREAM
from ..errors import InputError
from .options import add_design_options, design_from
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    if options.algorithm == STREAM:
        raise InputError("the stream core is wired, and has no microcode")
    program = design_from(options, progress)
    assert isinstance(program, Program)
    if options.registers:
        program.check_fit()
    text = program.listing()
    progress.clear()
    print(text)
