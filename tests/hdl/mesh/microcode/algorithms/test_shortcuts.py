"""The branches of `stout`'s top level: each graph takes the arm that is meant for it."""

import random

import networkx as nx
import pytest

from meshforest import Config, forest_program, solve
from support.graphs import graphs_for_each_arm, hard_graphs, pairing_path
from support.reference import run_checked

slow = pytest.mark.slow


def way_of(answer, program):
    if answer.phases["blocks"]:
        return "steps 2 and 3"
    if answer.phases["kruskal"]:
        return "ring"
    return "last rounds" if answer.phases["select"] > program.phases["select"] else "nothing"


@pytest.mark.parametrize(
    ("engine", "side"),
    [
        ("emulator", 16),
        ("emulator", 64),
        ("netlist", 32),
        pytest.param("verilator", 16, marks=slow),
        pytest.param("netlist", 64, marks=slow),
    ],
)
def test_each_arm(engine, side):
    program, graphs = forest_program(Config(side=side), "stout"), graphs_for_each_arm(side)
    answers = run_checked(engine, program, graphs | hard_graphs(side**2))[: len(graphs)]
    assert [way_of(answer, program) for answer in answers] == list(graphs)
    *shortened, whole = (answer.cycles.compute for answer in answers)
    assert max(shortened) < whole <= program.worst_case


@pytest.mark.parametrize("selected", [63, 64, 65])
def test_a_round_takes_the_smaller_table_if_it_holds_the_selected_edges(selected):
    program = forest_program(Config(side=32), "stout")
    (answer,), (full,) = (
        run_checked("emulator", program, {"star": [(0, end, end) for end in range(1, n + 1)]})
        for n in (selected, 1024)
    )
    assert (answer.phases["label"] < full.phases["label"]) == (selected <= 64)


@pytest.mark.parametrize("live", [64, 65])
def test_the_ring_takes_as_many_edges_as_it_holds(live):
    program = forest_program(Config(side=16), "stout")
    pairs = [(2 * pair, 2 * pair + 1, 0) for pair in range(live + 1)]
    links = [(2 * pair + 1, 2 * pair + 2, 1) for pair in range(live)]
    (answer,) = run_checked("emulator", program, {"path": pairs + links})
    assert (way_of(answer, program) == "ring") == (live == 64)


@pytest.mark.parametrize("supervertices", [15, 16])
def test_the_last_rounds_take_as_many_supervertices_as_they_can_finish(supervertices):
    program, rng = forest_program(Config(side=16), "stout"), random.Random(0)
    path = pairing_path(8 * supervertices - 1)
    across = [(*rng.sample(range(len(path)), 2), 99) for _ in range(256 - len(path))]
    (answer,) = run_checked("emulator", program, {"crossed": path + across})
    assert way_of(answer, program) == ("last rounds" if supervertices == 15 else "steps 2 and 3")


def test_whoever_sets_the_rounds_gets_the_papers_steps():
    options = {"algorithm": "stout", "engine": "emulator", "side": 16}
    graph = nx.Graph((u, v, {"weight": weight}) for u, v, weight in pairing_path(32))
    assert solve(graph, rounds=3, **options).phases["blocks"]
    assert not solve(graph, **options).phases["blocks"]
