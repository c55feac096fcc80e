"""The core inside an Amaranth design, which adds up the forest's weight for a graph in a ROM."""

from amaranth import Module, Signal
from amaranth.lib import memory, wiring
from amaranth.lib.wiring import Out
from amaranth.sim import Simulator

from meshforest import Config, Core, forest_program

EDGES = [(0, 1, 4), (1, 2, 2), (0, 2, 3), (2, 3, 7)]


class ForestWeight(wiring.Component):
    total: Out(32)
    done: Out(1)

    def elaborate(self, platform):
        m = Module()
        # For synthesis, docs/generate.md says how to keep the core's hierarchy.
        m.submodules.core = core = Core(forest_program(Config(side=2)))
        edges = [{"u": u, "v": v, "weight": weight} for u, v, weight in EDGES]
        beat = core.input.payload.data.shape()
        m.submodules.rom = rom = memory.Memory(shape=beat, depth=len(edges), init=edges)
        sending, answered = rom.read_port(domain="comb"), rom.read_port(domain="comb")

        sent = Signal(range(len(edges) + 1))
        m.d.comb += [
            sending.addr.eq(sent),
            core.input.valid.eq(sent < len(edges)),
            core.input.payload.data.eq(sending.data),
            core.input.payload.last.eq(sent == len(edges) - 1),
            core.output.ready.eq(1),
        ]
        with m.If(core.input.valid & core.input.ready):
            m.d.sync += sent.eq(sent + 1)

        # Beat i of the answer speaks of edge i.
        with m.If(core.output.valid):
            m.d.sync += [
                answered.addr.eq(answered.addr + 1),
                self.done.eq(core.output.payload.last),
            ]
            with m.If(core.output.payload.data.in_forest):
                m.d.sync += self.total.eq(self.total + answered.data.weight)
        return m


if __name__ == "__main__":
    design = ForestWeight()

    async def bench(context):
        (total,) = await context.tick().sample(design.total).until(design.done)
        print("forest weight", total)

    simulator = Simulator(design)
    simulator.add_clock(1e-8)
    simulator.add_testbench(bench)
    simulator.run()
