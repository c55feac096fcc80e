"""Running any program on records."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...hdl.errors import ConfigError
from ...hdl.mesh.microcode.assembler.program import Program
from ...sim.engine import Progress
from ...sim.engines import engine_named
from ..errors import InputError
from .planning import choose_engine


class Recorded(NamedTuple):
    """One packet's run on a mesh: enough to run it again."""

    program: Program
    packet: list[int]
    phases: dict[str, int]
    engine: str


def run_records(
    program: Program, records: Iterable[Iterable[int]], engine: str, progress: Progress
) -> tuple[list[tuple[int, ...]], Recorded]:
    if not isinstance(program, Program):
        raise ConfigError(f"expected a Program, as `finish` gives, not a {type(program).__name__}")
    engine, _ = choose_engine(engine, program)
    try:
        records = [_numbers(program, n, record) for n, record in enumerate(records, 1)]
    except TypeError:
        raise InputError("records are a list or an array, with a row for each PE") from None
    if not 0 < len(records) <= program.config.pes:
        raise InputError(f"this mesh takes 1 to {program.config.pes} records, not {len(records)}")
    packet = program.inputs.pack(records)
    (answer,) = engine_named(engine)(program, [packet], progress)
    answers = program.outputs.unpack(answer.beats)[: len(records)]
    return answers, Recorded(program, packet, answer.phases, engine)


def _numbers(program: Program, number: int, record: Any) -> list[Any]:
    """A lone number is a record of one, and NumPy's truth values are 0 and 1."""
    values = record if isinstance(record, Iterable) else [record]
    numbers = [int(value) if isinstance(value, np.bool_) else value for value in values]
    try:
        program.inputs.pack([numbers])
    except (ValueError, TypeError) as error:
        raise InputError(f"bad record {number}: {error}") from None
    return numbers
