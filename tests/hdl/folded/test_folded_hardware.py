"""The folded mesh's wires, and its sequencer alone."""

import random
from itertools import islice

import pytest
from amaranth.sim import Simulator

from meshforest import Config, forest_program
from meshforest.hdl.folded.control import SEQUENCER_LATENCY
from meshforest.hdl.folded.pace import FETCH_CYCLES
from meshforest.hdl.folded.sequencer import FoldedSequencer
from meshforest.hdl.folded.table import index_and_table
from meshforest.hdl.mesh.geometry import indices, ring_order
from support.call_graphs import random_program, walk
from support.netlists import drivers_of, mesh_netlist, place_of

# From `restart` to the first instruction's immediate on `control`: a fetch, and then its stage.
START_CYCLES = 1 + FETCH_CYCLES + SEQUENCER_LATENCY + 3


@pytest.mark.parametrize(
    ("config", "algorithm"),
    [
        (Config(side=16, fold=32), "pipeline"),
        pytest.param(Config(side=32, fold=16), "hybrid", marks=pytest.mark.slow),
        pytest.param(Config(side=64, fold=32), "pipeline", marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_a_physical_pe_is_wired_only_to_those_beside_it(config, algorithm, tmp_path):
    mesh = mesh_netlist(forest_program(config, algorithm), tmp_path)
    kinds = {name: cell["type"].removeprefix("meshforest_") for name, cell in mesh["cells"].items()}
    pes = {name for name, kind in kinds.items() if kind == "pe"}
    columns, rows = (config.side // length for length in config.patch)
    assert len(pes) == config.pes // config.fold == columns * rows

    pairs, watchers = set(), set()
    for name, sources in drivers_of(mesh).items():
        for port, source in sources:
            if name not in pes:
                watchers |= {name} if source in pes else set()
            elif port == "control":
                assert kinds[source] == "relay"
            elif source == "face_in":
                assert (port, place_of(name)[1]) == ("down_in", rows - 1)
            elif source not in ("constant", "clk", name):
                (x, y), (u, v) = place_of(source), place_of(name)
                assert source in pes and abs(x - u) + abs(y - v) == 1, f"{source} drives {name}"
                pairs.add((source, name))
    assert len(pairs) == 2 * (2 * len(pes) - columns - rows)
    # All that hears a PE besides is the one flip-flop before the sequencer's early exits.
    (watcher,) = watchers
    assert kinds[watcher] == "$dff" and len(mesh["cells"][watcher]["connections"]["D"]) == 1


@pytest.mark.parametrize(("side", "fold"), [(4, 16), (8, 16), (8, 32), (16, 32), (64, 32)])
def test_the_ring_runs_through_one_whole_patch_after_another(side, fold):
    config = Config(side=side, fold=fold)
    (width, height), along = config.patch, indices(config, ring_order(config, side)).argsort()
    patches = [(pe % side // width, pe // side // height) for pe in along]
    assert patches == [patch for patch in patches[::fold] for _ in range(fold)]
    assert len(set(patches)) == side**2 // fold


def test_the_table_holds_each_instruction_once():
    program = forest_program(Config(side=16, fold=16), "stout")
    index, table = index_and_table(program)
    assert len(index) == program.microcode_words > 2.5 * len(table)
    assert len(set(zip(index, program.words, strict=True))) == len(table)


@pytest.mark.parametrize("seed", range(3))
def test_every_instruction_lasts_its_cycles_and_a_restart_may_come_at_any(seed):
    rng = random.Random(seed)
    program = random_program(rng, Config(side=8, fold=32))
    sequencer = FoldedSequencer(program)

    async def bench(context):
        for cycles in [*rng.sample(range(1, 60), 4), 2000]:
            token = (cycles < 2000 and rng.random() < 0.5) or seed == 0
            context.set(sequencer.token, token)
            context.set(sequencer.restart, 1)
            await context.tick()
            context.set(sequencer.restart, 0)
            await context.tick().repeat(START_CYCLES - 1)
            runs = walk(program.main, lambda _, token=token: token)
            numbers = (number for number, duration in runs for _ in range(duration))
            for cycle, number in enumerate(islice(numbers, cycles)):
                assert context.get(sequencer.control.immediate) == number, cycle
                await context.tick()

    simulator = Simulator(sequencer)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
