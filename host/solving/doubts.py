"""The mistakes in a user's program that show only with its data.

The builder leaves a mark wherever one can happen, and a replay in the emulator looks at the fields
there. So the checks cost the core nothing, and they change no answer.
"""

from typing import TYPE_CHECKING

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.errors import ConfigError
from ...hdl.mesh.microcode.assembler.schedule import Field, Record
from ...hdl.mesh.microcode.builder.calls import Call
from ...hdl.ports import LOAD
from ...hdl.progress import Progress
from .simulation import Recorded

if TYPE_CHECKING:
    from ...sim.emulator.trace import MarkedReplay


def doubts_about(run: Recorded, records: int, progress: Progress) -> list[str]:
    """At most one for each line of the program."""
    program, marks = run.program, run.program.main.mark_names
    wanted = marks & {"stopped", "sending"}
    if "moved" in marks and records < program.config.pes:
        wanted |= {"moving", "moved", "replaced", "answered"}
    if not wanted:
        return []
    from ...sim.emulator.machine import warm_up  # slow to load, and most programs do without
    from ...sim.emulator.trace import MarkedReplay

    try:
        warm_up(program, progress)
    except ConfigError as error:
        return [f"the program's loops, broadcasts and sorts were not checked: {error}"]
    progress("checking the program's loops, broadcasts and sorts", None)
    replay = MarkedReplay(program, run.packet, [])
    checks = _Checks(replay, program.shape, records)
    for (name, values), *_ in replay.passings(run.phases[LOAD], wanted, every_turn=True):
        getattr(checks, name)(**values)
    return [f"{place}: {doubt}" for place, doubt in checks.doubts.items()]


class _Checks:
    """A method for each mark."""

    def __init__(self, replay: "MarkedReplay", shape: tuple[int, ...], records: int) -> None:
        self.doubts: dict[str, str] = {}
        self._read, self._shape = replay.read, shape
        self._answers: Mask = np.arange(np.prod(shape)) < records
        self._before: list[Numbers] = []
        # For each field that has been moved: by which call, and the PEs that its records are in.
        self._moved: dict[Field, tuple[Call, Mask]] = {}

    def stopped(self, call: Call, changed: Field, turns: int) -> None:
        if self._read(changed).any():
            self._doubt(
                call,
                f"until_stable stopped at at_most={turns}, though its last turn still changed "
                "something; allow more turns, or pass changed=FIELD if this is expected",
            )

    def sending(self, call: Call, source: Field, axis: int | None) -> None:
        sources, line = self._read(source), "the mesh"
        if axis is not None:
            sources = np.moveaxis(sources.reshape(self._shape), -1 - axis, -1)
            line = f"a line along axis {axis}"
        length = sources.shape[-1]
        lines = sources.reshape(-1, length)
        if (varying := lines[(lines != lines[:, :1]).any(axis=1)]).size:
            self._doubt(
                call,
                f"broadcast needs one source for all PEs of {line}, but `{source.name}` is both "
                f"{varying[0].min()} and {varying[0].max()} there; for a source of each PE's own, "
                "use lookup",
            )
        elif lines.max() >= length:
            self._doubt(
                call,
                f"broadcast's source is 0 to {length - 1}, but `{source.name}` is {lines.max()}, "
                "so those PEs got 0",
            )

    def moving(self, record: Record) -> None:
        self._before = list(map(self._read, record))

    def moved(self, call: Call, record: Record) -> None:
        known = (self._moved[field][1] for field in record if field in self._moved)
        was_real, is_real = next(known, self._answers), np.zeros_like(self._answers)
        # Equal records may stand for each other, so the real ones count as in the earliest PEs.
        before = np.lexsort([~was_real, *self._before])
        is_real[np.lexsort(list(map(self._read, record)))] = was_real[before]
        self._moved |= dict.fromkeys(record, (call, is_real))

    def replaced(self, target: Field, source: Field | int) -> None:
        if isinstance(source, Field) and source in self._moved:
            self._moved[target] = self._moved[source]
        else:
            self._moved.pop(target, None)

    def answered(self, call: Call, record: Record) -> None:
        records = self._answers.sum()
        for mover, is_real in (self._moved[field] for field in record if field in self._moved):
            if lost := (is_real & ~self._answers).sum():
                self._doubt(
                    mover,
                    f"this {mover.method} left {lost} of the {records} records in PEs that give "
                    f"no answer, since only the first {records} do, row by row; give every PE a "
                    'record, or end on a sort with order="rows" and mesh.padding first in `by`',
                )

    def _doubt(self, call: Call, doubt: str) -> None:
        self.doubts.setdefault(str(call), doubt)
