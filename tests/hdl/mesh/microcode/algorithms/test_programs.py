"""Whole programs on full meshes of hard graphs, edge for edge against the golden model."""

import random

import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.choosing import ALGORITHMS
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from support.graphs import hard_graphs, random_graph
from support.reference import run_checked

QUICK_IN_RTL = [(2, "boruvka"), (2, "hybrid"), (4, "pipeline"), (4, "stout")]


@pytest.mark.parametrize(
    ("side", "algorithm"),
    [
        pytest.param(side, name, marks=[pytest.mark.slow] * ((side, name) not in QUICK_IN_RTL))
        for side in (2, 4, 8)
        for name in ALGORITHMS
    ],
)
def test_hard_graphs_in_rtl(side, algorithm):
    program = forest_program(Config(side=side), algorithm)
    graphs = hard_graphs(side**2)
    assert run_checked("verilator", program, graphs) == run_checked("emulator", program, graphs)


@pytest.mark.parametrize("algorithm", ["stout", "pipeline"])
@pytest.mark.parametrize("link_words", [2, 4])
@pytest.mark.slow
def test_hard_graphs_in_rtl_with_wide_links(link_words, algorithm):
    program = forest_program(Config(side=8, link_words=link_words), algorithm)
    graphs = hard_graphs(64)
    assert run_checked("verilator", program, graphs) == run_checked("emulator", program, graphs)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_program_gains_from_wider_links(algorithm):
    programs = [forest_program(Config(side=32, link_words=k), algorithm) for k in (1, 2, 4)]
    assert programs[0].worst_case > programs[1].worst_case > programs[2].worst_case
    for program in programs[1:]:
        run_checked("emulator", program, hard_graphs(32**2))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("side", [16, 32, 64])
def test_hard_graphs_in_the_emulator(side, algorithm):
    program = forest_program(Config(side=side), algorithm)
    answers = run_checked("emulator", program, hard_graphs(side**2))
    assert max(answer.cycles.compute for answer in answers) <= program.worst_case


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("side", "dims", "link_words"), [(2, 2, 1), (16, 2, 1), (16, 2, 4), (4, 3, 2)]
)
def test_without_early_exits_every_graph_takes_the_worst_case(side, dims, link_words, algorithm):
    config = Config(side=side, dims=dims, link_words=link_words)
    program = forest_program(config, algorithm, early_exit=False)
    for answer in run_checked("emulator", program, hard_graphs(config.pes)):
        assert {phase: answer.phases[phase] for phase in program.phases} == program.phases
    assert program.phases == forest_program(config, algorithm).phases


@pytest.mark.parametrize("tile", [1, 2])
@pytest.mark.slow
def test_tiles_give_the_results_and_cycles_of_one_sequencer(tile):
    graphs = hard_graphs(16)
    one, many = (forest_program(Config(side=4, tile=t), "boruvka") for t in (4, tile))
    answers = run_checked("verilator", many, graphs)
    assert answers == run_checked("verilator", one, graphs)
    assert len({answer.cycles.compute for answer in answers}) > 1  # branches went both ways


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("word_bits", "weight_words"), [(6, 1), (9, 3), (32, 2), (40, 2)])
def test_word_width_and_words_per_weight(word_bits, weight_words, algorithm):
    config = Config(side=4, word_bits=word_bits, weight_words=weight_words, registers=32)
    rng = random.Random(word_bits)
    weights = [1 << rng.randrange(config.weight_bits) for _ in range(16)]
    top = 2 ** min(config.label_bits, 15) - 1
    edges = random_graph(16, rng, 2)
    graph = [(top - u, top - v, w) for (u, v, _), w in zip(edges, weights, strict=True)]
    run_checked("emulator", forest_program(config, algorithm), {"wide": graph})


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("side", [2, 4])
def test_many_small_graphs(side, algorithm):
    # Rare coincidences, such as a rename right beside a self-loop on the ring, are common here.
    rng = random.Random(side)
    graphs = {seed: random_graph(side**2, rng, rng.choice([1, 2])) for seed in range(300)}
    run_checked("emulator", forest_program(Config(side=side), algorithm), graphs)
