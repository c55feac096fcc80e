"""The mistakes in a user's program that show only with its data.

The builder leaves a mark wherever one can happen, and a replay in the emulator looks at the fields
there. So the checks cost the core nothing, and they change no answer.
"""

from typing import TYPE_CHECKING

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.errors import ConfigError
from ...hdl.mesh.geometry import Region, indices
from ...hdl.mesh.microcode.assembler.operations import Value
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.microcode.assembler.schedule import Field, Record
from ...hdl.mesh.microcode.builder.calls import Call
from ...hdl.ports import LOAD
from ...hdl.progress import Progress
from .simulation import Recorded

if TYPE_CHECKING:
    from ...sim.emulator.trace import MarkedReplay

_CURE = 'give every PE a record, or keep to order="rows", with mesh.padding first in a sort\'s `by`'


def doubts_about(run: Recorded, records: int, progress: Progress) -> list[str]:
    """At most one for each line of the program."""
    program, marks = run.program, run.program.main.mark_names
    wanted = marks & {"stopped", "sending"}
    if records < program.config.pes and not marks.isdisjoint({"moved", "seeking", "minimising"}):
        wanted |= {"moving", "moved", "derived", "shifted", "picking", "answered"}
        wanted |= {"seeking", "minimising"}
    if not wanted:
        return []
    from ...sim.emulator.machine import warm_up  # slow to load, and most programs do without
    from ...sim.emulator.trace import MarkedReplay

    try:
        warm_up(program, progress)
    except ConfigError as error:
        return [f"the program was not checked against its data: {error}"]
    progress("checking the program against its data", None)
    replay = MarkedReplay(program, run.packet, [])
    checks = _Checks(replay, program, records)
    for (name, values), *_ in replay.passings(run.phases[LOAD], wanted, every_turn=True):
        getattr(checks, name)(**values)
    return [f"{place}: {doubt}" for place, doubt in checks.doubts.items()]


class _Checks:
    """A method for each mark."""

    def __init__(self, replay: "MarkedReplay", program: Program, records: int) -> None:
        self.doubts: dict[str, str] = {}
        self._read, self._shape, self._config = replay.read, program.shape, program.config
        self._ones = (1 << program.config.word_bits) - 1
        self._answers: Mask = np.arange(program.config.pes) < records
        # As a move begins: the words that it moves, and the PEs in which they are records.
        self._start: tuple[list[Numbers], Mask] = [], self._answers
        # For each field that has been moved: by which call, and the PEs that its records are in.
        self._moved: dict[Field, tuple[Call, Mask]] = {}

    def stopped(self, call: Call, changed: Field, turns: int) -> None:
        if self._read(changed).any():
            self._doubt(
                call,
                f"until_stable stopped at at_most={turns}, though its last turn still changed "
                f"something{'' if self._answers.all() else ', perhaps in a PE with no record'}; "
                "allow more turns, or pass changed=FIELD if this is expected",
            )

    def sending(self, call: Call, source: Field, axis: int | None) -> None:
        pes, line = self._lines(axis), "the mesh" if axis is None else f"a line along axis {axis}"
        lines, length = self._read(source)[pes], pes.shape[1]
        # A PE with no record may name any source, unless it sends, or is the one that should.
        places, first = np.arange(length), lines[:, :1]
        lines = np.where(self._answers[pes] | (lines == places) | (first == places), lines, first)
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

    def moving(self, record: Record, keep: Field | None) -> None:
        is_real = self._real(record)
        if keep:  # the others are meant to go
            is_real = is_real & (self._read(keep) != 0)
        self._start = list(map(self._read, record)), is_real

    def moved(self, call: Call, record: Record) -> None:
        (words, was_real), is_real = self._start, np.zeros_like(self._answers)
        # Equal records may stand for each other, so the real ones count as in the earliest PEs.
        before = np.lexsort([~was_real, *words])
        is_real[np.lexsort(list(map(self._read, record)))] = was_real[before]
        self._moved |= dict.fromkeys(record, (call, is_real))

    def derived(self, target: Field, sources: Record) -> None:
        if moves := self._moves(sources):
            self._moved[target] = moves[0]
        else:
            self._moved.pop(target, None)

    def shifted(self, field: Field, axis: int, step: int, wrap: bool) -> None:
        for mover, is_real in self._moves((field,)):
            if not (is_real & ~self._answers).any():  # the move did no harm, whatever a shift does
                del self._moved[field]
                return
            lines, side = self._lines(axis), self._shape[0]
            is_reached = [wrap or 0 <= to - step < side for to in range(side)]
            arrived = np.empty_like(is_real)
            arrived[lines] = np.roll(is_real[lines], step % side, axis=1) & is_reached
            self._moved[field] = mover, arrived

    def seeking(self, call: Call, record: Record, default: Value) -> None:
        keys, values, queries = map(self._read, record)
        is_real, asks = self._real(record[:2]), self._real(record[2:])
        for key in np.intersect1d(keys[~is_real & (values != self._ones)], queries[asks]):
            found, entries = values[keys == key].min(), values[(keys == key) & is_real]
            if entries.size:
                is_wrong = found < entries.min()
            else:  # under any other key than 0, the program itself has made the entry
                defaults = self._values(default)[asks & (queries == key)]
                is_wrong = key == 0 and (defaults != found).any()
            if is_wrong:
                self._doubt(
                    call,
                    f"for the key {key}, lookup took the value of an empty PE, or of a record that "
                    f"compact dropped; first set `{record[1].name}` to all ones there, which for "
                    "the empty PEs is where=mesh.padding",
                )
                return

    def minimising(self, call: Call, region: Region, field: Field, run: Field | None) -> None:
        """A scan has a `run`, and a reduction has none."""
        line_bits = sum(bit.coordinate for bit in region) >> 1
        lines = np.arange(len(self._answers)) & ~line_bits
        pes = np.lexsort((indices(self._config, region), lines)).reshape(-1, 1 << len(region))
        values, is_real = self._read(field)[pes], self._real((field,))[pes]
        runs = self._read(run)[pes] if run else None
        found, meant = (
            _minima(words, runs) for words in (values, np.where(is_real, values, self._ones))
        )
        if (is_wrong := is_real & (found < meant)).any():
            self._doubt(
                call,
                f"an empty PE wins this minimum, with {found[is_wrong][0]} in place of "
                f"{meant[is_wrong][0]}; first set `{field.name}` to all ones where=mesh.padding",
            )

    def picking(self, field: Field, source: Value, axis: int | None) -> None:
        for mover, is_real in self._moves((field,)):
            lines, has_strays = self._lines(axis), (is_real & ~self._answers).any()
            for line, place in zip(lines, self._values(source)[lines[:, 0]], strict=True):
                onward = is_real[line[place:]]
                is_displaced = has_strays or onward.any()  # and not just past the last one kept
                if place < self._answers[line].sum() and not onward[0] and is_displaced:
                    self._doubt(
                        mover,
                        f"this {mover.method} put an empty PE, or a record that compact dropped, "
                        f"at place {place}, from which a broadcast then takes its value; {_CURE}",
                    )

    def answered(self, call: Call, record: Record) -> None:
        records = self._answers.sum()
        for mover, is_real in self._moves(record):
            if lost := (is_real & ~self._answers).sum():
                self._doubt(
                    mover,
                    f"this {mover.method} left {lost} of the {records} records in PEs that give "
                    f"no answer, since only the first {records} do, row by row; {_CURE}",
                )

    def _lines(self, axis: int | None) -> Numbers:
        """A row of PEs' numbers for each line along the axis, or one for the whole mesh."""
        pes = np.arange(len(self._answers))
        if axis is None:
            return pes[None]
        return np.moveaxis(pes.reshape(self._shape), -1 - axis, -1).reshape(-1, self._shape[0])

    def _values(self, value: Value) -> Numbers:
        return self._read(value) if isinstance(value, Field) else np.full(len(self._answers), value)

    def _moves(self, record: Record) -> list[tuple[Call, Mask]]:
        return [self._moved[field] for field in record if field in self._moved]

    def _real(self, record: Record) -> Mask:
        """The PEs in which these fields now belong to a record."""
        return next((is_real for _, is_real in self._moves(record)), self._answers)

    def _doubt(self, call: Call, doubt: str) -> None:
        self.doubts.setdefault(str(call), doubt)


def _minima(lines: Numbers, runs: Numbers | None) -> Numbers:
    """Of each whole line, or else up to each place within its run. Runs are numbered upwards."""
    if runs is None:
        return np.broadcast_to(lines.min(axis=1, keepdims=True), lines.shape)
    words, ranks = np.unique(lines, return_inverse=True)
    lowered = runs * len(words)  # so that nothing of an earlier run is ever the least
    return words[np.minimum.accumulate(ranks.reshape(lines.shape) - lowered, axis=1) + lowered]
