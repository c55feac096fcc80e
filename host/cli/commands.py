"""Choosing a command, and turning its errors into a message and a status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import metadata
from typing import NoReturn

from ...hdl.errors import ConfigError
from ...sim.engine import SimulationError
from ...synth.yosys import ToolError
from ..errors import InputError, VerificationError
from . import board, cycles, generate, microcode, run, sweep, synth
from .progress import ProgressLine

_COMMANDS = {
    "run": run,
    "cycles": cycles,
    "generate": generate,
    "board": board,
    "synth": synth,
    "sweep": sweep,
    "microcode": microcode,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def dispatch(arguments: Sequence[str] | None, progress: ProgressLine) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # an ASCII terminal has no ×
    try:
        options = make_parser().parse_args(arguments)
        _COMMANDS[options.command].run(options, progress)
        sys.stdout.flush()
    except (InputError, ConfigError) as error:
        progress.notice(f"meshforest: {error}")
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has what it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (SimulationError, VerificationError, ToolError, OSError) as error:
        progress.notice(*f"meshforest: {error}".split("\n"))  # a tool's log has many lines
        return 1
    return 0


def make_parser() -> argparse.ArgumentParser:
    about = metadata.metadata("meshforest")
    parser = _Parser(prog="meshforest", description=about["Summary"], allow_abbrev=False)
    parser.add_argument("--version", action="version", version=about["Version"])
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
    return parser
