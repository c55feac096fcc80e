"""Whole numbers of any type, and sizes that are refused before any work."""

import json

import numpy as np
import pytest

from meshforest import Config, ConfigError, StreamConfig, forest_program, solve
from meshforest.hdl.mesh.microcode.assembler.emitter import Emitter

MESH = {"side": 4, "dims": 2, "tile": 2, "link_words": 2, "beat_edges": 2, "base_side": 2}
MESH |= {"rounds": 2}
STREAM = {"vertices": 8, "banks": 1}


@pytest.mark.parametrize(
    ("algorithm", "engine", "sizes"), [("stout", "emulator", MESH), ("stream", "amaranth", STREAM)]
)
def test_numpys_integers_act_as_plain_ones(algorithm, engine, sizes):
    def run(kind):
        given = {name: kind(size) for name, size in sizes.items()}
        return solve([(0, 1, 5)], algorithm=algorithm, engine=engine, **given).to_json()

    assert json.dumps(run(np.uint8)) == json.dumps(run(int))


def test_a_config_holds_plain_integers():
    assert Config(side=np.int8(64)).pes == 4096
    assert repr(StreamConfig(vertices=np.int64(8))) == repr(StreamConfig(vertices=8))


@pytest.mark.parametrize("wrong", [2.0, 0.0, "2", "", True, [2], np.array([2, 2]), -2])
def test_a_wrong_type_is_named(wrong):
    for name in MESH | STREAM:
        with pytest.raises(ConfigError, match=f"{name} must be a positive whole number"):
            solve([(0, 1, 5)], **{name: wrong})
    forest_program(Config(side=4), "stout", base_side=2)  # which 2.0 would find in the cache
    with pytest.raises(ConfigError, match="base_side must be"):
        forest_program(Config(side=4), "stout", base_side=wrong)


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("generate --side 1048576 -o core", "65,536 PEs"),
        ("synth --side 512", "65,536 PEs"),
        ("sweep --sides 512 -o core", "65,536 PEs"),
        ("board --simulate --side 2 --dims 17", "65,536 PEs"),
        ("cycles --side 2 --dims 160", "2^90 PEs"),
        ("microcode --side 2 --dims 91 --algorithm stout", "2^90 PEs"),
    ],
)
def test_what_is_too_large_is_refused_before_it_is_assembled(cli, monkeypatch, line, limit):
    monkeypatch.delattr(Emitter, "emit")
    status, _, message = cli(*line.split())
    assert status == 2 and limit in message


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run --example karate-club --word-bits 24", "run has no flag --word-bits"),
        ("generate --side 2 --outptu=x", "generate has no flag --outptu; did you mean --output?"),
        ("run -x g.csv", "run has no flag -x"),
        ("--side 4 cycles", "meshforest has no flag --side"),
        ("cycles --side -4", "must be a positive whole number"),
        ("run -- --absent.csv", "No such file"),
    ],
)
def test_an_unknown_flag_is_named(cli, line, message):
    status, _, said = cli(*line.split())
    assert status == 2 and message in said
