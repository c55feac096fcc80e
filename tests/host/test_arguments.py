"""An argument of the wrong kind gets one short error, which names it."""

import gc
import io
import re
import sys
import warnings
from contextlib import suppress

import numpy as np
import pytest
from amaranth.hdl import Fragment, Module

import meshforest
from meshforest import Config, ConfigError, ProgramBuilder, ProgramError, StreamConfig

EDGES = [(0, 1, 2)]


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    config, core = Config(side=2), tmp_path_factory.mktemp("core")
    program = meshforest.forest_program(config)
    meshforest.generate(program, core)
    return {name: getattr(meshforest, name) for name in meshforest.__all__} | {
        "config": config, "program": program, "core": core, "stream": StreamConfig(vertices=4),
        "builder": ProgramBuilder(config, ["x"]), "edges": EDGES, "array": np.array([1, 2]),
        "file": io.StringIO(),
    }  # fmt: skip


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("forest_program(16)", "config must be a Config, .* not 16"),
        ("forest_program(config, array)", "algorithm must be a str"),
        ("forest_program(config, early_exit=array)", "early_exit must be True or False"),
        ("Core(config)", "must be a Program, as .* not a Config"),
        ("Core(stream)", "must be a Program, as .* not a StreamConfig"),
        ("StreamCore(program)", "must be a StreamConfig, not a Program"),
        ("simulate(builder, [[1]])", "`finish` gives, not a ProgramBuilder"),
        ("simulate(program, edges, ['x'])", r"engine must be a str, not \['x'\]"),
        ("simulate(program, edges, activity=array)", "activity must be True or False"),
        ("simulate(program, edges, waves=file)", "waves must be a path, not a StringIO"),
        ("generate(config, core)", "a StreamConfig or a Program, .* not a Config"),
        ("generate(program, 3)", "must be a path, not 3"),
        ("generate(program, core, dma=array)", "dma must be True or False"),
        ("generate(program, core, rom=array)", "rom must be a str"),
        ("synthesise(builder)", "not a ProgramBuilder"),
        ("synthesise(program, array)", "target must be a str"),
        ("synthesise(program, route=array)", "route must be True or False"),
        ("synthesise(program, liberty=array)", "liberty must be a path"),
        ("solve(edges, engine=['x'])", "engine must be a str"),
        ("solve(edges, algorithm=array)", "algorithm must be a str"),
        ("solve(edges, port=3)", "port must be a path, not 3"),
        ("solve(edges, report=file)", "report must be a path .* not a StringIO"),
        ("solve(edges, report=True)", r"call the result's report\(\)"),
        ("solve(edges, maximum=array)", "maximum must be True or False"),
        ("solve(edges, early_exit=array)", "early_exit must be True or False"),
        ("solve(edges, side=program)", "side must be a positive whole number, not <Program"),
        ("ProgramBuilder(program, ['x'])", "config is a Config, .* not a Program"),
        ("ProgramBuilder(config, 3)", "inputs is a list"),
    ],
)
def test_the_error_is_a_config_error(names, call, message):
    with pytest.raises(ConfigError, match=message) as raised:
        eval(call, names)
    assert len(str(raised.value)) < 160


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("hard_graphs(program)", "manifest"),
        ("hard_graphs(core, seed='x')", "seed"),
        ("check_forest(core, 3, [])", "edges"),
        ("check_forest(core, edges, None)", "answer"),
        ("check_forest(core, edges, [(0, 1)])", "each of answer"),
        ("Driver(None, core)", "dut"),
        ("Driver(None, core, input=3)", "input"),
        ("Driver(None, core, timeout='9')", "timeout"),
    ],
)
def test_a_benchs_error_is_a_type_error(names, call, name):
    with pytest.raises(TypeError, match=f"^{name} must be"):
        eval(call, names)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("add(x, 'y')", "a value must be a field or a whole number, not 'y'"),
        ("less(x, x, 1.5, signed=True)", "a value must be a field or a whole number, not 1.5"),
        ("forest(x, x, x, 0, algorithm=['stout'])", "algorithm must be a str"),
        ("shift(x, axis='x')", "axis must be a whole number"),
        ("shift(x, step=0.5)", "step must be a whole number"),
        ("repeat(2.0)", "turns must be a whole number"),
        ("sort(by='x')", "expected a list of fields, not 'x'"),
        ("index(x, order=['z'])", 'order is "rows" or "z"'),
    ],
)
def test_a_builders_error_names_what_is_wanted(call, message):
    mesh = ProgramBuilder(Config(side=2), ["x"])
    with pytest.raises(ProgramError, match=re.escape(message)):
        eval(f"mesh.{call}", {"mesh": mesh, "x": mesh.inputs[0]})


@pytest.mark.parametrize("core", [meshforest.Core, meshforest.StreamCore])
def test_a_refused_core_is_not_also_called_unused(core, monkeypatch):
    Fragment.get(Module(), None)  # Amaranth warns only once it has elaborated something
    gc.collect()
    with warnings.catch_warnings(record=True, action="always") as seen:
        monkeypatch.setattr(sys, "unraisablehook", seen.append)
        with suppress(ConfigError):
            core(16)
        gc.collect()
    assert seen == []


def test_the_golden_model_takes_only_a_list():
    with pytest.raises(meshforest.InputError, match="edges must be a list"):
        meshforest.golden_forest(3)


def test_what_python_takes_for_a_switch_or_for_nothing_is_taken():
    options = {"maximum": np.True_, "early_exit": 0, "report": False, "waves": "", "port": None}
    assert meshforest.solve([*EDGES, (0, 1, 5)], engine="emulator", **options).weight == 5
    assert ProgramBuilder(Config(side=2), np.array(["x", "y"])).inputs[1].name == "y"
