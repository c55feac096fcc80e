"""`run --program`: records through a user's program."""

import argparse
import sys
from pathlib import Path

from ...sim.engine import Cycles
from ..cores.options import BOARD
from ..errors import InputError
from ..input.records import read_records
from ..input.source import Options
from ..solving.doubts import doubts_about
from ..solving.simulation import run_records
from ..views.requests import Views
from . import program_file
from .options import print_json
from .progress import ProgressLine
from .summary import activity_lines


def run_program(options: argparse.Namespace, views: Views, progress: ProgressLine) -> None:
    for_graphs = dict.fromkeys([*Options._fields, "example", "forest", "labels", "port"])
    program_file.refuse_others(options, **for_graphs, maximum=False)
    if options.engine == BOARD:
        raise InputError("a board's core finds forests, and runs no --program")
    notices: list[str] = []
    variables = program_file.load(options, notices.append)
    program, records = variables["program"], variables.get("records")
    views.check(program.source_files)
    if options.graph:
        records = read_records(options.graph, [field.name for field in program.inputs.given])
    if records is None:
        raise InputError(f"name a file of records, or set `records` in {options.program}")

    answers, run = run_records(program, records, options.engine, progress, views.activity)
    notices = [*dict.fromkeys(notices), *doubts_about(run, len(answers), progress)]
    for notice in notices:
        progress.notice(notice)
    progress.clear()
    names, cycles = [field.name for field in program.outputs.fields], Cycles.of(run.phases)
    if options.json:
        ran = {"engine": run.engine, "cycles": cycles._asdict(), "phases": run.phases}
        ran |= {"activity": run.activity} if run.activity else {}
        print_json({"fields": names, "records": answers, **ran, "notices": notices})
    else:
        print("\n".join(",".join(map(str, row)) for row in [names, *answers]))
        counted = ", ".join(f"{stage} {count:,}" for stage, count in cycles._asdict().items())
        summary = f"{program.title} in {run.engine}; cycles: {counted}"
        print(summary, *activity_lines(run.activity), sep="\n", file=sys.stderr)
    views.of_program(Path(options.program).name, run, progress)
