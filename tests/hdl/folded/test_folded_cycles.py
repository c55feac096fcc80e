"""The folded mesh's answers and clock cycles, and what it refuses."""

import json
import runpy
from pathlib import Path

import pytest

from meshforest import Config, ConfigError, forest_program, simulate, solve
from meshforest.hdl.mesh.latency import load_cycles, unload_cycles
from meshforest.hdl.mesh.microcode.algorithms.choosing import ALGORITHMS
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.mesh.microcode.builder.folding import folded_by
from support.graphs import graphs_for_each_arm, hard_graphs
from support.reference import run_checked
from support.reports import read_report
from support.tools import ROOT

slow = pytest.mark.slow
EXAMPLES = sorted(
    path for path in (ROOT / "examples").glob("*.py") if "ProgramBuilder(" in path.read_text()
)


@pytest.mark.parametrize(
    ("side", "fold", "algorithm", "instructions", "cycles"),
    [
        (16, 16, "pipeline", 2_154, 28_946),
        (16, 16, "stout", 21_457, 235_402),
        (64, 32, "pipeline", 24_070, 703_090),
        (64, 32, "stout", 94_631, 1_397_274),
    ],
)
def test_the_worst_case(cli, side, fold, algorithm, instructions, cycles):
    options = "--side", side, "--fold", fold, "--algorithm", algorithm
    report = json.loads(cli("cycles", *options, "--json")[1])
    assert (report["instructions"], report["worst_case"]) == (instructions, cycles)
    assert sum(report["routines"].values()) == cycles
    assert (
        f"runs {instructions:,} instructions, on {side**2 // fold} " in cli("cycles", *options)[1]
    )


def test_the_plain_mesh_runs_an_instruction_a_cycle():
    program = forest_program(Config(side=8), "stout")
    assert program.instructions == program.worst_case


@slow
def test_the_planner_chooses_by_cycles():
    """Each step on the ring passes over every slot, so the plain mesh's ring is too long."""
    config = Config(side=64, fold=32)
    plain = forest_program(Config(side=64), "stout")
    chosen = forest_program(config, "stout")
    as_plain = forest_program(config, "stout", base_side=plain.ring_side)
    assert chosen.worst_case < as_plain.worst_case and chosen.instructions > as_plain.instructions


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
@pytest.mark.parametrize(("side", "fold"), [(4, 16), pytest.param(8, 32, marks=slow)])
def test_every_algorithm_answers_as_the_plain_mesh_does(algorithm, side, fold):
    graphs = hard_graphs(side**2)
    plain, folded = (
        run_checked("emulator", forest_program(Config(side=side, fold=k), algorithm), graphs)
        for k in (1, fold)
    )
    assert [answer.beats for answer in folded] == [answer.beats for answer in plain]
    worst_case = forest_program(Config(side=side, fold=fold), algorithm).worst_case
    assert max(answer.cycles.compute for answer in folded) <= worst_case


@slow
@pytest.mark.parametrize("algorithm", ["stout", "pipeline"])
@pytest.mark.parametrize(("side", "fold"), [(16, 16), (64, 32)])
def test_hard_graphs_in_verilator_take_the_emulators_cycles(algorithm, side, fold):
    program = forest_program(Config(side=side, fold=fold), algorithm)
    graphs = hard_graphs(side**2) | (graphs_for_each_arm(side) if algorithm == "stout" else {})
    answers = run_checked("verilator", program, graphs)
    assert answers == run_checked("emulator", program, graphs)
    assert max(answer.cycles.compute for answer in answers) <= program.worst_case


@pytest.mark.parametrize(
    ("engine", "algorithm", "config"),
    [
        ("emulator", "stout", Config(side=16, fold=16)),
        ("verilator", "pipeline", Config(side=4, fold=16)),
        pytest.param("verilator", "stout", Config(side=16, fold=16), marks=slow),
        pytest.param("verilator", "stout", Config(side=64, fold=32), marks=slow),
        pytest.param("verilator", "hybrid", Config(side=16, fold=32, beat_edges=4), marks=slow),
        pytest.param("lockstep", "stout", Config(side=8, fold=16, weight_words=2), marks=slow),
    ],
    ids=str,
)
def test_without_early_exits_a_run_takes_the_counted_cycles(engine, algorithm, config):
    counted = forest_program(config, algorithm)
    program = forest_program(config, algorithm, early_exit=False)
    star = [(0, end, end) for end in range(1, config.pes + 1)]
    (answer,) = run_checked(engine, program, {"star": star})
    expected = {"load": load_cycles(counted), **counted.phases, "unload": unload_cycles(counted)}
    assert answer.phases == expected


@pytest.mark.parametrize(
    ("example", "engine"),
    [
        (ROOT / "examples/life.py", "emulator"),
        *(pytest.param(example, "verilator", marks=slow) for example in EXAMPLES),
    ],
    ids=lambda value: value.name if isinstance(value, Path) else value,
)
def test_a_users_program_gives_the_same_answers_folded(example, engine):
    plain = runpy.run_path(example)
    with folded_by(16):
        folded = runpy.run_path(example)["program"]
    assert (folded.config.fold, plain["program"].config.fold) == (16, 1)
    expected = simulate(plain["program"], plain["records"], "emulator")
    run = simulate(folded, plain["records"], engine)
    assert run.records == expected.records and run.cycles.compute > 4 * expected.cycles.compute


def test_the_command_line_folds_a_users_program(cli, tmp_path):
    life = "--program", ROOT / "examples/life.py"
    plain, folded = (
        json.loads(cli("run", *life, "--engine", "emulator", "--json", *more)[1])
        for more in ((), ("--fold", 32))
    )
    counted = json.loads(cli("cycles", *life, "--fold", 32, "--json")[1])
    assert folded["records"] == plain["records"]
    assert folded["cycles"]["compute"] == counted["worst_case"] > plain["cycles"]["compute"]

    (file := tmp_path / "ours.py").write_text(
        "from meshforest import *\nprogram = forest_program(Config(side=4))"
    )
    status, _, message = cli("cycles", "--program", file, "--fold", 16)
    assert status == 2 and "give the Config in" in message
    status, _, message = cli("cycles", *life, "--fold", 7)
    assert status == 2 and "fold must be 1, 16 or 32, not 7" in message and "life" not in message


def test_a_window_of_waves_opens_on_what_the_last_instruction_left(tmp_path):
    program, waves = sort_program(Config(side=4, fold=16)), tmp_path / "run.vcd"
    start = load_cycles(program) + 100
    for cycle in range(start, start + 20, 3):
        simulate(program, [(1, 2, 3)], "emulator", waves=waves, window=range(cycle, cycle + 1))
        vectors = [line for line in waves.read_text().splitlines() if line.startswith("b")]
        assert len(vectors) > 16 and not any(line.startswith("bx") for line in vectors)


def test_solve_takes_a_mesh_that_holds_a_patch_and_an_engine_that_runs_it():
    triangle = [("a", "b", 3), ("b", "c", 1), ("a", "c", 2)]
    result = solve(triangle, fold=16)
    assert (result.side, result.engine, result.weight) == (4, "verilator", 3)
    assert result.to_json()["fold"] == 16
    assert solve(triangle, fold=32, engine="emulator").side == 8


@pytest.mark.parametrize("engine", ["emulator", pytest.param("verilator", marks=slow)])
def test_the_views_of_a_folded_run_are_those_of_the_plain_one(tmp_path, engine):
    graph, views = [(n % 7, (3 * n + 1) % 9, n) for n in range(16)], {}
    waves, report = tmp_path / "run.vcd", tmp_path / "run.html"
    for fold in (1, 16):
        program = sort_program(Config(side=4, fold=fold))
        run = simulate(program, graph, engine, waves=waves, window=range(10**6), activity=True)
        changes = [line for line in waves.read_text().splitlines() if line.startswith("b")]
        options = {"source": 1, "target": 2, "weight": 3, "engine": engine}
        solve(graph, algorithm="stout", fold=fold, report=report, **options)
        phases = [frame["phase"] for frame in read_report(report)["frames"]]
        # The folded core answers before its last instruction ends.
        views[fold] = run.activity["sort"], changes[:3000], phases
    assert views[16] == views[1] and len(changes) > 3000 and len(phases) > 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fold": 8}, "fold must be 1, 16 or 32, not 8"),
        ({"fold": 16, "dims": 3}, "a folded mesh has dims 2, not 3"),
        ({"fold": 16, "link_words": 2}, "a folded mesh has link_words 1, not 2"),
        ({"fold": 16, "side": 8, "tile": 4}, "a folded mesh has tile 8, not 4"),
        ({"fold": 32, "side": 4}, "fold 32 needs a side of 8 or more, not 4"),
        ({"fold": 16, "engine": "netlist"}, "the netlist engine does not run a folded mesh"),
        ({"fold": 16, "algorithm": "stream"}, "--fold"),
        (
            {"fold": 32, "side": 16, "algorithm": "stout", "base_side": 4},
            "with fold 32, base side is 1, or 8 or more, not 4",
        ),
    ],
)
def test_what_cannot_be_folded_is_refused(options, message):
    with pytest.raises(ConfigError, match=message):
        solve([("a", "b", 1)], **options)
