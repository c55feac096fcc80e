"""Several records in each beat."""

import pytest
from amaranth import Fragment

from meshforest import (
    Config,
    ConfigError,
    Core,
    InputError,
    ProgramBuilder,
    forest_program,
    simulate,
    solve,
)
from support.graphs import hard_graphs
from support.reference import run_checked
from support.tools import needs_icarus

slow = pytest.mark.slow


def test_the_first_record_lies_in_the_low_bits_and_self_loops_fill_the_last_beat():
    program = forest_program(Config(side=2, beat_edges=2))
    packet = program.inputs.pack([(1, 2, 3), (4, 5, 6), (7, 8, 9)])
    assert packet == [0x0006_0005_0004_0003_0002_0001, 0x0009_0008_0007]
    core = Core(program)
    Fragment.get(core, None)
    assert core.input.payload.data.shape().from_bits(packet[0])[1].v == 5


@pytest.mark.parametrize(
    ("config", "algorithm"),
    [
        (Config(side=4, beat_edges=2), "auto"),
        (Config(side=4, link_words=4, beat_edges=4), "auto"),
        pytest.param(Config(side=2, dims=3, beat_edges=4), "boruvka", marks=slow),
        pytest.param(Config(side=8, link_words=2, beat_edges=8), "stout", marks=slow),
        pytest.param(Config(side=4, dims=3, beat_edges=4), "hybrid", marks=slow),
        pytest.param(Config(side=4, dims=3, beat_edges=16), "auto", marks=slow),
    ],
    ids=str,
)
def test_hard_graphs_match_the_golden_model_and_the_emulators_cycles(config, algorithm):
    program, graphs = forest_program(config, algorithm), hard_graphs(config.pes)
    for cut, (name, edges) in enumerate(list(graphs.items())):
        graphs[f"{name}, cut short"] = edges[: max(1, len(edges) - 1 - cut % config.pes)]
    assert run_checked("verilator", program, graphs) == run_checked("emulator", program, graphs)


@pytest.mark.parametrize(
    "engine", ["amaranth", "lockstep", pytest.param("icarus", marks=[needs_icarus, slow])]
)
def test_engines_agree_on_beats_and_cycles(engine):
    program = forest_program(Config(side=4, link_words=4, beat_edges=4))
    graphs = {"short": hard_graphs(16)["random"][:9]}
    assert run_checked(engine, program, graphs) == run_checked("emulator", program, graphs)


@pytest.mark.parametrize("engine", ["emulator", "amaranth"])
def test_a_program_of_ones_own_takes_filler_for_padding(engine):
    mesh = ProgramBuilder(Config(side=2, dims=3, beat_edges=4), ["x"])
    mesh.scan(mesh.padding, reverse=True)
    program = mesh.finish(*mesh.inputs, mesh.padding)
    for count in (1, 4, 7):
        records = ([x] for x in range(count))
        assert simulate(program, records, engine).records == [(x, 8 - count) for x in range(count)]
    with pytest.raises(InputError, match="1 to 8 records, not 9"):
        simulate(program, [[0]] * 9, engine)


def test_batches_give_the_same_forest():
    edges = [(u, v, u * v % 4) for u in range(10) for v in range(u)]
    narrow, wide = (solve(edges, side=4, beat_edges=k, engine="emulator") for k in (1, 4))
    assert (wide.forest, wide.labels) == (narrow.forest, narrow.labels)
    assert wide.batches == narrow.batches > 1
    assert wide.cycles.load < narrow.cycles.load


@pytest.mark.parametrize(("dims", "beat_edges", "side"), [(2, 2, 2), (2, 8, 8), (3, 8, 4)])
def test_the_default_side_has_a_face_for_the_beat(dims, beat_edges, side):
    assert solve([(0, 1)], dims=dims, beat_edges=beat_edges, engine="emulator").side == side


@pytest.mark.parametrize("beat_edges", [0, 3, "4", None])
def test_a_bad_width_is_named(beat_edges):
    with pytest.raises(ConfigError, match="beat_edges must be"):
        solve([(0, 1)], beat_edges=beat_edges, engine="emulator")


def test_a_run_with_report_and_waves_follows_verilators_clock(cli, tmp_path):
    (tmp_path / "graph.txt").write_text("a b 1\nb c 2\na c 3\nc d 4\nd e 5\n")
    views = ["--report", tmp_path / "run.html", "--waves", tmp_path / "run.vcd"]
    options = "--beat-edges 4 --link-words 4 --engine verilator --window 0:100"
    status, output, _ = cli("run", tmp_path / "graph.txt", *options.split(), *views)
    assert status == 0
    assert "weight      12\n" in output
    assert "load 64," in output
