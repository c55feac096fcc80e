"""The report of a user's program: a frame for each line that changes a field."""

from pathlib import Path

import numpy as np

from ....golden.sorting import Numbers
from ....hdl.mesh.geometry import position
from ....hdl.mesh.microcode.builder.calls import Call
from ....hdl.ports import LOAD, UNLOAD
from ...errors import InputError
from ...solving.simulation import Recorded
from ...words import listed
from .page import Page, ramp
from .source import Source

_MAX_VALUES = 3_000_000  # over all frames, which keeps the page to a few megabytes

_Fields = dict[str, Numbers]


def write_program_report(path: Path, title: str, run: Recorded) -> None:
    if run.program.name != "custom":
        raise InputError("this report is for a ProgramBuilder's program; for a forest, use `solve`")
    marks = (m for line in run.program.lines for m in (*line.step.marks, *line.step.final_marks))
    source = Source([mark.values["call"] for mark in marks if "call" in mark.values])
    page, before, values, last = Page(run), {}, 0, None
    turns_before, has_skipped = (), False
    for passing in page.passings(["line"]):
        call: Call = passing.mark.values["call"]
        now = {field.name: page.read(field) for field in passing.mark.values["record"]}
        changed = [name for name in now if not np.array_equal(now[name], before.get(name, ()))]
        pairs = zip(passing.turns, turns_before, strict=False)
        skips = next((turn for turn, old in pairs if turn > old + 1), 0)
        earlier, before, turns_before = before, now, passing.turns
        if not changed:
            continue
        if skips:
            text, has_skipped = _after_skipping(skips, changed, now), True
        else:
            is_new = call.method in ("field", "temporary")
            text = _change(page, changed, {} if is_new else earlier, now)
        values += len(now) * len(page.shown)
        if values > _MAX_VALUES:  # from here on only the newest frame stays
            last = page.frames.pop() if last else passing
        columns = [
            {"name": name, "text": words[page.shown].tolist(), "ramp": ramp(words[page.shown])}
            for name, words in now.items()
        ]
        turns = " of outer turn ".join(f"{turn + 1:,}" for turn in reversed(passing.turns))
        page.add(
            {
                "steps": source.steps(call),
                "heading": source.place(call) + f", in turn {turns}" * bool(turns),
                "text": text,
                "counts": {},
                "caption": "",
                "columns": columns,
                "drawn": [list(now).index(changed[0])],
            }
        )

    cycles = sum(n for phase, n in run.phases.items() if phase not in (LOAD, UNLOAD))
    summary = f"It runs on the {run.program.title} in {cycles:,} cycles."
    notes = ["Of a long loop, the first 32 turns are shown, and then some of the others."]
    notes *= has_skipped
    notes += ["The run is too long to show whole, so it skips to its last frame."] * bool(last)
    introduction = [
        (
            "The mesh.",
            "Each cell of the picture is a processing element, or PE, which is wired only to its "
            "neighbours. All PEs run the same line at the same time.",
        ),
        (
            "A field.",
            "A field is a word that every PE has, each with its own value. There is a frame for "
            "each line that changes one.",
        ),
    ]
    outline = list(source.outline())
    page.write(
        path, notes, title=title, summary=summary, introduction=introduction, outline=outline
    )


def _change(page: Page, changed: list[str], before: _Fields, now: _Fields) -> str:
    name, *others = changed
    also = f" The line also sets {listed(others, len(others))}." if others else ""
    if name not in before:
        return f"The new field “{name}” {_values(now[name])}.{also}"
    pes = np.flatnonzero(now[name] != before[name])
    return (
        f"The field “{name}” changes in {len(pes):,} of {page.config.pes:,} PEs. In PE "
        f"{position(page.config, int(pes[0]))} it goes from {before[name][pes[0]]} to "
        f"{now[name][pes[0]]}.{also}"
    )


def _after_skipping(turn: int, changed: list[str], now: _Fields) -> str:
    return (
        f"Some turns are skipped, up to turn {turn + 1:,}. They and this line have changed "
        f"{listed(changed, len(changed))}. The field “{changed[0]}” {_values(now[changed[0]])}."
    )


def _values(words: Numbers) -> str:
    low, high = words.min(), words.max()
    return f"is {low} in every PE" if low == high else f"has values from {low} to {high}"
