"""Cycle counts are exact, so a slowdown fails here. A speed-up updates these and the docs."""

import random

import pytest

from meshforest.hdl.errors import ConfigError
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.choosing import ALGORITHMS, Chooser
from meshforest.hdl.mesh.microcode.algorithms.costs import Costs
from meshforest.hdl.mesh.microcode.algorithms.programs import (
    forest_program,
    sort_program,
)
from support.graphs import random_graph
from support.reference import run_checked

WORST_CASES = {
    ("auto", 0, 16, 2): 2173,
    ("auto", 0, 256, 2): 332876,
    ("auto", 0, 8, 3): 3446,
    ("boruvka", 0, 16, 2): 26137,
    ("boruvka", 0, 256, 2): 432848,
    ("boruvka", 0, 8, 3): 30338,
    ("hybrid", 0, 16, 2): 26377,
    ("hybrid", 0, 256, 2): 458980,
    ("hybrid", 0, 8, 3): 31367,
    ("stout", 0, 16, 2): 21254,
    ("stout", 0, 256, 2): 332876,
    ("stout", 0, 8, 3): 26116,
    ("stout", 1, 16, 2): 27165,
    ("stout", 1, 256, 2): 403112,
    ("stout", 1, 8, 3): 31457,
}
RANDOM_GRAPH_AT_SIDE_32 = {
    "auto": 6953,
    "stout": 27528,
    "boruvka": 28794,
    "pipeline": 6953,
    "hybrid": 24184,
}


@pytest.mark.parametrize(("algorithm", "base_side", "side", "dims"), WORST_CASES)
def test_worst_cases(algorithm, base_side, side, dims):
    program = forest_program(Config(side=side, dims=dims), algorithm, True, base_side)
    assert program.worst_case == WORST_CASES[algorithm, base_side, side, dims]


def test_every_algorithm_finds_the_same_forest_in_its_own_time():
    graph, forests, cycles = random_graph(1024, random.Random(0)), set(), {}
    for algorithm in ALGORITHMS:
        program = forest_program(Config(side=32), algorithm)
        (answer,) = run_checked("emulator", program, {"random": graph})
        forests.add(tuple(chosen for _, chosen in program.outputs.unpack(answer.beats)))
        cycles[algorithm] = answer.cycles.compute
    assert len(forests) == 1
    assert cycles == RANDOM_GRAPH_AT_SIDE_32


@pytest.mark.parametrize(
    ("side", "budget"),
    [(16, 20), (32, 20), (64, 20), pytest.param(256, 12, marks=pytest.mark.slow)],
)
def test_auto_keeps_to_its_cycles_an_edge(side, budget):
    graphs = {"random": random_graph(side**2, random.Random(0))}
    (answer,) = run_checked("emulator", forest_program(Config(side=side)), graphs)
    assert answer.cycles.compute <= budget * side**2


@pytest.mark.parametrize(
    ("algorithm", "registers", "longest_weight"),
    [("stout", 24, 28), ("hybrid", 17, 28), ("boruvka", 16, 28), ("pipeline", 6, 29)],
)
def test_registers(algorithm, registers, longest_weight):
    assert forest_program(Config(side=32), algorithm).registers == registers
    assert forest_program(Config(side=2, weight_words=longest_weight), algorithm).registers == 32


def test_sort_at_side_256():
    assert sort_program(Config(side=256)).worst_case == 7606 <= 8 * 256 * 4


@pytest.mark.parametrize(
    ("side", "dims", "link_words"), [(256, 2, 1), (256, 2, 2), (256, 2, 4), (32, 3, 1), (32, 3, 4)]
)
@pytest.mark.slow
def test_auto_changes_from_the_pipeline_to_stout_at_the_crossover(side, dims, link_words):
    for config_side, method in ((side // 2, "pipeline"), (side, "stout")):
        config = Config(side=config_side, dims=dims, link_words=link_words)
        worst = {name: forest_program(config, name, True, 0).worst_case for name in ALGORITHMS}
        assert forest_program(config, "auto", True, 0).method == method
        assert worst["auto"] == worst[method] == min(worst.values())


@pytest.mark.slow
def test_auto_passes_over_a_method_that_needs_more_registers_than_there_are():
    assert forest_program(Config(side=1024, registers=20)).method == "boruvka"
    with pytest.raises(ConfigError, match="needs 6 registers"):
        forest_program(Config(side=64, registers=3)).check_fit()


@pytest.mark.parametrize(("algorithm", "base_side"), [("stout", 8), ("stout", 3), ("boruvka", 2)])
def test_an_impossible_base_side_is_refused(algorithm, base_side):
    with pytest.raises(ConfigError, match="base side"):
        forest_program(Config(side=8), algorithm, True, base_side)


@pytest.mark.parametrize(
    ("side", "dims", "link_words"),
    [(2, 2, 1), (16, 2, 4), (4, 3, 1), pytest.param(128, 2, 1, marks=pytest.mark.slow)],
)
def test_the_bound_that_spares_auto_the_other_methods_is_below_each(side, dims, link_words):
    config = Config(side=side, dims=dims, link_words=link_words)
    rivals = (forest_program(config, name) for name in ("stout", "boruvka", "hybrid"))
    chooser = Chooser(Costs(config), None, config.weight_words, labels=True)
    assert not chooser.none_beats(min(rival.worst_case for rival in rivals) + 1)
    assert chooser.none_beats(forest_program(config, "pipeline").worst_case)
