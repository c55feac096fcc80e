"""The report of a user's program: a frame for each line that changes a field."""

from pathlib import Path

import numpy as np

from ....hdl.ports import LOAD, UNLOAD
from ...errors import InputError
from ...solving.simulation import Recorded
from .page import Page, ramp

_MAX_VALUES = 3_000_000  # over all frames, which keeps the page to a few megabytes


def write_program_report(path: Path, title: str, run: Recorded) -> None:
    if run.program.name != "custom":
        raise InputError("this report is for a ProgramBuilder's program; for a forest, use `solve`")
    page, lines, before, values, last = Page(run), {}, {}, 0, None
    for passing in page.passings():
        line, fields = passing.mark
        if ", line " not in line:
            continue  # a mark within one of our routines
        now = {name: page.read(field) for name, field in fields.items()}
        changed = [name for name in now if not np.array_equal(now[name], before.get(name, ()))]
        before = now
        if not changed:
            continue
        step = lines.setdefault((page.phase, line), f"line {len(lines)}")
        values += len(now) * len(page.shown)
        if values > _MAX_VALUES:  # from here on only the newest frame stays
            last = page.frames.pop() if last else passing
        columns = [
            {"name": name, "text": words[page.shown].tolist(), "ramp": ramp(words[page.shown])}
            for name, words in now.items()
        ]
        place = line.partition(": ")[0]
        page.add(
            {
                "steps": [page.phase, step],
                "text": f"{place} changed {', '.join(changed)}.",
                "counts": {"Turn": " › ".join(f"{turn + 1:,}" for turn in passing.turns) or "–"},
                "caption": "",
                "columns": columns,
                "drawn": [list(now).index(changed[0])],
            }
        )

    outline = []
    for phase in dict.fromkeys(phase for phase, _ in lines):
        outline.append({"id": phase, "level": 0, "number": "", "title": phase})
        for (its_phase, line), step in lines.items():
            number, _, code = line.partition(", line ")[2].partition(": ")
            entry = {"id": step, "level": 1, "number": number, "title": code, "code": True}
            outline += [entry] * (its_phase == phase)
    cycles = sum(n for phase, n in run.phases.items() if phase not in (LOAD, UNLOAD))
    summary = f"A {run.program.title}, {cycles:,} compute cycles."
    notes = ["Of a long loop, the first 32 turns are shown, and then some of the others."]
    notes += ["The run is too long to show whole, so it skips to its last frame."] * bool(last)
    page.write(path, notes, title=title, summary=summary, outline=outline)
