"""cocotb benches that drive the mesh core with cocotbext-axi."""

import json
import os
from itertools import cycle

import cocotb

from meshforest import Config, Error, forest_program
from meshforest.hdl.folded.core import START_CYCLES
from support.axis import PAUSES, AxisBench
from support.graphs import random_graph
from support.reference import check_answer


class Bench(AxisBench):
    def __init__(self, dut):
        algorithm, parameters = json.loads(os.environ["DESIGN"])
        self.program = forest_program(Config(**parameters), algorithm)
        self.pes = self.program.config.pes
        self.start_cycles = START_CYCLES * (self.program.config.fold > 1)
        super().__init__(dut, self.program)

    def graph(self, edges=None):
        return random_graph(edges or self.rng.randint(1, self.pes), self.rng, 1)

    async def solve(self, *graphs):
        for graph in graphs:
            await self.source.send(self.program.inputs.pack(graph))
        for graph in graphs:
            frame = await self.receive()
            beats = -(-len(graph) // self.program.config.beat_edges)
            assert (len(frame.tdata), frame.tuser) == (beats, 0)
            check_answer(self.program, graph, frame.tdata)


@cocotb.test()
@cocotb.parametrize(idle=list(PAUSES), pressure=list(PAUSES))
async def streams(dut, idle, pressure):
    bench = await Bench.start(dut)
    bench.source.set_pause_generator(cycle(PAUSES[idle]))
    bench.sink.set_pause_generator(cycle(PAUSES[pressure]))
    step = bench.pes // 5 | 1  # odd, so that faces end short in every way
    await bench.solve(*(bench.graph(edges) for edges in range(bench.pes, 0, -step)))
    await bench.expect_nothing_more()


@cocotb.test()
async def errors(dut):
    bench = await Bench.start(dut)
    bench.stall_at_random()
    full = bench.program.inputs.pack(bench.graph(bench.pes))
    cases = [(full + full[:extra], Error.TOO_MANY) for extra in (1, bench.pes)]
    for place in range(bench.pes):
        records = bench.program.inputs.split(full)
        records[place] |= 1 << (15, 31)[place % 2]
        cases.append((bench.program.inputs.join(records), Error.OUT_OF_RANGE))
    for beats, error in cases:
        await bench.source.send(beats)
        frame = await bench.receive()
        assert (frame.tdata, frame.tuser, dut.error.value) == ([0], error.value, error.value)
        await bench.solve(bench.graph())
        assert dut.error.value == 0
    await bench.expect_nothing_more()


@cocotb.test()
async def resets(dut):
    """At each cycle of a short program and at a spread of a long one's, and while draining."""
    bench = await Bench.start(dut)
    limit = bench.program.timeout
    for cycles in range(1, limit, 1 if limit < 200 else limit // 15):
        await bench.reset_after(bench.program.inputs.pack(bench.graph(bench.pes)), cycles)
        await bench.solve(bench.graph())
    for cycles in range(1, 40 + bench.start_cycles, 3):
        await bench.reset_after([0] * 3 * bench.pes, cycles)
        await bench.solve(bench.graph())
    await bench.expect_nothing_more()


@cocotb.test()
async def one_graph(dut):
    bench = await Bench.start(dut)
    await bench.solve(bench.graph(bench.pes))


@cocotb.test()
async def soak(dut):
    bench = await Bench.start(dut)
    bench.stall_at_random()
    for _ in range(500):
        if bench.rng.random() < 0.4:
            cycles = bench.rng.randrange(1, bench.program.timeout)
            await bench.reset_after(bench.program.inputs.pack(bench.graph()), cycles)
        await bench.solve(bench.graph(), bench.graph())
    await bench.expect_nothing_more()
