"""The state of a run at chosen cycles, or at its marks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...hdl.mesh.microcode.assembler.marks import Passing, passings
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.microcode.assembler.schedule import Field, Record
from ...hdl.mesh.pe import named_state
from ...hdl.progress import silent
from ..engine import Packet
from ..rtl import verilator
from ..rtl.probes import probes_of
from . import lockstep
from .machine import Emulator

_VERILATED = ("verilator", "lockstep")


class Moment(NamedTuple):
    """One cycle: the instruction that ended in it, and `Emulator.snapshot` after it."""

    cycle: int
    phase: str
    addresses: list[int]  # the calls under way, and then the instruction
    scope: Record
    state: NDArray[np.integer]


def provenance(engine: str) -> str:
    if engine in _VERILATED:
        return "PE state from the emulator, matched word for word to Verilator's"
    return "PE state from the emulator" + ("" if engine == "emulator" else f", not from {engine}")


class Replay:
    """Runs a packet again in the emulator, stopping at rising cycles.

    If the run was in Verilator, `confirm` then reads the `shown` PEs from it at the same cycles,
    and any difference is an error.
    """

    def __init__(self, program: Program, packet: Packet, shown: Sequence[int]) -> None:
        self._program, self._packet, self._shown = program, packet, shown
        self._emulator, self._seen = Emulator(program), {}
        self._steps = self._emulator.steps(packet, 2**30 // program.workers)
        self._last: Moment | None = None
        next(self._steps)  # to the first wait, where the clock starts

    def at(self, cycle: int) -> Moment | None:
        """None if no instruction ends in that cycle, as when the mesh waits for a stream."""
        emulator = self._emulator
        if self._last and self._last.cycle == cycle:
            return self._last
        emulator.pause_at = cycle
        while emulator.next_end < cycle and next(self._steps, "ended") != "ended":
            pass
        if emulator.next_end != cycle or self._program.lines[emulator.address].step.waits:
            return None
        addresses, scope = [*emulator.callers, emulator.address], emulator.scope
        emulator.pause_at = cycle + 1
        if next(self._steps, "ended") == "ended":
            return None
        self._last = Moment(cycle, emulator.phase, addresses, scope, emulator.snapshot())
        if self._shown:
            self._seen[cycle] = addresses[-1], self._last.state[:, self._shown]
        return self._last

    def confirm(self, engine: str) -> None:
        program, seen = self._program, self._seen
        if engine not in _VERILATED or not seen:
            return
        probes = probes_of(program, self._shown)
        for kind, *values in verilator.drive(program, [self._packet], silent, probes, list(seen)):
            if kind == "state":
                address, emulated = seen.pop(int(values[0]))
                lockstep.check_state(program, probes, address, emulated, values)
        if seen:
            raise lockstep.Divergence(f"the RTL ran no instruction in cycle {min(seen)}")


class MarkedReplay(Replay):
    """Goes from mark to mark. `moment` and `read` speak of the one that was last given."""

    _cycle = 0

    def passings(
        self, load_cycles: int, names: Iterable[str], every_turn: bool = False
    ) -> Iterator[Passing]:
        program, leaves = self._program, self._leaves
        for passing in passings(program, load_cycles, leaves, frozenset(names), every_turn):
            self._cycle = passing.cycle
            yield passing

    @property
    def moment(self) -> Moment:
        moment = self.at(self._cycle)
        assert moment, self._cycle
        return moment

    def read(self, held: Field | str) -> NDArray[np.int64]:
        """A field, or a flag by its name, in every PE."""
        rows = named_state(self._program.config)
        row = rows.index(held) if isinstance(held, str) else len(rows) + held.register
        return self.moment.state[row].astype(np.int64)

    def _leaves(self, cycle: int) -> bool:
        self._cycle = cycle
        return bool(self.read("token")[0])
