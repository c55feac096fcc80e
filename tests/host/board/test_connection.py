"""From `solve` and `run`, through pyserial, to the simulated board and back."""

import json
import random
import re

import pytest

from meshforest import ConfigError, solve
from support.boards import simulated_board
from support.graphs import random_graph
from support.tools import ROOT

NETSCIENCE = ROOT.parent / "shared/graphs/netscience.mtx"
COLUMNS = {"source": 1, "target": 2, "weight": 3}


@pytest.mark.slow
@pytest.mark.parametrize("core", ["--side 16", "--algorithm stream --vertices 128"])
def test_les_miserables_takes_verilators_cycles(cli, core):
    line = ["run", "--example", "les-miserables", "--json", *core.split(), "--engine"]
    with simulated_board(core) as port:
        board = json.loads(cli(*line, "board", "--port", port)[1])
    assert (board["weight"], board["engine"], board["board"]) == ("105", "board", "simulated")
    assert board | {"engine": "verilator", "board": None} == json.loads(cli(*line, "verilator")[1])


@pytest.mark.slow
@pytest.mark.skipif(not NETSCIENCE.exists(), reason="no ../shared/graphs")
def test_stout_solves_netscience_on_the_folded_mesh_of_4096(cli):
    core = "--side 64 --fold 32 --algorithm stout --weight-words 2"
    with simulated_board(core) as port:
        board = solve(NETSCIENCE, engine="board", port=port)
    expected = solve(NETSCIENCE, engine="emulator", side=64, fold=32, algorithm="stout")
    assert (board.method, board.fold, board.batches) == ("stout", 32, 1)
    assert (board.forest, board.phases) == (expected.forest, expected.phases)


@pytest.mark.parametrize("edges", [1, 2, 3, 4, 9])
def test_any_length_gives_the_forest_and_the_cycles_of_a_simulation(port, edges):
    # 125 and 126 are the bytes that must be escaped.
    graph = [(n % 3, (n + 1) % 3, 126 - n % 2) for n in range(edges)]
    result = solve(graph, engine="board", port=port, **COLUMNS)
    expected = solve(graph, engine="emulator", side=2, **COLUMNS)
    assert (result.forest_indices, result.phases) == (expected.forest_indices, expected.phases)
    assert (result.side, result.batches) == (2, expected.batches)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("core", "options"),
    [
        ("--algorithm stream --vertices 12 --max-edges 20 --mhz 75", {"side": 8}),
        ("--side 4 --beat-edges 2 --algorithm stout --weight-words 2", {"side": 4}),
    ],
)
def test_the_host_plans_for_the_core_that_the_board_holds(core, options):
    rng = random.Random(0)
    graph = [(u % 12, v % 12, weight) for u, v, weight in random_graph(50, rng)]
    with simulated_board(core) as port:
        result = solve(graph, engine="board", port=port, maximum=True, **COLUMNS)
    expected = solve(graph, engine="emulator", maximum=True, **options, **COLUMNS)
    assert (result.forest_indices, result.batches > 2) == (expected.forest_indices, True)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([("a", "b", 2**16 + 1), ("b", "c", 1)], {}, "need 17 bits.* --weight-words 2"),
        (
            [(f"v{n}", f"v{n + 1}", 1) for n in range(9)],
            {},
            "fills a 2×2 mesh; build .* a side of 4",
        ),
        ([("a", "b", 1)], {"side": 4}, "holds a 2×2 mesh for pipeline; leave out --side"),
        ([("a", "b", 1)], {"algorithm": "stream"}, "leave out --algorithm"),
    ],
)
def test_it_says_why_a_graph_does_not_fit(port, graph, options, message):
    with pytest.raises(ConfigError, match=message):
        solve(graph, engine="board", port=port, **options)


def test_the_summary_says_that_the_board_is_simulated(cli, port, tmp_path):
    (tmp_path / "g.txt").write_text("a b 1\n")
    output = cli("run", tmp_path / "g.txt", "--engine", "board", "--port", port)[1]
    assert re.search(r"engine +board \(simulated\)", output)
