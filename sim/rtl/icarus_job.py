"""The cocotb side of the Icarus engine: it answers the packets of a job, and counts phases."""

import os
import pickle
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

from ..bench.driver import Driver
from ..bench.manifest import Manifest
from ..engine import IDLE_CYCLES
from .icarus import JOB_VARIABLE, TICK_FILE

_CYCLES_A_TICK = 64


@cocotb.test()
async def answer_packets(dut: Any) -> None:
    job = Path(os.environ[JOB_VARIABLE])
    manifest, packets = pickle.loads(job.read_bytes())
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    driver, layout, answers = Driver(dut, manifest), Manifest(manifest).input, []
    await driver.reset(1)
    for packet in packets:
        await ClockCycles(dut.aclk, IDLE_CYCLES)
        counting = cocotb.start_soon(_count_phases(dut, len(packet)))
        answer = await driver.send(layout.split(packet))
        assert not answer.error, f"the core refused the packet with error {answer.error}"
        answers.append((answer.beats, await counting))
    job.write_bytes(pickle.dumps(answers))


async def _count_phases(dut: Any, packet_beats: int) -> list[int]:
    """The cycles under each value of `phase`, from the first beat on offer to the last one out."""
    cycles, moved = [0] * 2 ** len(dut.phase), 0
    await RisingEdge(dut.s_axis_tvalid)
    while True:
        await RisingEdge(dut.aclk)
        cycles[int(dut.phase.value)] += 1
        moved += bool(dut.s_axis_tvalid.value and dut.s_axis_tready.value)
        if dut.m_axis_tvalid.value:
            moved += 1
            if dut.m_axis_tlast.value:
                return cycles
        if sum(cycles) % _CYCLES_A_TICK == 0:
            Path(TICK_FILE).write_text(f"{sum(cycles)} {moved} {packet_beats}\n")
