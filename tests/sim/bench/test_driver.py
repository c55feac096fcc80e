import pytest
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from meshforest import Config, ProgramBuilder, generate
from support import driver_benches
from support.tools import ROOT, needs_icarus

pytestmark = needs_icarus


def run(folder, benches, top="meshforest_core", *sources):
    runner, common = get_runner("icarus"), {"hdl_toplevel": top, "build_dir": folder / "build"}
    runner.build(sources=[folder / "meshforest.v", *sources], timescale=("1ns", "1ps"), **common)
    chosen = {"test_filter": rf"\.{benches}", "extra_env": {"CORE": str(folder)}}
    return get_results(runner.test(driver_benches.__name__, **chosen, **common))


@pytest.mark.parametrize(
    "options",
    [
        "--side 2",
        "--side 2 --beat-edges 2 --dma",
        "--algorithm stream --vertices 6",
        "--algorithm stream --vertices 6 --banks 1 --dma",
    ],
)
def test_forest_cores(cli, tmp_path, options):
    cli("generate", *options.split(), "-o", tmp_path)
    assert run(tmp_path, "forests") == (1, 0)


@pytest.mark.parametrize("beat_edges", [1, 2])
def test_a_users_program(tmp_path, beat_edges):
    mesh = ProgramBuilder(Config(side=2, beat_edges=beat_edges), ["x", "y"])
    mesh.reduce(mesh.inputs[0])
    generate(mesh.finish(*mesh.inputs), tmp_path)
    assert run(tmp_path, "records_of_a_program") == (1, 0)


def test_each_broken_rule_is_named_under_any_signal_names(cli, tmp_path):
    cli("generate", "--side", 2, "-o", tmp_path)
    benches = len(driver_benches.FAULTS) + 2
    assert run(tmp_path, "rules", "faulty", ROOT / "tests/support/faulty.v") == (benches, 0)
