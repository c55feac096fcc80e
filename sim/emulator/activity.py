"""What one run really moves and writes, counted in the emulator a cycle at a time."""

from collections import Counter

import numpy as np

from ...hdl.errors import SimulationError
from ...hdl.mesh.microcode.assembler.accounts import ACTIONS, actions
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.progress import Progress
from ..engine import Activity, Answer, Packet
from .machine import Emulator, warm_up

DONE, TOGGLES = "writes_done", "link_toggles"
_CYCLES_A_REPORT = 256


def measure(program: Program, packet: Packet, answer: Answer, progress: Progress) -> Activity:
    """`answer` is what the engine gave, and the emulator must give it again."""
    warm_up(program, progress)
    emulator = Emulator(program, counts_writes=True)
    names: tuple[str, ...] = (*ACTIONS, DONE, TOGGLES)
    counts: Activity = {phase: dict.fromkeys(names, 0) for phase in program.phase_names}
    issued: Counter[tuple[str, int]] = Counter()
    address, links, written = emulator.address, emulator.links(), 0
    for step, _ in enumerate(emulator.steps(packet, 1)):
        phase = emulator.phase
        issued[phase, address] += 1
        counts[phase][DONE] += emulator.writes_done - written
        if not program.lines[address].step.writes.isdisjoint(("up", "down")):
            before, links = links, emulator.links()
            counts[phase][TOGGLES] += int(np.bitwise_count(before ^ links).sum())
        address, written = emulator.address, emulator.writes_done
        if step % _CYCLES_A_REPORT == 0:
            progress("counting the activity", emulator.cycle / sum(answer.phases.values()))
    if emulator.answer() != answer:
        raise SimulationError(
            "the emulator, which counts the activity, ran otherwise than the core"
        )
    for (phase, address), times in issued.items():
        each_time = actions(program.lines[address].step, program.config, program.ring_side)
        for action, amount in each_time.items():
            counts[phase][action] += times * amount
    return counts
