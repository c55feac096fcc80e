import json
import re
from argparse import ArgumentParser

import pytest

from meshforest import Config, forest_program, simulate
from meshforest.hdl.mesh.latency import load_cycles
from meshforest.host.cli.options import add_design_options, design_from
from meshforest.sim.engine import engine_named
from meshforest.sim.rtl import harness


@pytest.mark.parametrize(
    ("engine", "config"),
    [
        ("verilator", Config(side=8)),
        ("emulator", Config(side=64)),
        ("emulator", Config(side=8, dims=3, weight_words=4)),
        ("verilator", Config(side=4, beat_edges=2)),
        ("verilator", Config(side=4, link_words=4, beat_edges=4)),
        ("emulator", Config(side=8, dims=3, weight_words=4, beat_edges=16)),
    ],
    ids=str,
)
def test_load_and_unload_take_the_data_sheets_cycles(engine, config):
    face, full = config.lanes // config.beat_edges, config.pes // config.beat_edges
    sizes = [1, 2, face, face + 1, full]
    answers = engine_named(engine)(forest_program(config), [[0] * size for size in sizes])
    for size, answer in zip(sizes, answers, strict=True):
        words, faces = 2 + config.weight_words, -(-size // face)
        rest = config.side if face == 1 else 1
        assert answer.phases["load"] == full + (2 * words + 8) * config.side + rest
        assert answer.phases["unload"] == size + 13 * faces - 9


@pytest.mark.parametrize(
    ("engine", "options"),
    [
        ("verilator", "--side 8"),
        ("verilator", "--side 4 --beat-edges 2"),
        ("verilator", "--side 4 --beat-edges 4 --link-words 4"),
        ("emulator", "--side 4 --dims 3 --beat-edges 16 --algorithm sort --weight-words 3"),
        ("emulator", "--side 2 --algorithm stout"),
    ],
)
def test_the_cycles_command_gives_the_load_and_unload_of_a_run(cli, engine, options):
    parser = ArgumentParser()
    add_design_options(parser)
    program = design_from(parser.parse_args(options.split()))
    load, _, unload = simulate(program, [(0, 1, 2)] * program.config.pes, engine).cycles
    report = json.loads(cli("cycles", *options.split(), "--json")[1])
    assert (report["load"], report["unload"]) == (load, unload)
    assert re.search(rf" load +{load} .*\n +unload +{unload} ", cli("cycles", *options.split())[1])


@pytest.mark.parametrize(("side", "later"), [(2, [5, 4]), (4, [3, 2]), (8, [0, 0])])
def test_only_a_short_face_is_slower_straight_after_a_reset_or_an_answer(monkeypatch, side, later):
    program = forest_program(Config(side=side))
    monkeypatch.setattr(harness, "IDLE_CYCLES", 1)
    answers = engine_named("verilator")(program, [[0], [0]])
    unnamed = 6, 5  # cycles from the first beat on in which `phase` is still 0
    loads = [more + answer.phases["load"] for more, answer in zip(unnamed, answers, strict=True)]
    assert [load - load_cycles(program) for load in loads] == later


def test_a_face_a_beat_streams_any_mesh_in_30_cycles_a_side(cli):
    options = ["--side", 2**30, "--beat-edges", 2**30, "--algorithm", "pipeline", "--json"]
    report = json.loads(cli("cycles", *options)[1])
    assert report["load"] + report["unload"] == 30 * 2**30 - 9
