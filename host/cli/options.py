"""Options that several commands share."""

import argparse
import json
from pathlib import Path
from typing import Any

from ...hdl.design import Design
from ...hdl.progress import Progress, silent
from ...synth.targets import TARGETS
from ..cores import FOREST_ALGORITHMS, OPTIONS, design_of, request_from
from ..cores.mesh import SORT
from ..cores.options import Option
from . import program_file

DASH = "-"  # in place of a file: standard input or output


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"must be a positive whole number, not {text!r}")
    return int(text)


def path_only(text: str) -> Path:
    if text == DASH:
        raise argparse.ArgumentTypeError("this cannot go to standard output; give a path")
    return Path(text)


def add_number(parser: argparse.ArgumentParser, flag: str, meaning: str, default: int = 0) -> None:
    parser.add_argument(flag, type=positive, default=default, metavar="N", help=meaning)


def help_for(option: Option, default: object = None) -> str:
    default = str(default or option.default or option.unset)
    return f"{option.meaning} ({'' if default.startswith('required') else 'default: '}{default})"


def add_run_options(parser: argparse.ArgumentParser) -> None:
    """What describes a core where there is a graph to go by."""
    _add_algorithm(parser, FOREST_ALGORITHMS)
    for option in OPTIONS.values():
        if option.is_for_runs:
            _add_option(parser, option, option.with_graph)


def add_design_options(parser: argparse.ArgumentParser, is_board: bool = False) -> None:
    """Everything that describes a core."""
    _add_algorithm(parser, (*FOREST_ALGORITHMS, SORT))
    for option in OPTIONS.values():
        _add_option(parser, option, option.on_board * is_board)


def _add_algorithm(parser: argparse.ArgumentParser, algorithms: tuple[str, ...]) -> None:
    program_file.add_program_option(parser)
    parser.add_argument(
        "--algorithm",
        choices=algorithms,
        default="auto",
        help="what the PEs run, or stream for the stream core "
        "(default: auto, the mesh's forest algorithm with the lowest worst case)",
    )


def _add_option(parser: argparse.ArgumentParser, option: Option, default: str) -> None:
    meaning = help_for(option, default)
    if option.choices:
        parser.add_argument(option.flag, choices=option.choices, help=meaning)
    elif option.unset is True:
        parser.add_argument(option.flag, dest=option.name, action="store_false", help=meaning)
    else:
        add_number(parser, option.flag, meaning, option.unset)


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object (default: text)")


def add_target_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--target",
        choices=TARGETS,
        default="ecp5",
        help="the FPGA family, or plain gates (default: ecp5)",
    )


def add_folder_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=path_only,
        required=True,
        metavar="DIR",
        help="the folder to write into (required)",
    )


def design_from(
    options: argparse.Namespace, progress: Progress = silent, is_exported: bool = True
) -> Design:
    if options.program:
        program_file.refuse_others(options)
        return program_file.load(options)["program"]
    return design_of(request_from(vars(options)), progress, is_exported)


def print_json(value: dict[str, Any]) -> None:
    print(json.dumps(value))
