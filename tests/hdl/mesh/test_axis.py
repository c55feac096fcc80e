"""The exported core under cocotbext-axi."""

import json

import pytest

from meshforest import Config, forest_program
from support.tools import needs_icarus

slow = pytest.mark.slow


@pytest.fixture
def run_benches(run_cocotb):
    def run(simulator, algorithm, side, benches, **options):
        program = forest_program(Config(side=side, **options), algorithm)
        given = json.dumps([algorithm, {"side": side, **options}])
        return run_cocotb(simulator, program, "support.axis_benches", benches, given)

    return run


@pytest.mark.parametrize(
    "simulator", [pytest.param("icarus", marks=needs_icarus), pytest.param("verilator", marks=slow)]
)
def test_stalls_errors_and_resets(run_benches, simulator):
    assert run_benches(simulator, "auto", 2, "streams|errors|resets") == (11, 0)


@needs_icarus
@pytest.mark.parametrize(
    ("side", "benches", "count"),
    [
        (2, "errors", 1),
        pytest.param(2, "streams|resets", 10, marks=slow),
        pytest.param(4, "errors", 1, marks=slow),
    ],
)
def test_wide_beats_and_links(run_benches, side, benches, count):
    assert run_benches("icarus", "auto", side, benches, link_words=2, beat_edges=2) == (count, 0)


@slow
@needs_icarus
def test_resets_in_a_program_that_branches(run_benches):
    assert run_benches("icarus", "boruvka", 2, "resets") == (1, 0)


@slow
@pytest.mark.parametrize(
    ("simulator", "side", "fold", "beat_edges", "benches", "count"),
    [
        ("verilator", 4, 16, 1, "streams|errors|resets", 11),
        ("verilator", 8, 32, 8, "resets", 1),
        pytest.param("icarus", 8, 16, 2, "one_graph", 1, marks=needs_icarus),
    ],
)
def test_a_folded_mesh(run_benches, simulator, side, fold, beat_edges, benches, count):
    options = {"fold": fold, "beat_edges": beat_edges}
    assert run_benches(simulator, "auto", side, benches, **options) == (count, 0)


@slow
def test_resets_in_a_folded_program_that_branches(run_benches):
    assert run_benches("verilator", "boruvka", 4, "resets", fold=16) == (1, 0)


@slow
def test_1000_graphs_under_random_stalls_and_resets(run_benches):
    assert run_benches("verilator", "auto", 4, "soak") == (1, 0)
