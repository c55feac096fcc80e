"""Stout's recursion: each of its paths has work to do, and does it as the golden model does."""

import random
from dataclasses import replace

import numpy as np
import pytest

from meshforest.golden import forest as golden
from meshforest.golden.coarsening import is_live
from meshforest.golden.sorting import rank_order
from meshforest.golden.tree_labeling import label_trees
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms import forest, methods, tree_labeling
from meshforest.hdl.mesh.microcode.algorithms.coarsening import after_coarsening, rounds_to_finish
from meshforest.hdl.mesh.microcode.algorithms.costs import Costs
from meshforest.hdl.mesh.microcode.algorithms.forest import Plan
from meshforest.hdl.mesh.microcode.algorithms.planner import Strategy, best_strategy
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from meshforest.hdl.mesh.microcode.assembler.operations import Assembler
from meshforest.host.errors import VerificationError
from meshforest.host.input.examples import example_graph
from meshforest.sim.emulator.machine import Emulator
from support.graphs import hard_graphs, pairing_with_cross_edges
from support.reference import run_checked
from support.routines import stout_program, z_places

slow = pytest.mark.slow
CONFIG = Config(side=16)


def deep_graph(config, seed=1):
    return pairing_with_cross_edges(config.pes, random.Random(seed))


def deep_plan(bits, forest_edges, levels):
    """Splits as early as it may. The planner recurses this deep only at sides that cannot run."""
    if not levels:
        return Plan(bits, rounds_to_finish(forest_edges), forest_edges=forest_edges)
    rounds = 0
    while 4 * after_coarsening(forest_edges, rounds) > 1 << bits:
        rounds += 1
    below = deep_plan(bits - 1, after_coarsening(forest_edges, rounds), levels - 1)
    return Plan(bits, rounds, below, below, forest_edges=forest_edges)


def deep_strategy(config, spare_words, levels=3):
    plan = deep_plan(config.index_bits, config.pes, levels)
    tree_bits = after_coarsening(config.pes, plan.rounds).bit_length()
    return Strategy(plan, tree_bits, tree_bits, 1, spare_words)


def run_deep(strategy):
    graphs = {seed: deep_graph(CONFIG, seed) for seed in range(3)}
    run_checked("emulator", stout_program(CONFIG, strategy), graphs)


@pytest.mark.parametrize(
    ("engine", "config"),
    [
        pytest.param("verilator", Config(side=16), marks=slow),
        pytest.param("verilator", Config(side=4, dims=3), marks=slow),
        ("emulator", Config(side=64)),
        ("emulator", Config(side=8, dims=3)),
        ("emulator", Config(side=4, dims=4)),
        ("emulator", Config(side=2, dims=5)),
        pytest.param("emulator", Config(side=8, dims=4), marks=slow),
        pytest.param("verilator", Config(side=32), marks=slow),
    ],
    ids=lambda value: getattr(value, "shape", value),
)
def test_hard_graphs_with_no_pipeline(engine, config):
    program = forest_program(config, "stout", True, 1)
    assert program.ring_side == 1
    assert not any("kruskal" in routine.name for routine in program.addresses)
    run_checked(engine, program, hard_graphs(config.pes))


@pytest.mark.parametrize("algorithm", ["stout", "hybrid"])
@pytest.mark.parametrize(
    ("side", "dims", "base_side"), [(32, 2, 2), (32, 2, 4), (32, 2, 8), (8, 3, 2)]
)
def test_any_base_side_gives_the_same_forest(side, dims, base_side, algorithm):
    program = forest_program(Config(side=side, dims=dims), algorithm, True, base_side)
    run_checked("emulator", program, hard_graphs(side**dims))


@pytest.mark.parametrize("spare_words", range(7))
@pytest.mark.parametrize(
    "config",
    [CONFIG, pytest.param(Config(side=8, dims=3, link_words=2), marks=slow)],
    ids=["2", "3"],
)
def test_hard_graphs_with_any_share_of_the_levels_parked(config, spare_words):
    program = stout_program(config, deep_strategy(config, spare_words))
    run_checked("emulator", program, hard_graphs(config.pes))


@pytest.mark.parametrize("engine", ["netlist", pytest.param("verilator", marks=slow)])
def test_parking_in_rtl(engine):
    config = Config(side=8, link_words=4)
    program = stout_program(config, deep_strategy(config, spare_words=1))
    run_checked(engine, program, hard_graphs(config.pes))


@pytest.mark.parametrize(
    ("engine", "link_words"),
    [
        ("emulator", 1),
        ("emulator", 2),
        ("emulator", 4),
        *(pytest.param("netlist", k, marks=slow) for k in (1, 2, 4)),
    ],
)
def test_the_variants_of_large_meshes_at_every_level_of_a_small_one(
    engine, link_words, monkeypatch
):
    monkeypatch.setattr(Assembler, "cheaper", lambda asm, emit, plain, other: other)
    config = Config(side=16, link_words=link_words)
    program = stout_program(config, deep_strategy(config, spare_words=1))
    assert {"merge_by_trading", "concentrate"} <= {routine.name for routine in program.addresses}
    run_checked(engine, program, hard_graphs(config.pes))


@pytest.mark.parametrize("ring_side", [2, 4, 8])
def test_parking_above_the_pipeline(ring_side):
    config = Config(side=32)
    strategy = best_strategy(Costs(config), ring_side, rounds=3)._replace(spare_words=0)
    run_checked("emulator", stout_program(config, strategy), hard_graphs(config.pes))


@pytest.mark.parametrize("spare_words", [0, 6])
def test_the_deep_plan_is_right_with_nothing_left_out(spare_words):
    run_deep(deep_strategy(CONFIG, spare_words))


def without(plan, path):
    """The plan, with the call at the end of the path doing nothing."""
    if not path:
        return Plan(plan.bits)
    return replace(plan, **{path[0]: without(getattr(plan, path[0]), path[1:])})


STEPS = ("blocks", "survivors")


@pytest.mark.parametrize("spare_words", [0, pytest.param(6, marks=slow)])
@pytest.mark.parametrize("path", [(a, b, c) for a in STEPS for b in STEPS for c in STEPS], ids=str)
def test_every_call_three_levels_down_decides_edges(path, spare_words):
    strategy = deep_strategy(CONFIG, spare_words)
    with pytest.raises(VerificationError):
        run_deep(strategy._replace(plan=without(strategy.plan, path)))


@pytest.mark.parametrize("level", range(3))
@pytest.mark.parametrize("words", [forest.BLOCKS_WORDS, forest.SURVIVORS_WORDS])
@pytest.mark.parametrize("move", ["park", "unpark"])
def test_every_level_needs_its_parking(move, words, level, monkeypatch):
    real = getattr(forest, move)

    def all_but_one(asm, block, record, lot):
        if (len(block), len(record)) != (CONFIG.index_bits - level, words):
            real(asm, block, record, lot)

    monkeypatch.setattr(forest, move, all_but_one)
    with pytest.raises(VerificationError):
        run_deep(deep_strategy(CONFIG, spare_words=0))


def test_parked_blocks_need_both_turns(monkeypatch):
    real = forest._solve_blocks_in_two_turns

    def one_turn(asm, *arguments):
        def loop_once(times):
            del asm.loop
            return Assembler.loop(asm, 1)

        asm.loop = loop_once
        real(asm, *arguments)

    monkeypatch.setattr(forest, "_solve_blocks_in_two_turns", one_turn)
    with pytest.raises(VerificationError):
        run_deep(deep_strategy(CONFIG, spare_words=0))


@pytest.mark.parametrize(
    ("module", "step"),
    [(methods, "label_trees"), (tree_labeling, "form_subtrees"), (tree_labeling, "unpark")],
)
def test_tree_labeling_decides_the_labels(module, step, monkeypatch):
    monkeypatch.setattr(module, step, lambda *arguments: None)
    with pytest.raises(VerificationError):
        run_deep(deep_strategy(CONFIG, spare_words=6))


def states_after_phases(program, edges):
    """Each phase's last state: field name to its values in rank order."""
    emulator, states, places = Emulator(program), {}, z_places(program.config)
    scopes = (line.step.scope for line in program.lines if line.step.phase == "components")
    fields = {field.name: field for field in next(scopes)}
    for _ in emulator.steps(program.inputs.pack(edges), 10**9):
        states[emulator.phase] = {
            name: emulator.register(field.register)[places].astype(int)
            for name, field in fields.items()
        }
    return states


@pytest.mark.parametrize(("side", "dims", "rounds"), [(2, 2, 1), (2, 3, 2), (8, 2, 2), (8, 2, 5)])
def test_the_fewest_and_the_most_rounds_give_the_same_forest(side, dims, rounds):
    config = Config(side=side, dims=dims)
    assert best_strategy(Costs(config), rounds=rounds).plan.rounds == rounds
    run_checked("emulator", forest_program(config, "stout", rounds=rounds), hard_graphs(config.pes))


def pairing_path_example():
    graph = example_graph("pairing-path")
    return [(*ends, weight) for ends, weight in zip(graph.ends, graph.weights, strict=True)]


@pytest.mark.parametrize(
    ("config", "graph"),
    [
        (CONFIG, pairing_path_example()),
        (Config(side=64, link_words=4), deep_graph(Config(side=64))),
        (Config(side=8, dims=3), deep_graph(Config(side=8, dims=3))),
    ],
    ids=["example", "2", "3"],
)
def test_state_matches_the_golden_model_at_each_phase_boundary(config, graph):
    strategy = best_strategy(Costs(config))
    plan, states = strategy.plan, states_after_phases(stout_program(config, strategy, False), graph)

    def ends(phase):
        return np.column_stack([states[phase]["u"], states[phase]["v"]])

    ranked = np.array(graph)[rank_order([weight for _, _, weight in graph]), :2]
    assert (ends("rank") == ranked).all()

    coarse, chosen = golden.reduce_vertices(ranked, plan.rounds)
    assert (ends("contract") == coarse).all()
    assert (states["contract"]["chosen"] == chosen).all()

    candidates = golden.solve_blocks(coarse, config.pes >> plan.blocks.bits)
    assert (is_live(ends("blocks")) == candidates).all()
    assert (ends("blocks")[candidates] == coarse[candidates]).all()

    survivors = golden.solve_survivors(coarse, candidates)
    assert (states["survivors"]["chosen"] == chosen | survivors).all()
    assert 0 < survivors.sum() < candidates.sum() < is_live(coarse).sum()  # both steps drop edges

    # The pipeline may name a tree by any of its vertices.
    trees, names = label_trees(golden.keep_chosen(coarse, survivors)), states["trees"]["u"]
    assert len({*zip(trees, names, strict=True)}) == len({*trees}) == len({*names})
    labels = golden.name_components(ranked, trees)
    assert sorted(states["components"]["label"]) == sorted(labels)  # they are on their way home
