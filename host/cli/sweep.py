"""The `sweep` command."""

import argparse
import os
from itertools import product

from ...hdl.errors import ConfigError
from ...hdl.verilog.export import begin_export
from ...synth.subject import Subject
from ...synth.targets import DEFAULT_TARGET
from ..cores import FOREST_ALGORITHMS, OPTIONS, kind_for, request_from
from ..errors import InputError
from ..files import check_folder, write_folder
from ..sweep import plots, running
from ..sweep.points import Point, as_csv
from .options import add_folder_option, add_number, add_target_option, help_for, positive
from .progress import ProgressLine
from .synth import add_pe_only_option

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
    parser.set_defaults(target=None)
    add_pe_only_option(parser)
    parser.add_argument(
        "--no-synthesis",
        action="store_true",
        help="count cycles and movement, and give no areas (default: synthesise)",
    )
    parser.add_argument(
        "--plot-formats",
        nargs="+",
        choices=plots.FORMATS,
        default=["png"],
        help="write the plot in each of these (default: png)",
    )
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
    if options.no_synthesis and (options.target or options.pe_only):
        raise ConfigError("--target and --pe-only do not apply to --no-synthesis")
    pictures = {f"sweep.{form}": form for form in options.plot_formats}
    progress("planning the points", None)
    points = _possible_points(options, progress)
    check_folder(options.output, (*pictures, "sweep.csv"))
    if options.scheduler:
        results = running.measure_on_cluster(points, options.scheduler)
    else:
        results = running.measure_locally(points, options.jobs or os.cpu_count() or 1)
    rows = []
    work = "counting" if options.no_synthesis else "synthesising"
    work += " on the Dask cluster" * bool(options.scheduler)
    if points[0].is_exported and not options.scheduler:
        begin_export(points[0].design(), progress)
    progress(f"{work}: 0 of {len(points)} points done", None)
    for row in results:
        rows.append(row)
        progress(f"{work}: {len(rows)} of {len(points)} points done", None)
    rows.sort(key=lambda row: list(row.values()))
    progress("drawing the plot", None)
    drawn = {name: plots.as_plot(rows, form) for name, form in pictures.items()}
    paths = write_folder(options.output, {"sweep.csv": as_csv(rows), **drawn})
    progress.clear()
    print(*paths, sep="\n")


def _possible_points(options: argparse.Namespace, progress: ProgressLine) -> list[Point]:
    points, reasons = {}, {}
    target = None if options.no_synthesis else options.target or DEFAULT_TARGET
    names = [option.name for option in _SWEPT]
    for *values, algorithm in product(*(getattr(options, n) for n in names), options.algorithms):
        given = request_from(dict(zip(names, values, strict=True))).given
        if (size := OPTIONS[kind_for(algorithm).size]).name not in given:
            raise InputError(f"{size.swept_as} is required")
        point = Point(algorithm, dict(given), target, options.pe_only)
        try:
            design = point.design()
            Subject(design, point.pe_only).check()
            points[algorithm, *design.parameters.values()] = point
        except ConfigError as error:
            reasons[str(error)] = None
    if not points:
        raise ConfigError(f"no point is possible: {next(iter(reasons))}")
    for reason in reasons:
        progress.notice(f"skipped: {reason}")
    return list(points.values())
