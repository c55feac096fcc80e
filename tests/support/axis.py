"""What drives either core with cocotbext-axi."""

import logging
import random
from itertools import count

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

OUTPUTS = ["s_axis_tready", "error", "phase"]
OUTPUTS += [f"m_axis_t{name}" for name in ("data", "last", "user", "valid")]
PAUSES = {"never": [0], "alternate": [0, 1], "bursts": [1] * 11 + [0] * 3}


class AxisBench:
    """Owns the clock, the reset and both drivers."""

    def __init__(self, dut, design):
        self.dut, self.design, self.rng = dut, design, random.Random(0)
        self.quiet_cycles = design.timeout
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
        reset = {"reset": dut.aresetn, "reset_active_level": False, "byte_lanes": 1}
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.aclk, **reset)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, **reset)

    @classmethod
    async def start(cls, dut):
        bench = cls(dut)
        Clock(dut.aclk, 10, "ns").start(start_high=False)
        await bench.reset()
        if "icarus" in cocotb.SIM_NAME.lower():
            cocotb.start_soon(bench.watch_for_x())
        return bench

    async def reset(self):
        self.dut.aresetn.value = 0
        await RisingEdge(self.dut.aclk)
        self.source.clear()
        self.sink.clear()
        self.dut.aresetn.value = 1

    async def watch_for_x(self):
        while True:
            await RisingEdge(self.dut.aclk)
            for name in OUTPUTS:
                assert getattr(self.dut, name).value.is_resolvable, name

    def stall_at_random(self):
        for end in (self.source, self.sink):
            end.set_pause_generator(self.rng.random() < 0.3 for _ in count())

    async def receive(self):
        return await with_timeout(self.sink.recv(), 100 * min(self.design.timeout, 10**5), "ns")

    async def reset_after(self, beats, cycles):
        await self.source.send(beats)
        await ClockCycles(self.dut.aclk, cycles)
        await self.reset()

    async def expect_nothing_more(self):
        await ClockCycles(self.dut.aclk, self.quiet_cycles)
        assert self.sink.empty() and self.sink.idle() and self.source.idle()
        assert self.dut.s_axis_tready.value and not self.dut.m_axis_tvalid.value
