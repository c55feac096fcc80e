"""The sequencer alone, on random call graphs, against a plain walk of the same routines."""

import random
from itertools import islice

import pytest
from amaranth.sim import Simulator

from meshforest.hdl.mesh import flow
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.isa import BRANCH_LATENCY
from meshforest.hdl.mesh.sequencer import Sequencer
from support.call_graphs import random_program, walk

# From `restart` to the first instruction on `control`.
START_CYCLES = 5
# From the instruction that is on `control` when the token is read, to its LEAVE. The one that set
# the token has by then passed a relay and a PE's register, and has run.
TOKEN_LEAD = BRANCH_LATENCY - 3


@pytest.mark.parametrize("words_in_logic", [0, 512])
@pytest.mark.parametrize("seed", range(4))
def test_every_cycle_has_its_instruction_and_a_restart_may_come_at_any(
    seed, words_in_logic, monkeypatch
):
    monkeypatch.setattr(flow, "_MAX_WORDS_IN_LOGIC", words_in_logic)
    rng = random.Random(seed)
    program = random_program(rng, Config(side=2))
    sequencer = Sequencer(program)

    async def bench(context):
        for cycles in [*rng.sample(range(1, 40), 6), 600]:
            # The last of them stand for the cycles before the first instruction.
            tokens = [rng.random() < 0.4 for _ in range(program.main.cycles + START_CYCLES)]
            context.set(sequencer.restart, 1)
            for cycle in range(-START_CYCLES, 0):
                context.set(sequencer.token, tokens[cycle])
                await context.tick()
                context.set(sequencer.restart, 0)
            runs = walk(program.main, lambda n, tokens=tokens: tokens[n - TOKEN_LEAD])
            for cycle, (number, _) in enumerate(islice(runs, cycles)):
                assert context.get(sequencer.control.immediate) == number, cycle
                context.set(sequencer.token, tokens[cycle])
                await context.tick()

    simulator = Simulator(sequencer)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
