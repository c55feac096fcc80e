"""Synthesise many configs, and tabulate and plot area against cycles."""

import argparse
import os
from itertools import product

from ...hdl.errors import ConfigError
from ...hdl.mesh.config import Config
from ...hdl.mesh.microcode.algorithms.programs import ALGORITHMS, forest_program
from .. import sweep
from ..files import make_folder
from ..solving.machines import ASSEMBLING
from .options import add_folder_option, add_number, add_target_option, positive
from .progress import ProgressLine

_SWEPT = {
    "--sides": (None, "PEs on an axis (required)"),
    "--word-bits": ([0], "word widths (default: 16, or what the side needs)"),
    "--tiles": ([0], "sides of the block that shares a sequencer (default: the mesh)"),
    "--link-words": ([1], "words that cross a link together: 1, 2 or 4 (default: 1)"),
    "--beat-edges": ([1], "edges in a stream beat: 1, 2, 4, up to a face (default: 1)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for flag, (default, meaning) in _SWEPT.items():
        parser.add_argument(
            flag,
            nargs="+",
            type=positive,
            default=default,
            required=not default,
            metavar="N",
            help=meaning,
        )
    parser.add_argument(
        "--algorithms",
        nargs="+",
        choices=ALGORITHMS,
        default=["auto"],
        help="what the PEs run (default: auto)",
    )
    add_number(parser, "--dims", "axes of the mesh (default: 2)", 2)
    add_target_option(parser)
    add_number(parser, "--jobs", "local processes (default: one a core)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster (default: run locally)"
    )
    add_folder_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    if options.jobs and options.scheduler is not None:
        raise ConfigError("--jobs does not apply to --scheduler, whose cluster has its own workers")
    progress(ASSEMBLING, None)
    points = _possible_points(options, progress)
    make_folder(options.output)
    if options.scheduler:
        results = sweep.measure_on_cluster(points, options.scheduler)
    else:
        results = sweep.measure_locally(points, options.jobs or os.cpu_count() or 1)
    rows = []
    where = " on the Dask cluster" * bool(options.scheduler)
    progress(f"synthesising{where}: 0 of {len(points)} points done", None)
    for row in results:
        rows.append(row)
        progress(f"synthesising{where}: {len(rows)} of {len(points)} points done", None)
    rows.sort(key=lambda row: list(row.values()))
    for name, write in (("sweep.csv", sweep.write_csv), ("sweep.png", sweep.write_plot)):
        progress(f"writing {name}", None)
        write(options.output / name, rows)
        progress.clear()
        print(options.output / name)


def _possible_points(options: argparse.Namespace, progress: ProgressLine) -> list[sweep.Point]:
    points, reasons = {}, {}
    swept = options.sides, options.word_bits, options.tiles, options.link_words, options.beat_edges
    for *values, algorithm in product(*swept, options.algorithms):
        try:
            config = Config(dims=options.dims, **dict(zip(sweep.PARAMETERS, values, strict=True)))
            forest_program(config, algorithm).check_fit()
            points[sweep.Point(config, algorithm, options.target)] = None
        except ConfigError as error:
            reasons[str(error)] = None
    if not points:
        raise ConfigError(f"no point is possible: {next(iter(reasons))}")
    for reason in reasons:
        progress.notice(f"skipped: {reason}")
    return list(points)
