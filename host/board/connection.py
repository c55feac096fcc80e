"""The board engine: a core that is reached through a serial port."""

from collections.abc import Sequence
from itertools import chain, cycle
from typing import Any

from ...hdl.board.protocol import (
    ANSWER_BEATS,
    CONTROL,
    COUNTER_BYTES,
    STEP_COUNTER_BYTES,
    STEP_CYCLES,
    TRAILER,
    Command,
)
from ...hdl.board.stepper import CLOCK_DIVISOR
from ...hdl.design import Design
from ...hdl.errors import ConfigError, SimulationError
from ...hdl.progress import Progress, silent
from ...sim.engine import Answer, Packet, hang
from ..cores import OPTIONS, kind_of
from ..cores.options import Request
from .identity import SIMULATED, read_description
from .link import Link

_LINE_BITS = 10  # for each byte
_FRAME_BYTES = 100  # about, beyond the beats
# A low guess at Verilator's speed, with the bridge counted as some PEs more.
_SIMULATED_PE_CYCLES_A_SECOND, _BRIDGE_PES = 2e6, 20


class Connection:
    """Asks the board on `link` which core it holds, and then runs packets on it."""

    def __init__(self, link: Link) -> None:
        self._link, self._activity = link, f"running on the board at {link.name}"
        self.core = read_description(link.ask(Command.IDENTIFY, b"", 0))
        link.speed_up(self.core.fast_baud)

    def check_suits(self, request: Request, key_bits: int) -> None:
        """Refuse options that ask for another core, and weights that this one cannot hold."""
        core = self.core
        holds = f"the board on {self._link.name} holds a {core.title} for {core.method}"
        unmet = [
            OPTIONS[n].flag for n, value in request.given.items() if core.parameters.get(n) != value
        ]
        if request.algorithm not in ("auto", core.name, core.method):
            unmet.insert(0, "--algorithm")
        if unmet:
            raise ConfigError(f"{holds}; leave out {unmet[0]}, or build the board with it")
        if key_bits > (bits := core.inputs.record["weight"].width):
            raise ConfigError(
                f"these weights need {key_bits} bits, but {holds} with {bits}; "
                f"round them, or build the board with {kind_of(core).wider_weights(core, key_bits)}"
            )

    def run(
        self, design: Design, packets: Sequence[Packet], progress: Progress = silent
    ) -> list[Answer]:
        progress(self._activity, None)
        if self.core.part_beats:
            return [self._answer_in_parts(packet, progress) for packet in packets]
        return [self._answer(packet) for packet in packets]

    def _answer(self, packet: Packet) -> Answer:
        most = self.core.max_answer_beats, self.core.timeout
        return self._exchange(Command.RUN, packet, COUNTER_BYTES, *most)

    def _answer_in_parts(self, packet: Packet, progress: Progress) -> Answer:
        beats, sent, most = [], 0, (ANSWER_BEATS + 1, CLOCK_DIVISOR * STEP_CYCLES)
        quiet = 0
        for number in chain([0], cycle(range(1, 256))):
            part = packet[sent : sent + self.core.part_beats]
            control: Any = {"number": number, "is_last_part": sent + len(part) == len(packet)}
            request = [CONTROL.const(control).as_bits(), *part]
            (*given, last), phases = self._exchange(
                Command.STEP, request, STEP_COUNTER_BYTES, *most
            )
            trailer = TRAILER.from_bits(last)
            if trailer.is_lost:
                raise SimulationError(f"the board on {self._link.name} was reset during the run")
            beats += given
            sent += trailer.taken
            progress(self._activity, self.core.share_done(0, sent + len(beats), len(packet)))
            if trailer.is_finished:
                return Answer(beats, phases)
            quiet = 0 if given or trailer.taken else quiet + STEP_CYCLES
            if quiet > self.core.watchdog:
                break
        raise hang(self.core)

    def _exchange(
        self, command: Command, beats: Packet, counter_bytes: int, most_beats: int, most_cycles: int
    ) -> Answer:
        core = self.core
        payload = b"".join(beat.to_bytes(core.inputs.bits // 8, "little") for beat in beats)
        seconds = self._seconds_for(len(payload) + most_beats * core.outputs.bits // 8, most_cycles)
        reply = self._link.ask(command, payload, seconds)
        if reply[0]:
            raise SimulationError(f"the board's core refused the packet with error {reply[0]}")
        first_beat = 1 + counter_bytes * len(core.phase_names)
        cycles = _numbers(reply[1:first_beat], counter_bytes)
        answer = _numbers(reply[first_beat:], core.outputs.bits // 8)
        return Answer(answer, dict(zip(core.phase_names, cycles, strict=True)))

    def _seconds_for(self, line_bytes: int, cycles: int) -> float:
        core = self.core
        on_line = 2 * (line_bytes + _FRAME_BYTES)  # if every byte is escaped
        hertz = core.mhz * 1e6
        total = on_line * _LINE_BITS * hertz / self._link.baud + cycles
        if core.board == SIMULATED:
            hertz = _SIMULATED_PE_CYCLES_A_SECOND / (core.workers + _BRIDGE_PES)
        return total / hertz


def _numbers(packed: bytes, size: int) -> list[int]:
    return [int.from_bytes(packed[at : at + size], "little") for at in range(0, len(packed), size)]
