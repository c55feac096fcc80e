"""Choosing a command, and turning its errors into a message and a status.

Only the chosen command's module is imported, and so only what that command needs.
"""

import argparse
import io
import os
import re
import sys
from collections.abc import Container, Sequence
from difflib import get_close_matches
from importlib import import_module, metadata
from itertools import takewhile
from types import ModuleType
from typing import Any, NoReturn

from ...hdl.errors import ConfigError, SimulationError, ToolError
from ..errors import InputError, VerificationError
from .progress import ProgressLine

COMMANDS = {
    "run": "Find a graph's minimum spanning forest and components, on a core.",
    "cycles": "Count a core's worst-case cycles without running it.",
    "generate": "Write a core's Verilog, with a manifest, a FuseSoC core file and a cocotb bench.",
    "board": "Build a bitstream that serves a core on a board's serial port, or simulate it.",
    "synth": "Synthesise a core with Yosys, and report its area and, if routed, its clock.",
    "sweep": "Synthesise many configs, and tabulate and plot area against cycles.",
    "microcode": "Print a program's annotated microcode.",
}
_FLAG = re.compile(r"--?[^\W\d]\S*")  # and not a negative number, a dash, or text with a space


class _Parser(argparse.ArgumentParser):
    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        """An unknown flag is named first, since its value may pass for another argument."""
        is_command = self._subparsers is None
        for word in takewhile(lambda word: word != "--" and (is_command or word[:1] == "-"), args):
            flag = word.partition("=")[0] if word.startswith("--") else word
            if _FLAG.fullmatch(word) and not {flag, word[:2]} & self._option_string_actions.keys():
                alike = get_close_matches(flag, self._option_string_actions, 1, 0.8)
                hint = "".join(f"; did you mean {other}?" for other in alike)
                self.error(f"{self.prog.split()[-1]} has no flag {flag}{hint}")
        return super().parse_known_args(args, namespace)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def dispatch(arguments: Sequence[str] | None, progress: ProgressLine) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # an ASCII terminal has no ×
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        chosen = [word for word in arguments if word in COMMANDS][:1]
        options = make_parser(chosen).parse_args(arguments)
        _module(options.command).run(options, progress)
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


def make_parser(with_flags: Container[str] = COMMANDS) -> argparse.ArgumentParser:
    about = metadata.metadata("meshforest")
    parser = _Parser(prog="meshforest", description=about["Summary"], allow_abbrev=False)
    parser.add_argument("--version", action="version", version=about["Version"])
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in with_flags:
            _module(name).add_arguments(command)
    return parser


def _module(command: str) -> ModuleType:
    return import_module(f".{command}", __package__)
