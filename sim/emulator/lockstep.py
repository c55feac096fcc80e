"""Runs the RTL and the emulator side by side, and compares every PE after every instruction."""

from collections.abc import Iterator, Sequence
from contextlib import closing

import numpy as np

from ...hdl.errors import SimulationError
from ...hdl.mesh.geometry import position
from ...hdl.mesh.microcode.assembler.listing import describe
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.pe import named_state
from ...hdl.progress import Progress, silent
from ..engine import Answer, Packet, named_phases
from ..rtl import verilator
from ..rtl.probes import Probes, probes_of
from .machine import Emulator, warm_up


class Divergence(SimulationError):
    """The first place at which the two differ."""


def run(program: Program, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    """The RTL's answers. Each packet starts from power-up, where both hold the same state."""
    warm_up(program, progress)
    return [_compare(program, packet, progress) for packet in packets]


def _compare(program: Program, packet: Packet, progress: Progress) -> Answer:
    probes = probes_of(program, range(program.config.pes))
    emulator = Emulator(program)
    steps = emulator.steps(packet, 1)
    beats, phases = [], {}
    with closing(verilator.drive(program, [packet], progress, probes)) as lines:
        for kind, *values in lines:
            if kind == "state":
                address = _run_to_cycle(emulator, steps, int(values[0]))
                check_state(program, probes, address, emulator.snapshot(), values)
                progress("comparing Verilator with the emulator", emulator.cycle / program.timeout)
            elif kind == "beat":
                beats.append(int(values[0], 16))
            elif kind == "done":
                phases = named_phases(program, list(map(int, values)))
    for _ in steps:
        pass
    answer, expected = Answer(beats, phases), emulator.answer()
    if answer != expected:
        what = "beats" if beats != expected.beats else f"cycles: {phases} and {expected.phases}"
        raise Divergence(f"all PEs agree, but RTL and emulator differ in their {what}")
    return answer


def _run_to_cycle(emulator: Emulator, steps: Iterator[None], cycle: int) -> int:
    """Run the emulator through `cycle`; gives the address that ran in it."""
    address = emulator.address
    while emulator.cycle <= cycle:
        address = emulator.address
        if next(steps, "ended") == "ended":
            raise Divergence(f"cycle {cycle}: the RTL runs on, but the emulator has finished")
    return address


def check_state(
    program: Program, probes: Probes, address: int, emulated: np.ndarray, values: list[str]
) -> None:
    """Compare a `state` line of the harness with the emulator's snapshot of the same PEs."""
    expected = emulated.T
    actual = probes.state(np.array([int(word, 16) for word in values[1:]]), address)
    for pe, row in np.argwhere(actual != expected)[:1]:
        fields = {field.register: f" ({field.name})" for field in program.lines[address].step.scope}
        registers = (f"r{n}{fields.get(n, '')}" for n in range(program.registers))
        name = [*named_state(program.config), *registers][row]
        raise Divergence(
            f"cycle {values[0]}, PE {position(program.config, probes.pes[pe])}, {name}: "
            f"RTL has {actual[pe, row]:#x}, emulator {expected[pe, row]:#x}, "
            f"after microcode line {describe(program, address)}"
        )
