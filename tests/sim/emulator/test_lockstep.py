"""The RTL and the emulator, compared in every register after every cycle."""

import random
from enum import EnumType

import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.isa import PE_MEMBERS, Compare, Flow, Link, Write
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from meshforest.hdl.mesh.microcode.assembler.schedule import Step
from meshforest.sim.emulator import kernel, lockstep
from meshforest.sim.emulator import machine as emulator
from support.graphs import hard_graphs
from support.reference import run_checked
from support.routines import routine_program


def random_members(rng, config, fields):
    def value(name, shape):
        if isinstance(shape, EnumType):
            return rng.choice(list(shape))
        if shape == "register":
            return rng.choice(fields)
        if shape == "word":  # often 0, so that words stay alike and some comparisons tie
            return rng.choice([0, 0, 1, rng.getrandbits(config.word_bits)])
        return rng.randrange({"axis": config.dims + 1, "link": config.link_words}.get(shape, 2))

    members = {name: value(name, shape) for name, shape, _ in PE_MEMBERS}
    if Link.SHIFT_INJECT in (members["up"], members["down"]):
        members["axis"] = config.dims
    return members


def random_program(config, rng, ring_side, length=1200):
    def block(asm, fields, depth):
        for _ in range(40 if depth else length):
            if depth < 2 and rng.random() < 0.02:
                with asm.loop(rng.randint(2, 3)):
                    block(asm, fields, depth + 1)
            # Appended as they are: the scheduler would not write such instructions.
            repeat = (Flow.REPEAT, rng.randint(2, 4)) if rng.random() < 0.1 else ()
            members = random_members(rng, config, fields)
            if repeat and rng.random() < 0.7:  # the kind that the emulator may run in one move
                members |= {link: rng.choice([Link.HOLD, Link.SHIFT]) for link in ("up", "down")}
                members |= {"write": Write.NEVER, "compare": Compare.NONE}
            if config.fold > 1 and rng.random() < 0.4:  # one with few passes, or only a shift
                kept = ["axis", "up", "down", *rng.sample(sorted(members), rng.randrange(4))]
                members = {name: members[name] for name in (*kept, "read", "target")}
                members |= {link: rng.choice([Link.HOLD, Link.SHIFT]) for link in ("up", "down")}
            asm._steps.append(Step(members, "work", fields, *repeat, pace=asm.pace))

    return routine_program(config, 5, lambda asm, _, fields: block(asm, fields, 0), ring_side)


@pytest.mark.parametrize(
    ("config", "ring_side"),
    [
        (Config(side=4), 4),
        (Config(side=16, fold=32), 16),
        pytest.param(Config(side=16, fold=16, beat_edges=16), 8, marks=pytest.mark.slow),
        pytest.param(
            Config(side=8, fold=32, word_bits=19, beat_edges=2), 1, marks=pytest.mark.slow
        ),
        pytest.param(Config(side=4, fold=16, beat_edges=4), 4, marks=pytest.mark.slow),
        pytest.param(Config(side=4, tile=2, word_bits=18, link_words=4), 2, marks=pytest.mark.slow),
        pytest.param(Config(side=2, dims=3, word_bits=35, link_words=2), 2, marks=pytest.mark.slow),
    ],
    ids=str,
)
@pytest.mark.parametrize("length", [300, pytest.param(1200, marks=pytest.mark.slow)])
def test_random_instruction_streams_agree(config, ring_side, length):
    rng = random.Random(config.word_bits)
    program = random_program(config, rng, ring_side, length)
    records = [[rng.getrandbits(config.word_bits) for _ in range(5)] for _ in range(config.pes)]
    (answer,) = lockstep.run(program, [program.inputs.pack(records)])
    assert answer.cycles.compute == program.worst_case > 2 * length


@pytest.mark.parametrize("budget", [3, 7])
@pytest.mark.parametrize(
    "config", [Config(side=8, link_words=4), Config(side=2, dims=3), Config(side=128)], ids=str
)
def test_a_run_of_shifts_in_one_move_equals_single_cycles(config, budget):
    rng = random.Random(budget)
    program = random_program(config, rng, 2)
    packet = [rng.getrandbits(program.inputs.bits) for _ in range(config.pes)]
    single, fast = emulator.Emulator(program), emulator.Emulator(program)
    cycles = single.steps(packet, 1)
    for _ in fast.steps(packet, budget):
        if fast.phase == "work":
            while (single.phase if single.cycle else None) != "work" or single.cycle < fast.cycle:
                next(cycles)
            assert (single.snapshot() == fast.snapshot()).all(), fast.cycle
    list(cycles)
    assert single.answer() == fast.answer()


@pytest.mark.parametrize(
    ("algorithm", "link_words"), [pytest.param("boruvka", 1, marks=pytest.mark.slow), ("stout", 4)]
)
def test_a_whole_program_agrees(algorithm, link_words):
    program = forest_program(Config(side=4, link_words=link_words), algorithm)
    run_checked("lockstep", program, {"random": hard_graphs(16)["random"]})


def test_a_difference_is_named_by_cycle_pe_register_and_line(monkeypatch):
    real_run = kernel.run

    def faulty_run(table, immediates, geometry, machine, *others):
        stop = real_run(table, immediates, geometry, machine, *others)
        state, _, counts, *_ = machine
        if counts[kernel.Count.CYCLE] == 101:
            state[kernel.Row.REGISTERS + 1, 6] ^= 4
        return stop

    monkeypatch.setattr(emulator.kernel, "run", faulty_run)
    program = forest_program(Config(side=4), "boruvka")
    expected = r"cycle 100, PE \(2, 1\), r1 \(v\): RTL has .* microcode line \d+ in \w+: \w+"
    with pytest.raises(lockstep.Divergence, match=expected):
        lockstep.run(program, [program.inputs.pack(hard_graphs(16)["star"])])
