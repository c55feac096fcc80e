"""The `run` command."""

import argparse
import sys
from pathlib import Path

from ...sim.engine import ENGINES
from ..cores import request_from, room_for
from ..cores.options import BOARD
from ..errors import InputError
from ..files import check_outputs
from ..input import DECIMALS, FORMATS, HEADERS, read_graph
from ..input.examples import EXAMPLES, example_graph
from ..input.source import Options
from ..solving.solver import solve_graph
from ..views.csv_files import forest_csv, labels_csv, write_csv
from ..views.requests import Views
from . import summary
from .options import DASH, add_json_option, add_run_options, path_only, print_json
from .progress import ProgressLine
from .run_program import run_program
from .terminal import print_data

_TABLES = {"forest": forest_csv, "labels": labels_csv}
_OUTPUTS = {
    "forest": "write the forest as CSV; - is standard output",
    "labels": "write each vertex's label as CSV; - is standard output",
    "report": "write an HTML page that replays the run",
    "waves": "write a VCD of the PEs' state",
}
_COLUMNS = {
    "source": "the column of each edge's first vertex: a name, or a number from 1",
    "target": "the column of each edge's second vertex: a name, or a number from 1",
    "weight": "the column or attribute of the weights: a name, a number from 1, or none",
}
_CHOICES = {
    "columns": ("A,B", "the coordinates of points: names, or numbers from 1 (default: by content)"),
    "metric": ("NAME", "for points: one of SciPy's, or haversine in km (default: euclidean)"),
    "sheet": ("NAME", "a workbook's sheet: a name, or a number from 1 (default: the first shown)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "graph",
        nargs="?",
        metavar="GRAPH",
        help="a file, or - for standard input; with --program, its records "
        "(required, unless --example or --program gives the input)",
    )
    source.add_argument(
        "--example", choices=EXAMPLES, help="a built-in graph (default: read GRAPH)"
    )
    add_run_options(parser)
    parser.add_argument(
        "--engine",
        choices=("auto", *ENGINES, BOARD),
        default="auto",
        help="what runs the core (default: auto, the compiled RTL engine that finishes first)",
    )
    parser.add_argument(
        "--port", metavar="DEVICE", help="the serial port of --engine board (default: none)"
    )
    parser.add_argument(
        "--maximum",
        action="store_true",
        help="find the maximum spanning forest (default: the minimum)",
    )
    parser.add_argument(
        "--format", choices=FORMATS, help="the file's format (default: by content and extension)"
    )
    for name, meaning in _COLUMNS.items():
        parser.add_argument(
            f"--{name}", metavar="COLUMN", help=f"{meaning} (default: by header and content)"
        )
    parser.add_argument(
        "--decimal", choices=DECIMALS, help="the decimal mark of the weights (default: by content)"
    )
    parser.add_argument(
        "--header", choices=HEADERS, help="what the first line holds (default: by content)"
    )
    for name, (value, meaning) in _CHOICES.items():
        parser.add_argument(f"--{name}", metavar=value, help=meaning)
    for name, meaning in _OUTPUTS.items():
        kind = str if name in _TABLES else _file_name  # a Path would change ./- and out/
        parser.add_argument(
            f"--{name}", type=kind, metavar="FILE", help=f"{meaning} (default: not written)"
        )
    parser.add_argument(
        "--window",
        type=_window,
        metavar="FIRST:STOP",
        help="the cycles for --waves (default: the 2,000 that follow the load)",
    )
    parser.add_argument(
        "--activity",
        action="store_true",
        help="count the run's hops, register writes and toggled bits (default: not counted)",
    )
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    views = Views(options.report, options.waves, options.window, options.activity)
    _check_outputs(options, views)
    if options.program:
        run_program(options, views, progress)
    elif options.graph and options.graph.endswith(".py"):
        raise InputError(f"{options.graph} is not a graph; for a mesh program, use --program")
    elif options.graph or options.example:
        _run_graph(options, views, progress)
    else:
        raise InputError("name a GRAPH, an --example or a --program (see `meshforest run --help`)")


def _run_graph(options: argparse.Namespace, views: Views, progress: ProgressLine) -> None:
    reading = {name: getattr(options, name) for name in Options._fields}
    for name, value in reading.items():
        if options.example and value is not None:
            raise InputError(f"--{name} is for reading a file, and does not apply to --example")
    request = request_from(vars(options))
    room = room_for(request)
    progress("reading standard input" if options.graph == DASH else "reading the graph", None)
    if options.example:
        graph = example_graph(options.example)
    else:
        graph = read_graph(options.graph, room, **reading)
    for note in graph.notes:
        progress.notice(note)
    result, batch = solve_graph(
        graph, request, options.maximum, progress, progress.notice, views.activity
    )
    progress.clear()
    streamed = next((name for name in _TABLES if getattr(options, name) == DASH), None)
    if options.json:
        print_json(summary.as_json(graph, result))
    else:
        text = summary.as_text(graph, result, batch.design)
        print(text, file=sys.stderr if streamed else sys.stdout)
    for name, table in _TABLES.items():
        if getattr(options, name) not in (None, DASH):
            progress(f"writing the {name}", None)
            write_csv(Path(getattr(options, name)), table(result))
    views.of_forest(options.example or Path(options.graph).name, graph, result, batch, progress)
    if streamed:  # last, so that a reader that leaves early, such as `head`, costs no file
        progress(f"writing the {streamed}", None)
        text = _TABLES[streamed](result)
        progress.clear()
        print_data(text)


def _file_name(text: str) -> str:
    path_only(text)
    return text


def _window(text: str) -> range:
    first, _, stop = text.partition(":")
    if not (first.isdecimal() and stop.isdecimal() and int(first) < int(stop)):
        raise argparse.ArgumentTypeError(f"expected two rising cycles, as 400:900, not {text!r}")
    return range(int(first), int(stop))


def _check_outputs(options: argparse.Namespace, views: Views) -> None:
    tables = {name: getattr(options, name) for name in _TABLES}
    printing = [name for name, given in tables.items() if given == DASH] + ["json"] * options.json
    if len(printing) > 1:
        raise InputError(f"--{printing[0]} and --{printing[1]} cannot share standard output")
    inputs = options.graph, options.program
    views.check(inputs, options.algorithm, options.engine)
    files = [given for given in tables.values() if given not in (None, DASH)]
    check_outputs([*files, *views.files], inputs)
