"""`solve` and `simulate`: a run from Python, with the views that are asked of it."""

import os
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..hdl.arguments import text, truth, wrong_kind
from ..hdl.errors import ProgramWarning
from ..hdl.mesh.microcode.assembler.program import Program
from ..hdl.progress import silent
from ..sim.engine import Activity, Cycles
from .cores import request_from, room_for
from .cores.mesh import as_program
from .errors import InputError, InputWarning
from .files import File
from .input import DECIMALS, FORMATS, HEADERS, read_graph
from .input.source import Options
from .solving.doubts import doubts_about
from .solving.reporting import Report, Reporter, report_from
from .solving.result import Result, shortened
from .solving.simulation import run_records
from .solving.solver import solve_graph
from .views.inline import forest_reporter, program_reporter
from .views.requests import Views

_RECORDS_SHOWN = 8


def solve(
    graph: Any,
    *,
    maximum: bool = False,
    side: int | None = None,
    dims: int = 2,
    tile: int | None = None,
    link_words: int = 1,
    beat_edges: int = 1,
    fold: int = 1,
    algorithm: str = "auto",
    base_side: int | None = None,
    rounds: int | None = None,
    early_exit: bool = True,
    vertices: int | None = None,
    banks: int | None = None,
    engine: str = "auto",
    port: str | os.PathLike[str] | None = None,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    decimal: str | None = None,
    header: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    metric: str | None = None,
    sheet: str | int | None = None,
    report: File | None = None,
    waves: File | None = None,
    window: range | None = None,
    activity: bool = False,
) -> Result:
    """The minimum spanning forest and components of a graph, found by a simulated core or a board.

    `graph` is a file, a table, a matrix or a graph object. The options are those of
    `meshforest run`, and what that gives as a notice is an `InputWarning` here.
    """
    arguments = locals() | {"port": _path("port", port)}
    request, reading = request_from(arguments), {name: arguments[name] for name in Options._fields}
    maximum, activity = truth("maximum", maximum), truth("activity", activity)
    views = Views(_report_file(report), _path("waves", waves), window, activity)
    try:
        views.check([graph], algorithm, engine)
        read = read_graph(graph, room_for(request), **reading)
    except InputError as error:
        raise InputError(_as_arguments(str(error))) from None
    for note in read.notes:
        warnings.warn(_as_arguments(note), InputWarning, stacklevel=2)
    result, batch = solve_graph(read, request, maximum, activity=activity)
    title = os.path.basename(graph) if isinstance(graph, str | os.PathLike) else "A graph"
    views.of_forest(title, read, result, batch)
    object.__setattr__(result, "_reporter", forest_reporter(title, read, result, batch))
    return result


def _path(name: str, given: Any, advice: str = "") -> str | None:
    """None, False and the like ask for nothing."""
    if isinstance(given, str | os.PathLike):
        return os.fsdecode(given) or None
    with suppress(TypeError, ValueError):  # an array is neither true nor false
        if not given:
            return None
    raise wrong_kind(name, f"a path{advice}", given)


def _report_file(given: Any) -> str | None:
    return _path("report", given, " (in a notebook, call the result's report() instead)")


def _as_arguments(message: str) -> str:
    """Advice for the command line, such as `--weight none`, as `weight="none"`."""
    flag = rf"--({'|'.join(Options._fields)}|report|waves|window|activity)\b"
    values = "|".join([*FORMATS, *DECIMALS, *HEADERS, "haversine", "euclidean", "[wW]eight"])
    message = re.sub(rf"{flag} ({values})\b", r'\1="\2"', message)
    message = re.sub(rf"{flag}( (?=COLUMN|NAME|\d))?", r"\1=", message)
    return re.sub(r'(="\w+"|=\d+) (?=\w+=)', r"\1, ", message)


class _Outcome(NamedTuple):
    records: list[tuple[int, ...]]
    cycles: Cycles
    engine: str


class Run(_Outcome):
    """It unpacks as those three. Anything further is only an attribute."""

    activity: Activity | None = None
    _reporter: Reporter | None = None

    def report(self) -> Report:
        """Replays the run, as a page that a notebook shows."""
        return report_from(self._reporter)

    def __repr__(self) -> str:
        records = shortened(", ".join(map(str, self.records[:_RECORDS_SHOWN])), 200)
        if (more := len(self.records) - _RECORDS_SHOWN) > 0:
            records += f", and {more:,} more"
        return f"Run(records=[{records}], cycles={self.cycles}, engine={self.engine!r})"


def simulate(
    program: Program,
    records: Iterable[Iterable[int]],
    engine: str = "auto",
    *,
    report: File | None = None,
    waves: File | None = None,
    window: range | None = None,
    activity: bool = False,
) -> Run:
    """The program's answer to each record. `report` and `waves` are files to write."""
    engine, activity = text("engine", engine), truth("activity", activity)
    views = Views(_report_file(report), _path("waves", waves), window)
    views.check([records, *as_program(program).source_files])
    answers, run = run_records(program, records, engine, silent, activity)
    for doubt in doubts_about(run, len(answers), silent):
        warnings.warn(doubt, ProgramWarning, stacklevel=2)
    views.of_program(title := "A mesh program", run)
    outcome = Run(answers, Cycles.of(run.phases), run.engine)
    outcome.activity, outcome._reporter = run.activity, program_reporter(title, run)
    return outcome
