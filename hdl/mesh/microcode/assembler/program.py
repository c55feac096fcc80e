"""A linked program: its beats, its cost, and what it asks of the hardware."""

from dataclasses import asdict, dataclass

from ....beats import Beat, BeatField
from ....paces import pace_of
from ...pace import Pace
from .accounts import ACTIONS, KINDS, actions_by_phase, cycles_by_kind, instructions_by_phase
from .emitter import Emitter
from .image import Image
from .listing import listing


@dataclass(frozen=True, eq=False, repr=False)
class Program(Image):
    """Microcode for one mesh: it takes a record for each PE, works, and gives one back."""

    method: str  # what `auto` chose; otherwise the name
    inputs: Beat
    outputs: Beat
    ring_side: int = 1  # side of the blocks in which the ring is wired; 1 for no ring
    source_files: frozenset[str] = frozenset()  # in which a user wrote it; no output replaces one

    parts = ("pe", "sequencer")

    @property
    def title(self) -> str:
        return self.config.title

    @property
    def parameters(self) -> dict[str, int]:
        return asdict(self.config) | {"registers": self.registers}

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.config.side,) * self.config.dims

    @property
    def workers(self) -> int:
        return self.config.physical_pes

    @property
    def max_beats(self) -> int:
        return self.config.max_beats

    @property
    def max_answer_beats(self) -> int:
        return self.max_beats

    @property
    def timeout(self) -> int:
        waits = self.max_beats + self.config.side * self.pace.resume_latency
        return self.main.cycles + 2 * waits + 16

    @property
    def watchdog(self) -> int:
        """A packet of one beat is quiet for nearly all of that time."""
        return self.timeout

    @property
    def pace(self) -> Pace:
        return pace_of(self.config)

    @property
    def instructions(self) -> int:
        """Those that the worst case runs, in its `worst_case` cycles."""
        counts = instructions_by_phase(self.main)
        return sum(counts.get(phase, 0) for phase in self.phases)

    def share_done(self, cycles: int, beats_moved: int, packet_beats: int) -> float:
        """Of the worst case, which an early exit may cut short."""
        return cycles / self.timeout

    @property
    def routines(self) -> dict[str, int]:
        """The worst-case cycles of each kind of work."""
        rows = self.routines_by_phase.values()
        return {kind: sum(row[kind] for row in rows) for kind in KINDS}

    @property
    def routines_by_phase(self) -> dict[str, dict[str, int]]:
        account = cycles_by_kind(self.main, self.config)
        return {phase: {kind: account[phase, kind] for kind in KINDS} for phase in self.phases}

    @property
    def activity(self) -> dict[str, dict[str, int]]:
        """For each phase of the worst case: the hops, reads and writes of all PEs together."""
        account = actions_by_phase(self.main, self.config, self.ring_side)
        return {phase: {name: account[phase, name] for name in ACTIONS} for phase in self.phases}

    @property
    def microcode_words(self) -> int:
        return len(self.lines)

    def listing(self) -> str:
        """The annotated microcode."""
        return "\n".join(listing(self))

    def __repr__(self) -> str:
        return (
            f"<Program: {self.method}, {self.title}, at most {self.worst_case:,} cycles, "
            f"{self.registers_needed} registers>"
        )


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
    return Program(name, asm.config, main, registers, name, incoming, outgoing, ring_side)
