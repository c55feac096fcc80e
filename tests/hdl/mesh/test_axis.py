"""The exported core under cocotbext-axi, as RTL and as a synthesised netlist."""

import json

import pytest

from meshforest import Config, forest_program
from meshforest.synth.targets import TARGETS
from meshforest.synth.yosys import READ_VERILOG, run_yosys
from support.tools import needs_icarus, with_ecp5_models

slow = pytest.mark.slow


@pytest.fixture
def run_benches(run_cocotb):
    def run(simulator, algorithm, side, benches, prepare=None, **options):
        program = forest_program(Config(side=side, **options), algorithm)
        given = json.dumps([algorithm, {"side": side, **options}])
        return run_cocotb(simulator, program, "support.axis_benches", benches, given, prepare)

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
def test_1000_graphs_under_random_stalls_and_resets(run_benches):
    assert run_benches("verilator", "auto", 4, "soak") == (1, 0)


@needs_icarus
@pytest.mark.slow
def test_one_graph_on_the_synthesised_netlist(run_benches):
    def synthesise(source):
        # Yosys has no simulation model of the ECP5's block RAM, so the ROM goes to logic.
        first, *rest = TARGETS["ecp5"].commands
        commands = [f"{READ_VERILOG} core.v", f"{first} -nobram", *rest]
        commands += ["write_verilog netlist.v"]
        run_yosys(commands, source.parent)
        netlist = source.with_name("netlist.v")
        assert "TRELLIS_DPR16X4" in netlist.read_text()
        return with_ecp5_models([netlist], source.parent)

    assert run_benches("icarus", "auto", 2, "one_graph", synthesise) == (1, 0)
