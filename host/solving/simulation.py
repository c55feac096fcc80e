"""Running any program on records."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.progress import Progress
from ...sim.engine import Activity, Answer, engine_named
from ..cores import MESH
from ..errors import InputError


class Recorded(NamedTuple):
    """One packet's run on a mesh: enough to run it again."""

    program: Program
    packet: list[int]
    phases: dict[str, int]
    engine: str
    activity: Activity | None = None


def run_records(
    program: Program,
    records: Iterable[Iterable[int]],
    engine: str,
    progress: Progress,
    activity: bool = False,
) -> tuple[list[tuple[int, ...]], Recorded]:
    engine, _ = MESH.choose_engine(engine, program)
    try:
        records = [_numbers(record) for record in records]
    except TypeError:
        raise InputError("records are a list or an array, with a row for each PE") from None
    if not 0 < len(records) <= program.config.pes:
        raise InputError(f"this mesh takes 1 to {program.config.pes} records, not {len(records)}")
    try:
        packet = program.inputs.pack(records)
    except ValueError as error:
        raise InputError(str(error)) from None
    (answer,) = engine_named(engine)(program, [packet], progress)
    answers = program.outputs.unpack(answer.beats)[: len(records)]
    counted = add_activity({}, program, packet, answer, progress) if activity else None
    return answers, Recorded(program, packet, answer.phases, engine, counted)


def add_activity(
    total: Activity, program: Program, packet: list[int], answer: Answer, progress: Progress
) -> Activity:
    """The total so far, with one more packet's."""
    from ...sim.emulator.activity import measure  # Numba is slow to load

    return {
        phase: {name: count + total.get(phase, {}).get(name, 0) for name, count in counts.items()}
        for phase, counts in measure(program, packet, answer, progress).items()
    }


def _numbers(record: Any) -> list[Any]:
    """A lone number is a record of one, and NumPy's truth values are 0 and 1."""
    values = record if isinstance(record, Iterable) else [record]
    return [int(value) if isinstance(value, np.bool_) else value for value in values]
