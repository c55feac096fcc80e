"""What all engines have in common: packets go in, and answers with cycle counts come out."""

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple, Protocol

from ..hdl.design import Design
from ..hdl.errors import SimulationError
from ..hdl.ports import LOAD, UNLOAD
from ..hdl.progress import Progress

Packet = Sequence[int]
Activity = dict[str, dict[str, int]]  # for each phase, what a run moved and wrote

# Cycles that a driver leaves before each packet, so that the count starts from a waiting mesh.
IDLE_CYCLES = 16

_MODULES = {
    "verilator": "rtl.verilator",
    "netlist": "netlist",
    "icarus": "rtl.icarus",
    "amaranth": "rtl.pysim",
    "emulator": "emulator.machine",
    "lockstep": "emulator.lockstep",
}
ENGINES = tuple(_MODULES)


class Cycles(NamedTuple):
    load: int
    compute: int
    unload: int

    @classmethod
    def of(cls, phases: dict[str, int]) -> "Cycles":
        load, unload = phases[LOAD], phases[UNLOAD]
        return cls(load, sum(phases.values()) - load - unload, unload)


class Answer(NamedTuple):
    """The beats that a packet got, and the cycles from its first beat in to their last beat out."""

    beats: list[int]
    phases: dict[str, int]

    @property
    def cycles(self) -> Cycles:
        return Cycles.of(self.phases)


class Engine(Protocol):
    def __call__(
        self, design: Design, packets: Sequence[Packet], progress: Progress = ..., /
    ) -> list[Answer]: ...


def hang(design: Design) -> SimulationError:
    return SimulationError(f"the core has hung: no beat has moved for {design.watchdog:,} cycles")


def engine_named(name: str) -> Engine:
    """Each is imported when it is asked for, since some take a while."""
    return import_module(f".{_MODULES[name]}", __package__).run


def named_phases(design: Design, cycles: Sequence[int]) -> dict[str, int]:
    """Name the counts kept for each value of the `phase` output."""
    return {name: int(cycles[number]) for number, name in enumerate(design.phase_names, 1)}
