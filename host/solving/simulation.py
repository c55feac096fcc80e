"""Running any program on records."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.progress import Progress
from ...sim.engine import engine_named
from ..cores import MESH
from ..errors import InputError


class Recorded(NamedTuple):
    """One packet's run on a mesh: enough to run it again."""

    program: Program
    packet: list[int]
    phases: dict[str, int]
    engine: str


def run_records(
    program: Program, records: Iterable[Iterable[int]], engine: str, progress: Progress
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
    return answers, Recorded(program, packet, answer.phases, engine)


def _numbers(record: Any) -> list[Any]:
    """A lone number is a record of one, and NumPy's truth values are 0 and 1."""
    values = record if isinstance(record, Iterable) else [record]
    return [int(value) if isinstance(value, np.bool_) else value for value in values]
