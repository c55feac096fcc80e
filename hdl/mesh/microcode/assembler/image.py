"""Routines laid out in the ROM: their addresses, and their encoded words."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from ....errors import ConfigError
from ....ports import LOAD, UNLOAD
from ...config import MAX_REGISTERS, Config
from ...isa import Flow, Widths
from .schedule import Field, Routine, Step


class Line(NamedTuple):
    """What stands at one address."""

    routine: Routine
    step: Step


@dataclass(frozen=True, eq=False)
class Image:
    """`main` and all that it calls, for one mesh."""

    name: str
    config: Config
    main: Routine
    registers_needed: int

    @property
    def registers(self) -> int:
        """The size of the register file."""
        self.check_fit()
        return self.config.registers or max(2, self.registers_needed)

    @property
    def excess(self) -> int:
        """The registers that it needs beyond those of a PE."""
        return self.registers_needed - (self.config.registers or MAX_REGISTERS)

    @property
    def fits(self) -> bool:
        return self.excess <= 0

    def check_fit(self) -> None:
        if not self.fits:
            raise ConfigError(
                f"{self.name} on a {self.config.shape} mesh needs {self.registers_needed} "
                f"registers, but a PE has {self.config.registers or MAX_REGISTERS}"
            )

    @property
    def phase_names(self) -> tuple[str, ...]:
        """In order of appearance; the hardware numbers them from 1."""
        return tuple(phase for phase in self.main.phases if phase)

    @property
    def phases(self) -> dict[str, int]:
        """The worst-case cycles of each phase between load and unload."""
        computing = (phase for phase in self.phase_names if phase not in (LOAD, UNLOAD))
        return {phase: self.main.phases[phase] for phase in computing}

    @property
    def worst_case(self) -> int:
        return sum(self.phases.values())

    @cached_property
    def addresses(self) -> dict[Routine, int]:
        addresses, free, pending = {}, 0, [self.main]
        while pending:
            routine = pending.pop()
            if routine not in addresses:
                addresses[routine] = free
                free += len(routine.steps)
                pending += [step.callee for step in reversed(routine.steps) if step.callee]
        return addresses

    @cached_property
    def lines(self) -> list[Line]:
        return [Line(routine, step) for routine in self.addresses for step in routine.steps]

    @cached_property
    def widths(self) -> Widths:
        return Widths(
            register=(self.registers - 1).bit_length(),
            axis=self.config.dims.bit_length(),
            link=(self.config.link_words - 1).bit_length(),
            word=self.config.word_bits,
            address=(len(self.lines) - 1).bit_length(),
            count=max(line.step.count for line in self.lines).bit_length(),
            phase=len(self.phase_names).bit_length(),
        )

    @cached_property
    def words(self) -> list[int]:
        places = self._places
        return [
            sum(value << places[name][0] for name, value in self._numbers(line.step).items())
            for line in self.lines
        ]

    def decode(self, word: int) -> dict[str, int]:
        return {name: word >> offset & mask for name, (offset, mask) in self._places.items()}

    @cached_property
    def _places(self) -> dict[str, tuple[int, int]]:
        layout = self.widths.instruction
        return {str(name): (member.offset, (1 << member.width) - 1) for name, member in layout}

    def _numbers(self, step: Step) -> dict[str, int]:
        members = step.members | {
            "flow": step.flow,
            "count": step.count if step.flow in (Flow.REPEAT, Flow.CALL) else 0,
            "address": self.addresses[step.callee] if step.callee else 0,
            "phase": self.phase_names.index(step.phase) + 1 if step.phase else 0,
        }
        return {name: _number(value) for name, value in members.items()}


def _number(value: Field | Enum | int) -> int:
    if isinstance(value, Field):
        return value.register
    return value.value if isinstance(value, Enum) else int(value)
