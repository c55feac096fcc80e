"""The engine built on Amaranth's own simulator. It needs no tools, and is slow."""

from collections.abc import Sequence
from typing import Any

from amaranth.sim import Simulator

from ...hdl.cores import core_of
from ...hdl.design import Design
from ...hdl.errors import SimulationError
from ...hdl.ports import Error, PacketCore
from ...hdl.progress import Progress, silent
from ..engine import IDLE_CYCLES, Answer, Packet, hang, named_phases


def run(design: Design, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    core = core_of(design)
    answers = []

    async def bench(context: Any) -> None:
        context.set(core.output.ready, 1)
        for packet in packets:
            await context.tick().repeat(IDLE_CYCLES)
            answers.append(await _exchange(context, design, core, packet, progress))

    progress("elaborating for Amaranth's simulator", None)
    simulator = Simulator(core)
    simulator.add_clock(1e-8)
    simulator.add_testbench(bench)
    simulator.run()
    return answers


async def _exchange(
    context: Any, design: Design, core: PacketCore, packet: Packet, progress: Progress
) -> Answer:
    source, sink, limit = core.input, core.output, design.timeout
    sent, beats, cycles = 0, [], [0] * (len(design.phase_names) + 1)
    moved_at = 0
    for cycle in range(limit):
        if cycle - moved_at > design.watchdog:
            raise hang(design)
        progress("simulating in Amaranth", design.share_done(cycle, sent + len(beats), len(packet)))
        context.set(source.valid, sent < len(packet))
        if sent < len(packet):
            context.set(source.payload.data.as_value(), packet[sent])
            context.set(source.payload.last, sent + 1 == len(packet))
            if context.get(source.ready):
                sent, moved_at = sent + 1, cycle + 1
        *_, phase, valid, beat = await context.tick().sample(core.phase, sink.valid, sink.payload)
        cycles[phase] += 1
        if valid:
            if beat.error != Error.NONE:
                raise SimulationError(f"the core refused the packet with error {beat.error.name}")
            beats.append(beat.data.as_bits())
            moved_at = cycle + 1
            if beat.last:
                return Answer(beats, named_phases(design, cycles))
    raise SimulationError(f"the core gave no answer in {limit} cycles")
