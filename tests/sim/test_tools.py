"""The engines take the compiler and the Verilator that the machine has."""

import os
import shutil
import tomllib

import pytest
from packaging.requirements import Requirement

from meshforest import Config, SimulationError, StreamConfig, forest_program, solve
from meshforest.host.cores import kind_of
from meshforest.sim import tools
from support.tools import ROOT, needs_icarus


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts a shell script on a PATH that has nothing else."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CXX", raising=False)

    def write(name, script=""):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
        return str(tmp_path / name)

    return write


@pytest.fixture
def no_wheel(monkeypatch):
    monkeypatch.setattr(tools, "_packaged_verilator", lambda: None)


@pytest.mark.parametrize(
    ("cxx", "words"),
    [
        ("", ["c++"]),
        ("clang++", ["clang++"]),
        ("./clang++", ["clang++"]),
        ("my cc", ["my cc"]),
        ("ccache c++ '-DA=b c'", ["ccache", "c++", "-DA=b c"]),
    ],
)
def test_cxx_is_read_as_a_command(cxx, words, install, tmp_path, monkeypatch):
    programs = {name: install(name) for name in ("c++", "clang++", "ccache", "my cc")}
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CXX", cxx)
    assert tools.compiler() == (programs[words[0]], *words[1:])


@pytest.mark.parametrize("cxx", ["absent -O2", "'open"])
def test_a_cxx_that_cannot_run_is_named(cxx, monkeypatch):
    monkeypatch.setenv("CXX", cxx)
    with pytest.raises(SimulationError, match=f"CXX is .{cxx}"):
        tools.required_compiler("it")


@pytest.mark.parametrize("engine", ["netlist", "verilator"])
def test_an_engine_passes_on_every_word_of_cxx(engine, monkeypatch):
    monkeypatch.setenv("CXX", f"{shutil.which('env')} sh -c 'echo got $0 >&2; exit 1' last-word")
    with pytest.raises(SimulationError, match="got last-word"):
        solve([(0, 1, 1)], engine=engine)


@pytest.mark.parametrize(("version", "is_taken"), [("5.006", True), ("4.038", False)])
def test_without_a_wheel_verilator_comes_from_the_path(version, is_taken, install, no_wheel):
    script = f'if [ $1 = --version ]; then echo "Verilator {version} rev"; else echo /its/root; fi'
    program, found = install("verilator", script), tools.verilator()
    expected = program, "/its/root"
    assert (found and (found.program, os.fspath(found.root))) == (expected if is_taken else None)


def test_without_verilator_auto_takes_another_engine(install, no_wheel, cli):
    install("g++")
    for design, engine in [
        (forest_program(Config(side=2, tile=1)), "emulator"),
        (StreamConfig(vertices=4), "amaranth"),
    ]:
        chosen, notice = kind_of(design).choose_engine("auto", design)
        assert chosen == engine and "Verilator is not installed" in notice
    status, _, messages = cli("run", ROOT / "examples/small.csv", "--engine", "verilator")
    assert (status, messages.count("Verilator is not installed")) == (1, 1)


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", False),
        ("darwin", "arm64", True),
        ("darwin", "x86_64", False),
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
    ],
)
def test_verilator_is_required_only_where_it_has_a_wheel(system, machine, has_wheel):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (marker,) = (r.marker for r in map(Requirement, listed) if r.name == "verilator")
    assert marker.evaluate({"sys_platform": system, "platform_machine": machine}) == has_wheel


@needs_icarus
def test_the_users_cocotb_variables_and_ours_stay_apart(monkeypatch):
    theirs = "COCOTB_TEST_FILTER COCOTB_RESOLVE_X COCOTB_LOG_LEVEL GPI_USERS PYGPI_USERS TESTCASE"
    theirs += " SIM_CMD_PREFIX RANDOM_SEED LIBPYTHON_LOC PYTEST_PLUGINS"
    for name, value in {**dict.fromkeys(theirs.split(), "theirs"), "WAVES": "1"}.items():
        monkeypatch.setenv(name, value)
    before = dict(os.environ)
    assert solve([(0, 1, 3)], engine="icarus").weight == 3
    assert os.environ == before
