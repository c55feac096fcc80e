"""cocotb benches that drive the stream core with cocotbext-axi."""

import json
import os
from itertools import cycle, pairwise

import cocotb
from cocotb.triggers import RisingEdge

from meshforest import Error, StreamConfig
from support.axis import PAUSES, AxisBench
from support.banked_graphs import awkward_graphs
from support.graphs import complete_graph, hard_graphs, within
from support.reference import check_stream_answer, stream_answer

# Long enough to fill the queue and stop the array.
PRESSURES = PAUSES | {"long": [1] * 45 + [0] * 25}


class Bench(AxisBench):
    def __init__(self, dut):
        super().__init__(dut, StreamConfig(**json.loads(os.environ["DESIGN"])))
        self.cells = self.design.vertices
        # About the cycles from a reset to the end of three short graphs.
        banks = self.design.banks
        in_banks = banks and self.design.sizes.wipe_cycles + 30 * banks + 60
        self.span = 8 * self.cells + 20 + in_banks
        self.quiet_cycles = self.span if banks else self.design.timeout

    def graph(self, edges=None):
        vertices, pick = self.rng.randint(1, self.cells), self.rng.randrange
        count = edges or self.rng.randint(1, 2 * self.cells)
        return [(pick(vertices), pick(vertices), pick(4) * 21845) for _ in range(count)]

    def hard_graphs(self):
        families = (within(self.cells, graph) for graph in hard_graphs(self.cells // 2).values())
        if self.design.banks:
            families = [*families, *awkward_graphs(self.design, self.rng).values()]
        return [*families, *(complete_graph(self.cells, self.rng, n) for n in (2, 2**16))]

    async def solve(self, *graphs):
        """All are queued at once, so they follow each other as closely as the core allows."""
        for graph in graphs:
            await self.source.send(self.design.inputs.pack(graph))
        for graph in graphs:
            await self.expect(graph)

    async def expect(self, graph):
        frame = await self.receive()
        assert frame.tuser == 0
        check_stream_answer(self.design, graph, frame.tdata)


@cocotb.test()
@cocotb.parametrize(idle=["never", "bursts"], pressure=list(PRESSURES))
async def streams(dut, idle, pressure):
    bench = await Bench.start(dut)
    bench.source.set_pause_generator(cycle(PAUSES[idle]))
    bench.sink.set_pause_generator(cycle(PRESSURES[pressure]))
    await bench.solve(*bench.hard_graphs())
    await bench.expect_nothing_more()


@cocotb.test()
async def hubs(dut):
    """Short enough for a netlist, and with many writes to a cell that is being read."""
    bench = await Bench.start(dut)
    graphs = awkward_graphs(bench.design, bench.rng, 12).values()
    await bench.solve([edge for graph in graphs for edge in graph[:30]])


@cocotb.test()
async def pace(dut):
    bench = await Bench.start(dut)
    graphs, starts = [*bench.hard_graphs(), *[[(0, bench.cells - 1, 1)]] * 9], []

    async def note_first_beats():
        cycles, is_first = 0, True
        while True:
            await RisingEdge(dut.aclk)
            cycles += 1
            if dut.s_axis_tvalid.value and dut.s_axis_tready.value:
                starts.extend([cycles] * is_first)
                is_first = bool(dut.s_axis_tlast.value)

    cocotb.start_soon(note_first_beats())
    await bench.solve(*graphs)
    periods = [len(graph) + len(stream_answer(graph)) + 2 for graph in graphs[:-1]]
    assert [later - start for start, later in pairwise(starts)] == periods


@cocotb.test()
async def errors(dut):
    """Each bad packet stands between two good ones, with no gap."""
    bench = await Bench.start(dut)
    bench.stall_at_random()
    pack, most = bench.design.inputs.pack, bench.design.max_edges
    await bench.solve(bench.graph(most))
    cases = [(pack(bench.graph(most + extra)), Error.TOO_MANY) for extra in (1, 2, 2 * most)]
    for bad in (bench.cells, bench.cells << 16, 1 << 14, 1 << 15, 1 << 31):
        for before, after in ((0, 0), (0, 5), (5, 0), (most - 1, 1)):
            good = pack(bench.graph(most))
            cases.append(([*good[:before], bad, *good[:after]], Error.OUT_OF_RANGE))
    for beats, error in cases:
        first, second = bench.graph(), bench.graph()
        for packet in (pack(first), beats, pack(second)):
            await bench.source.send(packet)
        await bench.expect(first)
        frame = await bench.receive()
        assert (frame.tdata, frame.tuser) == ([0], error.value)
        await bench.expect(second)
        assert dut.error.value == 0
    await bench.source.send(beats)
    assert ((await bench.receive()).tuser, dut.error.value) == (error.value, error.value)
    await bench.expect_nothing_more()


@cocotb.test()
@cocotb.parametrize(stalled=[False, True])
async def resets(dut, stalled):
    """At each cycle of three graphs in a row, the second of them bad."""
    bench = await Bench.start(dut)
    path = bench.design.inputs.pack((v, v + 1, 0) for v in range(bench.cells - 1))
    for cycles in range(1, bench.span):
        bench.sink.pause = stalled
        await bench.source.send(path)
        await bench.source.send([*path, bench.cells])
        await bench.reset_after(path, cycles)
        bench.sink.pause = False
        await bench.solve([*bench.graph(3), (0, bench.cells - 1, 9)])
    await bench.expect_nothing_more()


@cocotb.test()
async def soak(dut):
    bench = await Bench.start(dut)
    bench.stall_at_random()
    for _ in range(300):
        while bench.rng.random() < 0.5:
            cycles = bench.rng.randrange(1, bench.span)
            await bench.reset_after(bench.design.inputs.pack(bench.graph()), cycles)
        await bench.solve(*(bench.graph() for _ in range(4)))
    await bench.expect_nothing_more()
