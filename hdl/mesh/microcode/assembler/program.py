"""A linked program: its words, its cost, and what it asks of the hardware."""

from dataclasses import asdict, dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from ....beats import Beat, BeatField
from ....errors import ConfigError
from ....ports import LOAD, UNLOAD
from ...config import MAX_REGISTERS, Config
from ...isa import RESUME_LATENCY, Flow, Widths
from .emitter import Emitter
from .schedule import Field, Routine, Step


class Line(NamedTuple):
    """What stands at one address."""

    routine: Routine
    step: Step


@dataclass(frozen=True, eq=False)
class Program:
    """Microcode for one mesh: it takes a record for each PE, works, and gives one back."""

    name: str
    method: str  # what `auto` chose; otherwise the name
    config: Config
    main: Routine
    inputs: Beat
    outputs: Beat
    registers_needed: int
    ring_side: int = 1  # side of the blocks in which the ring is wired; 1 for no ring

    parts = ("pe", "sequencer")

    @property
    def title(self) -> str:
        return f"{self.config.shape} mesh"

    @property
    def parameters(self) -> dict[str, int]:
        return asdict(self.config) | {"registers": self.registers}

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.config.side,) * self.config.dims

    @property
    def max_beats(self) -> int:
        return self.config.max_beats

    @property
    def timeout(self) -> int:
        return self.main.cycles + 2 * (self.max_beats + self.config.side * RESUME_LATENCY) + 8

    @property
    def registers(self) -> int:
        """The size of the register file."""
        self.check_fit()
        return self.config.registers or max(2, self.registers_needed)

    @property
    def fits(self) -> bool:
        return self.registers_needed <= (self.config.registers or MAX_REGISTERS)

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

    @property
    def microcode_words(self) -> int:
        return len(self.lines)

    def listing(self) -> str:
        """The annotated microcode."""
        from .listing import listing  # which imports this module

        return "\n".join(listing(self))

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


def link(
    asm: Emitter,
    name: str,
    inputs: tuple[BeatField, ...],
    outputs: tuple[BeatField, ...],
    ring_side: int = 1,
) -> Program:
    incoming, outgoing = (
        Beat(fields, asm.config.word_bits, asm.config.beat_edges) for fields in (inputs, outputs)
    )
    main, registers = asm.finish(), asm.registers_needed
    return Program(name, name, asm.config, main, incoming, outgoing, registers, ring_side)


def _number(value: Field | Enum | int) -> int:
    if isinstance(value, Field):
        return value.register
    return value.value if isinstance(value, Enum) else int(value)
