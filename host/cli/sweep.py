"""The `sweep` command."""

import argparse
import os
from itertools import product

from ...hdl.errors import ConfigError
from ...hdl.verilog.export import begin_export
from .. import sweep
from ..cores import FOREST_ALGORITHMS, OPTIONS, kind_for, request_from
from ..errors import InputError
from ..files import check_folder, write_folder
from .options import add_folder_option, add_number, add_target_option, help_for, positive
from .progress import ProgressLine

_SWEPT = [option for option in OPTIONS.values() if option.swept_as]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for option in _SWEPT:
        parser.add_argument(
            option.swept_as,
            dest=option.name,
            nargs="+",
            type=positive,
            default=[option.unset],
            metavar="N",
            help=help_for(option),
        )
    parser.add_argument(
        "--algorithms",
        nargs="+",
        choices=FOREST_ALGORITHMS,
        default=["auto"],
        help="what the PEs run, or stream for the stream core (default: auto)",
    )
    add_target_option(parser)
    add_number(parser, "--jobs", "local processes (default: one a core)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster (default: run locally)"
    )
    add_folder_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    if options.jobs and options.scheduler is not None:
        raise ConfigError("--jobs does not apply to --scheduler, whose cluster has its own workers")
    if len(set(map(kind_for, options.algorithms))) > 1:
        raise ConfigError("a sweep takes one kind of core, so its --algorithms cannot mix them")
    progress("planning the points", None)
    points = _possible_points(options, progress)
    check_folder(options.output, ("sweep.png", "sweep.csv"))
    if options.scheduler:
        results = sweep.measure_on_cluster(points, options.scheduler)
    else:
        results = sweep.measure_locally(points, options.jobs or os.cpu_count() or 1)
    rows = []
    where = " on the Dask cluster" * bool(options.scheduler)
    if not options.scheduler:
        begin_export(points[0].design(), progress)
    progress(f"synthesising{where}: 0 of {len(points)} points done", None)
    for row in results:
        rows.append(row)
        progress(f"synthesising{where}: {len(rows)} of {len(points)} points done", None)
    rows.sort(key=lambda row: list(row.values()))
    progress("drawing the plot", None)
    files = {"sweep.csv": sweep.as_csv(rows), "sweep.png": sweep.as_plot(rows)}
    paths = write_folder(options.output, files)
    progress.clear()
    print(*paths, sep="\n")


def _possible_points(options: argparse.Namespace, progress: ProgressLine) -> list[sweep.Point]:
    points, reasons = {}, {}
    names = [option.name for option in _SWEPT]
    for *values, algorithm in product(*(getattr(options, n) for n in names), options.algorithms):
        given = request_from(dict(zip(names, values, strict=True))).given
        if (size := OPTIONS[kind_for(algorithm).size]).name not in given:
            raise InputError(f"{size.swept_as} is required")
        point = sweep.Point(algorithm, dict(given), options.target)
        try:
            points[algorithm, *point.design().parameters.values()] = point
        except ConfigError as error:
            reasons[str(error)] = None
    if not points:
        raise ConfigError(f"no point is possible: {next(iter(reasons))}")
    for reason in reasons:
        progress.notice(f"skipped: {reason}")
    return list(points.values())
