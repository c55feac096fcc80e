"""The emulator: the program's own words, run cycle for cycle on arrays."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...hdl.errors import ConfigError, SimulationError
from ...hdl.mesh.geometry import ring_predecessors
from ...hdl.mesh.microcode.assembler.listing import describe
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.microcode.assembler.schedule import Record
from ...hdl.mesh.pe import named_state
from ...hdl.progress import Progress, silent
from ..engine import Answer, Packet, named_phases
from . import kernel
from .kernel import Count, Row, Stop

MAX_WORD_BITS = 62
_PE_CYCLES_PER_CALL = 1 << 28  # a fraction of a second, so that progress and Ctrl-C stay live
_STARTING = "starting the emulator, which is compiled only the first time"


def run(program: Program, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    progress(_STARTING, None)
    emulator = Emulator(program)
    answers = []
    for packet in packets:
        for _ in emulator.steps(packet, _PE_CYCLES_PER_CALL // program.workers + 1):
            progress("emulating", min(1, emulator.cycle / program.main.cycles))
        answers.append(emulator.answer())
    return answers


def warm_up(program: Program, progress: Progress) -> None:
    """Compile the kernel now, so that the wait is not put down to whatever uses it."""
    progress(_STARTING, None)
    next(Emulator(program).steps([0], 1))


class Emulator:
    """A mesh whose state lasts from packet to packet, as the hardware's does."""

    def __init__(self, program: Program, counts_writes: bool = False) -> None:
        config = program.config
        if config.word_bits > MAX_WORD_BITS:
            raise ConfigError(
                f"the emulator takes words of up to {MAX_WORD_BITS} bits, not {config.word_bits}"
            )
        self.program, self._counts_writes = program, counts_writes
        self.pause_at = 0  # a cycle at which `steps` pauses as well
        bits = config.word_bits
        self._word = np.uint16 if bits <= 16 else np.uint32 if bits <= 32 else np.int64
        self._pace, lines = program.pace, zip(program.words, program.lines, strict=True)
        self._table = np.array(
            [
                [*program.decode(word).values(), *self._pace.duration(line.step.members)]
                for word, line in lines
            ]
        )
        self._immediates = self._table[:, kernel.Column.IMMEDIATE].astype(self._word)
        ring = kernel.ring_of(ring_predecessors(config, program.ring_side), self._word)
        word_mask = np.array([2**bits - 1], self._word)
        self._geometry = config.side, config.dims, config.link_words, ring, word_mask
        self._state = np.zeros((Row.REGISTERS + program.registers, config.pes), self._word)
        self._state[Row.TRUE] = 1
        self._rows = np.arange(Row.REGISTERS.value)
        self._counts = np.zeros(len(Count), np.int64)
        self._stack = np.zeros((program.main.stack_depth, 2), np.int64)

    def steps(self, packet: Packet, budget: int) -> Iterator[None]:
        """Run a packet, pausing at least every `budget` cycles and at the end of every phase."""
        program, config, counts = self.program, self.program.config, self._counts
        self._beats = len(packet)
        self._cycles = np.zeros(len(program.phase_names) + 1, np.int64)
        self._given = np.zeros((config.side * len(program.outputs.words), config.lanes), self._word)
        faces = self._cut_into_faces(packet), self._given
        scratch = np.empty((kernel.SCRATCH_ROWS, kernel.CHUNK), self._word)
        machine = self._state, self._rows, counts, self._stack, scratch
        counts[:] = 0

        while True:
            cycles = (
                min(budget, self.pause_at - self.cycle) if self.pause_at > self.cycle else budget
            )
            stop = kernel.run(
                self._table,
                self._immediates,
                self._geometry,
                machine,
                faces,
                cycles,
                self._counts_writes,
            )
            if stop == Stop.DISAGREEMENT:
                raise SimulationError(f"PEs disagree at {describe(program, self.address)}")
            finished = stop == Stop.WAIT and self._wait()
            self._cycles[counts[Count.PHASE]] += self.cycle - self._cycles.sum()
            yield
            if finished:
                return

    def answer(self) -> Answer:
        """What the packet that `steps` ran to its end got back."""
        config, beat, words = self.program.config, self.program.outputs, self.program.outputs.words
        records = self._given.reshape(config.side, len(words), -1).transpose(0, 2, 1)
        packed = [
            sum(value % (1 << w.bits) << w.offset for value, w in zip(record, words, strict=True))
            for record in records.reshape(config.pes, -1)[: self._beats * beat.records].tolist()
        ]
        return Answer(beat.join(packed), named_phases(self.program, self._cycles.tolist()))

    @property
    def cycle(self) -> int:
        return int(self._counts[Count.CYCLE])

    @property
    def next_end(self) -> int:
        """The cycle in which the next instruction ends."""
        return self.cycle + int(kernel.next_cycles(self._table[self.address], self._counts)) - 1

    @property
    def address(self) -> int:
        """The address of the next instruction."""
        return int(self._counts[Count.ADDRESS])

    @property
    def writes_done(self) -> int:
        """In this packet, by all PEs together, if they are counted."""
        return int(self._counts[Count.WRITES])

    @property
    def phase(self) -> str:
        """The phase of the last instruction."""
        return self.program.phase_names[self._counts[Count.PHASE] - 1]

    @property
    def callers(self) -> list[int]:
        """The addresses of the calls under way, outermost first."""
        return self._stack[: self._counts[Count.DEPTH], 0].tolist()

    @property
    def scope(self) -> Record:
        """The fields in use. A shared routine's callers know their own names best."""
        addresses = [self.address, *reversed(self.callers)]
        scopes = (self.program.lines[address].step.scope for address in addresses)
        fields = {field.register: field for scope in scopes for field in scope}
        return tuple(fields[register] for register in sorted(fields))

    def register(self, number: int) -> NDArray[np.integer]:
        """One register of every PE, by coordinates."""
        return self._state[Row.REGISTERS + number]

    def links(self) -> NDArray[np.integer]:
        """A copy of each word of both links, in every PE."""
        words = range(self.program.config.link_words)
        return self._state[[self._rows[link + n] for link in (Row.UP, Row.DOWN) for n in words]]

    def snapshot(self) -> NDArray[np.integer]:
        """A column for each PE: `named_state`, then the register file."""
        named = self._rows[[Row[name.upper()] for name in named_state(self.program.config)]]
        return np.concatenate([self._state[named], self._state[Row.REGISTERS :]])

    def _cut_into_faces(self, packet: Packet) -> NDArray[np.integer]:
        """The words that each TAKE brings, and last a face of zeros."""
        config, words = self.program.config, self.program.inputs.words
        if not 0 < len(packet) <= config.max_beats:
            raise SimulationError(f"a packet has 1 to {config.max_beats} beats, not {len(packet)}")
        packed = self.program.inputs.split(packet)
        records = np.empty((len(words), config.pes), self._word)
        for row, word in zip(records, words, strict=True):
            row[: len(packed)] = [(record >> word.offset) % (1 << word.bits) for record in packed]
            row[len(packed) :] = word.padding
        faces = records.reshape(len(words), config.side, -1).transpose(1, 0, 2)
        zeros = np.zeros((1, config.lanes), self._word)
        return np.concatenate([faces.reshape(-1, config.lanes), zeros])

    def _wait(self) -> bool:
        """Pass the cycles in which an unstalled core moves a face. True after the last beat."""
        counts, face_beats = self._counts, self.program.config.face_beats
        if counts[Count.TAKEN] == 0:  # the clock starts with the first beat
            self._cycles[:] = 0
            counts[Count.CYCLE] = 0
            counts[Count.LAST_PORT_CYCLE] = -1
        first_beat = counts[Count.LAST_PORT_CYCLE] + 1
        faces_given = counts[Count.GIVEN] // len(self.program.outputs.words)
        beats_left = self._beats - (faces_given - 1) * face_beats
        if faces_given and beats_left <= face_beats:
            counts[Count.CYCLE] = first_beat + beats_left
            return True
        waits_from = self.cycle - self._pace.duration({}).first
        counts[Count.CYCLE] = max(first_beat + face_beats, waits_from) + self._pace.resume_latency
        return False
