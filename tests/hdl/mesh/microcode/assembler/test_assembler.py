import random

import numpy as np
import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.mesh.microcode.assembler.emitter import routine
from meshforest.hdl.mesh.microcode.assembler.listing import disassemble, listing
from meshforest.sim.emulator import machine as emulator
from support.routines import routine_program, run_in_z_order

CONFIG = Config(side=4)


@pytest.mark.parametrize("seed", range(30))
def test_packed_operations_mean_what_they_would_one_by_one(seed):
    rng = random.Random(seed)
    start = np.array([[rng.choice([0, 1, 2, 65535]) for _ in range(4)] for _ in range(16)])
    words = start.T.astype(np.uint16)

    def body(asm, mesh, fields):
        for _ in range(25):
            a, b, c, d = (rng.randrange(4) for _ in range(4))
            test, holds = rng.choice([(asm.less, np.less), (asm.equal, np.equal)])
            where, mask = test(fields[c], fields[d]), holds(words[c], words[d])
            if rng.random() < 0.5:
                where, mask = ~where, ~mask
            for _ in range(2):
                operation, result = rng.choice(
                    [
                        (asm.copy, words[b]),
                        (asm.minimum, np.minimum(words[a], words[b])),
                        (asm.maximum, np.maximum(words[a], words[b])),
                        (asm.add, words[a] + words[b]),
                    ]
                )
                operation(fields[a], fields[b], where)
                words[a] = np.where(mask, result, words[a])
                a, b = b, rng.randrange(4)
            asm.subtract(fields[c], fields[a], fields[d])
            words[c] = words[a] - words[d]

    assert (run_in_z_order(routine_program(CONFIG, 4, body), start) == words.T).all()


@routine
def _add_three(asm, field):
    with asm.loop(3):
        asm.add(field, 1)


def test_loops_and_calls_nest_and_cost_what_the_program_says():
    def body(asm, mesh, fields):
        with asm.loop(5):
            _add_three(asm, fields[0])
            with asm.loop(2):
                _add_three(asm, fields[0])

    program = routine_program(CONFIG, 1, body)
    (answer,) = emulator.run(program, [[100]])
    assert answer.beats == [145]
    assert answer.cycles.compute == program.worst_case
    assert sum(r.name == "add_three" for r in program.addresses) == 1


def test_leave_ends_only_the_innermost_loop():
    def body(asm, mesh, fields):
        count, total = fields
        with asm.loop(3):
            asm.copy(count, 0)
            with asm.loop(9):
                asm.add(count, 1)
                asm.add(total, 1)
                asm.leave_if(asm.equal(count, 4))

    assert (run_in_z_order(routine_program(CONFIG, 2, body), [(0, 0)] * 16) == (4, 12)).all()


@pytest.mark.parametrize("turns", [(2, 9), (9, 2), (4, 4)])
@pytest.mark.parametrize("early_exit", [True, False])
def test_a_branch_runs_one_arm_and_costs_the_longer(turns, early_exit):
    def body(asm, mesh, fields):
        flag, total = fields
        with asm.loop(2), asm.either(asm.equal(flag, 1)) as arms:
            for arm, times, step in zip(arms, turns, (1, 100), strict=True):
                with arm, asm.loop(times):
                    asm.add(total, step)

    program = routine_program(CONFIG, 2, body, early_exit=early_exit)
    first, second = (emulator.run(program, [program.inputs.pack([(f, 0)] * 16)])[0] for f in (1, 0))
    totals = [program.outputs.unpack(answer.beats)[0][1] for answer in (first, second)]
    assert totals == [2 * turns[0] if early_exit else 200 * turns[1], 200 * turns[1]]
    assert first.cycles.compute <= second.cycles.compute == program.worst_case
    assert program.worst_case == sum(program.routines.values()) < 2 * (5 * max(turns) + 35)
    assert early_exit or first.cycles == second.cycles


def test_a_branch_on_which_pes_disagree_is_an_error():
    def body(asm, mesh, fields):
        with asm.loop(2):
            asm.leave_if(asm.equal(fields[0], 0))

    with pytest.raises(emulator.SimulationError, match="PEs disagree"):
        emulator.run(routine_program(CONFIG, 1, body), [[1]])


def test_a_stale_condition_is_refused():
    def body(asm, mesh, fields):
        zero = asm.equal(fields[0], 0)
        asm.less(fields[0], 5)
        asm.copy(fields[0], 1, where=zero)

    with pytest.raises(ValueError, match="overwritten"):
        routine_program(CONFIG, 1, body)


def test_the_listing_names_fields_and_routines():
    program = sort_program(CONFIG)
    lines = [disassemble(program, address) for address in range(len(program.words))]
    fetch = "read=r3:weight own up=LOAD down=LOAD"
    assert f"{fetch} flag=DESCENDING immediate=0x8 flow=CALL address=24:merge" in lines
    assert f"sort:  ; at most {program.phases['sort'] - 1} cycles, in blocks of 16 PEs" in listing(
        program
    )
