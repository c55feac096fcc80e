"""Options that several commands share."""

import argparse
import json
from pathlib import Path
from typing import Any

from ...hdl.design import Design
from ...hdl.mesh.config import Config
from ...hdl.mesh.microcode.algorithms.programs import ORDERS, forest_program, sort_program
from ...hdl.stream import config as stream
from ...sim.engine import Progress, silent
from ...synth.targets import TARGETS
from ..errors import InputError
from ..solving.machines import ASSEMBLING
from ..solving.planning import FOREST_ALGORITHMS, check_applies
from . import program_file

STREAM = "-"  # in place of a file: standard input or output


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"must be a positive whole number, not {text!r}")
    return int(text)


def path_only(text: str) -> Path:
    if text == STREAM:
        raise argparse.ArgumentTypeError("this cannot go to standard output; give a path")
    return Path(text)


def add_number(parser: argparse.ArgumentParser, flag: str, meaning: str, default: int = 0) -> None:
    parser.add_argument(flag, type=positive, default=default, metavar="N", help=meaning)


def add_mesh_options(parser: argparse.ArgumentParser, algorithms: tuple[str, ...]) -> None:
    add_number(parser, "--dims", "axes of the mesh (default: 2)", 2)
    add_number(parser, "--tile", "side of the block that shares a sequencer (default: the mesh)")
    add_number(
        parser, "--link-words", "words that cross a link together: 1, 2 or 4 (default: 1)", 1
    )
    add_number(
        parser, "--beat-edges", "edges in a stream beat: 1, 2, 4, up to a face (default: 1)", 1
    )
    parser.add_argument(
        "--algorithm",
        choices=algorithms,
        default="auto",
        help="what the PEs run, or stream for the wired array "
        "(default: auto, the mesh's forest algorithm with the lowest worst case)",
    )
    add_number(
        parser,
        "--base-side",
        "side of the blocks that stout and hybrid give the pipeline "
        "(default: chosen by counted cycles)",
    )
    parser.add_argument(
        "--no-early-exit",
        dest="early_exit",
        action="store_false",
        help="take the worst-case cycle count on every input (default: stop when done)",
    )


def add_design_options(
    parser: argparse.ArgumentParser, max_edges: int = stream.DEFAULT_MAX_EDGES
) -> None:
    """Everything that describes a core, for the commands that have no graph to go by."""
    program_file.add_program_option(parser)
    add_number(parser, "--side", "PEs on an axis (required for a mesh with no --program)")
    add_mesh_options(parser, (*FOREST_ALGORITHMS, "sort"))
    parser.add_argument(
        "--order", choices=ORDERS, help="the curve of --algorithm sort (default: z)"
    )
    add_number(parser, "--word-bits", "word width (default: 16, or what the side needs)")
    add_number(parser, "--registers", "words in a register file (default: what is needed)")
    add_number(parser, "--weight-words", "words in a weight (default: 1)", 1)
    add_number(parser, "--vertices", "cells of the stream core (required for it)")
    add_number(parser, "--weight-bits", "width of the stream core's weights (default: 16)")
    add_number(parser, "--max-edges", f"the stream core's longest packet (default: {max_edges:,})")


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


def design_from(options: argparse.Namespace, progress: Progress = silent) -> Design:
    if options.program:
        defaults = argparse.ArgumentParser()
        add_design_options(defaults)
        program_file.refuse_others(
            options, vars(defaults.parse_args([])) | {"program": options.program}
        )
        return program_file.load(options.program)["program"]
    check_applies(vars(options))
    _check_algorithm(options)
    size = "vertices" if options.algorithm == stream.STREAM else "side"
    if not getattr(options, size):
        raise InputError(f"--{size} is required")
    if options.algorithm == stream.STREAM:
        given = {name: getattr(options, name) for name in stream.StreamConfig.__dataclass_fields__}
        return stream.StreamConfig(**{name: value for name, value in given.items() if value})
    progress(ASSEMBLING, None)
    config = Config(**{name: getattr(options, name) for name in Config.__dataclass_fields__})
    if options.algorithm == "sort":
        return sort_program(config, options.order or "z")
    return forest_program(config, options.algorithm, options.early_exit, options.base_side)


def _check_algorithm(options: argparse.Namespace) -> None:
    if options.algorithm != "sort":
        if options.order:
            raise InputError("--order applies only to --algorithm sort")
    elif options.base_side:
        raise InputError("--base-side applies only to --algorithm stout or hybrid")
    elif not options.early_exit:
        raise InputError("--no-early-exit does not apply to --algorithm sort, which has no exits")


def print_json(value: dict[str, Any]) -> None:
    print(json.dumps(value))
