import os

import pytest
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from meshforest import use_pypi_verilator
from meshforest.hdl.verilog.export import to_verilog
from meshforest.host.cli import main, progress
from meshforest.synth.targets import TOP


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A busy machine must not add progress to the messages that a test counts."""
    monkeypatch.setattr(progress, "PATIENCE", 3600)


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process; gives its status, output and messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def run_cocotb(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "environ", os.environ.copy())
    use_pypi_verilator()

    def run(simulator, design, module, benches, given, prepare=None):
        """Gives how many benches ran, and how many of them failed."""
        source = tmp_path / "core.v"
        source.write_text(to_verilog(design))
        sources, flags = prepare(source) if prepare else ([source], [])
        flags += ["-Wno-fatal", "-Wno-lint"] if simulator == "verilator" else []
        runner, common = get_runner(simulator), {"hdl_toplevel": TOP, "build_dir": tmp_path}
        runner.build(sources=sources, build_args=flags, timescale=("1ns", "1ps"), **common)
        chosen = {"test_filter": rf"\.({benches})", "extra_env": {"DESIGN": given}}
        return get_results(runner.test(module, **chosen, **common))

    return run
