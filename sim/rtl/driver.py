"""The cocotb side of the Icarus engine, and the driver that the routine benches share."""

import os
import pickle
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

from ..engine import IDLE_CYCLES, Packet
from .icarus import JOB_VARIABLE


class Driver:
    """Owns the core's clock and reset, and moves packets without a stall."""

    def __init__(self, dut: Any, cycle_limit: int) -> None:
        self._dut, self._cycle_limit = dut, cycle_limit

    async def start(self) -> None:
        dut = self._dut
        dut.aresetn.value = dut.s_axis_tvalid.value = 0
        dut.s_axis_tdata.value = dut.s_axis_tlast.value = 0
        dut.m_axis_tready.value = 1
        Clock(dut.aclk, 10, "ns").start(start_high=False)
        await RisingEdge(dut.aclk)
        dut.aresetn.value = 1

    async def exchange(self, packet: Packet) -> tuple[list[int], list[int]]:
        """The answer's beats, and the cycles under each value of `phase`."""
        dut = self._dut
        await ClockCycles(dut.aclk, IDLE_CYCLES)
        sent, beats, cycles = 0, [], [0] * 2 ** len(dut.phase)
        for _ in range(self._cycle_limit):
            dut.s_axis_tvalid.value = sent < len(packet)
            if sent < len(packet):
                dut.s_axis_tdata.value = packet[sent]
                dut.s_axis_tlast.value = sent + 1 == len(packet)
            await RisingEdge(dut.aclk)
            sent += bool(dut.s_axis_tready.value)
            cycles[int(dut.phase.value)] += 1
            if dut.m_axis_tvalid.value:
                assert int(dut.m_axis_tuser.value) == 0, "the core refused the packet"
                beats.append(int(dut.m_axis_tdata.value))
                if dut.m_axis_tlast.value:
                    return beats, cycles
        raise AssertionError(f"the core gave no answer in {self._cycle_limit} cycles")


@cocotb.test()
async def answer_packets(dut: Any) -> None:
    job = Path(os.environ[JOB_VARIABLE])
    limit, packets = pickle.loads(job.read_bytes())
    driver = Driver(dut, limit)
    await driver.start()
    job.write_bytes(pickle.dumps([await driver.exchange(packet) for packet in packets]))
