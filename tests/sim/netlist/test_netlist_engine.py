"""The bit-sliced netlist, against Verilator where that can run, and the emulator beyond."""

import re

import pytest

from meshforest import Config, ConfigError, SimulationError, VerificationError, forest_program
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.progress import silent
from meshforest.hdl.verilog.export import to_verilog
from meshforest.host.cores import MESH
from meshforest.sim import netlist, tools
from meshforest.sim.emulator import machine as emulator
from meshforest.sim.netlist.hollow import hollow_verilog
from meshforest.sim.rtl import harness
from support.graphs import hard_graphs
from support.reference import run_checked

slow = pytest.mark.slow
METHODS = ("stout", "boruvka", "hybrid", "pipeline")


def few_graphs(config):
    graphs = hard_graphs(config.pes)
    return {name: graphs[name] for name in ("pairing with cross edges", "sparse random", "empty")}


def assert_agrees(program, graphs, engine):
    assert run_checked("netlist", program, graphs) == run_checked(engine, program, graphs)


@pytest.mark.parametrize(
    ("algorithm", "config"),
    [
        ("stout", Config(side=4)),
        ("pipeline", Config(side=8)),
        pytest.param("stout", Config(side=8, link_words=4), marks=slow),
        pytest.param("hybrid", Config(side=4, dims=3), marks=slow),
    ],
    ids=lambda value: getattr(value, "shape", value),
)
def test_answers_and_cycles_equal_verilators(algorithm, config):
    assert_agrees(forest_program(config, algorithm), hard_graphs(config.pes), "verilator")


@pytest.mark.sweep
@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize(("side", "dims"), [(4, 2), (8, 2), (16, 2), (32, 2), (4, 3)])
def test_every_algorithm_equals_verilator_at_every_side(side, dims, algorithm):
    config = Config(side=side, dims=dims)
    assert_agrees(forest_program(config, algorithm), few_graphs(config), "verilator")


def test_with_half_of_every_cycle_on_the_second_thread_it_equals_the_emulator():
    program = forest_program(Config(side=32))
    packets, folder = [program.inputs.pack(hard_graphs(1024)["random"])], netlist.build(program)
    lines = harness.drive(
        folder / "simulator", program, packets, [folder / "tables", "2", "insist"]
    )
    assert harness.answers(program, lines, "", silent) == emulator.run(program, packets)


@slow
def test_two_threads_that_share_the_work_freely_equal_the_emulator(monkeypatch):
    monkeypatch.setattr(netlist, "_PES_FOR_TWO_THREADS", 128**2)
    monkeypatch.setattr(tools, "processor_cores", lambda: 2)
    config = Config(side=128)
    assert_agrees(forest_program(config), few_graphs(config), "emulator")


@slow
def test_a_wide_mesh_equals_the_emulator():
    config = Config(side=8, dims=3, link_words=2, beat_edges=8, word_bits=40)
    assert_agrees(forest_program(config, "hybrid"), few_graphs(config), "emulator")


@pytest.mark.parametrize("words", [1, pytest.param(2, marks=slow), pytest.param(8, marks=slow)])
def test_any_vector_width_gives_the_same_answer(words, monkeypatch):
    monkeypatch.setattr(netlist, "vector_words", lambda macros: words)
    config = Config(side=32)
    assert_agrees(forest_program(config), few_graphs(config), "emulator")


@slow
def test_a_program_that_finds_no_forest_runs_too():
    program = sort_program(Config(side=8), "hilbert")
    packets = [program.inputs.pack(hard_graphs(64)["random"])]
    assert netlist.run(program, packets) == emulator.run(program, packets)


def test_only_the_mesh_module_differs_from_the_export():
    def modules(text):
        found = re.finditer(r"^module (\w+).*?^endmodule", text, re.MULTILINE | re.DOTALL)
        return {module[1]: module[0] for module in found}

    program = forest_program(Config(side=4, link_words=2, beat_edges=2), "stout")
    whole, hollow = modules(to_verilog(program)), modules(hollow_verilog(program))
    assert [name for name in whole | hollow if whole[name] != hollow[name]] == ["meshforest_mesh"]


def run_with(monkeypatch, pattern, replacement):
    program = forest_program(Config(side=4))
    text, found = re.subn(pattern, replacement, hollow_verilog(program), count=1)
    assert found
    monkeypatch.setattr(netlist, "hollow_verilog", lambda *_: text)
    run_checked("netlist", program, hard_graphs(16))


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"assign decided = .*;", "assign decided = 0;"),
        (r"control <= (\S+);", r"control <= \1 & ~1;"),
    ],
    ids=["pe", "sequencer"],
)
def test_a_fault_in_the_verilog_changes_the_answer(pattern, replacement, monkeypatch):
    with pytest.raises(VerificationError):
        run_with(monkeypatch, pattern, replacement)


@pytest.mark.parametrize(
    ("pattern", "replacement", "cell"),
    [
        (
            r"assign decided = (.*);",
            r"reg held; always @* if (upper) held = \1; assign decided = held;",
            "DLATCH",
        ),
        pytest.param(
            r"assign m_axis_tlast = .*;",
            "assign m_axis_tlast = phase / m_axis_tuser;",
            "div",
            marks=slow,
        ),
    ],
    ids=["pe", "core"],
)
def test_an_unknown_cell_is_named(pattern, replacement, cell, monkeypatch):
    with pytest.raises(SimulationError, match=rf"cannot run a cell \$_?{cell}"):
        run_with(monkeypatch, pattern, replacement)


def test_tiles_are_refused():
    with pytest.raises(ConfigError, match="tiles"):
        netlist.run(forest_program(Config(side=4, tile=2)), [[0]])


@pytest.mark.parametrize(
    ("config", "engine"),
    [
        (Config(side=2), "netlist"),
        (Config(side=32), "netlist"),
        (Config(side=32, tile=8), "verilator"),
        (Config(side=4, word_bits=65), "verilator"),
        (Config(side=64), "netlist"),
        (Config(side=256), "netlist"),
        (Config(side=32, dims=3), "netlist"),
        (Config(side=64, tile=8), "emulator"),
        (Config(side=64, dims=3), "emulator"),
        (Config(side=32, dims=3, beat_edges=1024, weight_words=2), "emulator"),
    ],
    ids=str,
)
def test_auto_runs_rtl_where_it_can_and_says_where_it_cannot(config, engine, monkeypatch):
    program = forest_program(config, "pipeline")
    chosen, notice = MESH.choose_engine("auto", program)
    assert (chosen, notice is None) == (engine, engine != "emulator")
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert MESH.choose_engine("auto", program)[0] == "emulator"
