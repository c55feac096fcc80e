"""Random call graphs for a sequencer, and a plain walk of the same routines."""

from itertools import count

from meshforest.hdl.mesh.isa import Flow
from meshforest.hdl.mesh.microcode.assembler.program import Program
from meshforest.hdl.mesh.microcode.assembler.schedule import Routine, Step
from meshforest.hdl.paces import pace_of


def random_program(rng, config):
    """Most routines are of one or two words, so calls, returns and leaves come back to back."""
    numbers, routines, pace = count(1), [], pace_of(config)

    def step(kind=Flow.NEXT, times=1, callee=None):
        return Step({"immediate": next(numbers)}, "work", (), kind, times, callee, pace=pace)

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
    return Program("random", config, main, 2, "random", None, None)


def walk(main, is_taken):
    """The number and the cycles of each run. `is_taken(n)` decides a LEAVE that is the n-th."""
    runs = []

    def leaves(routine):
        for step in routine.steps:
            for turn in range(step.count):
                cycles = step.own_cycles(turn + 1) - step.own_cycles(turn)
                runs.append((step.members["immediate"], cycles))
                if step.flow == Flow.LEAVE and is_taken(len(runs) - 1):
                    return True
                if step.callee and leaves(step.callee):
                    if step.flow == Flow.JUMP:
                        return True
                    break
        return False

    leaves(main)
    return runs
