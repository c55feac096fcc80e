"""The sequencer alone, on random call graphs, against a plain walk of the same routines."""

import random
from itertools import count, islice

import pytest
from amaranth.sim import Simulator

from meshforest.hdl.mesh import flow
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.isa import BRANCH_LATENCY, Flow
from meshforest.hdl.mesh.microcode.assembler.program import Program
from meshforest.hdl.mesh.microcode.assembler.schedule import Routine, Step
from meshforest.hdl.mesh.sequencer import Sequencer

# From `restart` to the first instruction on `control`.
START_CYCLES = 5
# From the instruction that is on `control` when the token is read, to its LEAVE. The one that set
# the token has by then passed a relay and a PE's register, and has run.
TOKEN_LEAD = BRANCH_LATENCY - 3


def random_program(rng):
    """Most routines are of one or two words, so calls, returns and leaves come back to back."""
    numbers, routines = count(1), []

    def step(kind=Flow.NEXT, times=1, callee=None):
        return Step({"immediate": next(numbers)}, "work", (), kind, times, callee)

    def part():
        kind = rng.choice([Flow.NEXT, Flow.REPEAT, Flow.LEAVE, *[Flow.CALL] * 3 * bool(routines)])
        if kind == Flow.CALL:
            return [step(kind, rng.choice([1, 1, 2, 3]), rng.choice(routines))]
        repeat = [] if kind == Flow.NEXT else [step(Flow.REPEAT, rng.randint(2, 3))]
        return repeat if kind == Flow.REPEAT else [*repeat, step(kind)]

    for _ in range(14):
        steps = [each for _ in range(rng.choice([0, 1, 1, 2, 3])) for each in part()]
        jumps = routines and rng.random() < 0.4
        last = step(Flow.JUMP, 1, rng.choice(routines)) if jumps else step(Flow.RETURN)
        routines.append(Routine("random", [*steps, last]))
    calls = [step(Flow.CALL, rng.randint(1, 3), callee) for callee in reversed(routines)]
    main = Routine("main", [*calls, step(Flow.WAIT)])
    return Program("random", Config(side=2), main, 2, "random", None, None)


def walk(main, tokens):
    """The number of each instruction in turn, with `tokens[n]` set beside the n-th."""
    numbers = []

    def leaves(routine):
        for step in routine.steps:
            for _ in range(step.count):
                numbers.append(step.members["immediate"])
                if step.flow == Flow.LEAVE and tokens[len(numbers) - 1 - TOKEN_LEAD]:
                    return True
                if step.callee and leaves(step.callee):
                    if step.flow == Flow.JUMP:
                        return True
                    break
        return False

    leaves(main)
    return numbers


@pytest.mark.parametrize("words_in_logic", [0, 512])
@pytest.mark.parametrize("seed", range(4))
def test_every_cycle_has_its_instruction_and_a_restart_may_come_at_any(
    seed, words_in_logic, monkeypatch
):
    monkeypatch.setattr(flow, "_MAX_WORDS_IN_LOGIC", words_in_logic)
    rng = random.Random(seed)
    program = random_program(rng)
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
            for cycle, number in enumerate(islice(walk(program.main, tokens), cycles)):
                assert context.get(sequencer.control.immediate) == number, cycle
                context.set(sequencer.token, tokens[cycle])
                await context.tick()

    simulator = Simulator(sequencer)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
