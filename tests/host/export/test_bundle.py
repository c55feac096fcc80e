import json
import os
import subprocess
import sys

import pytest

from meshforest import Config, ProgramBuilder, generate
from meshforest.sim.verilator import verilate
from support.tools import ROOT, needs_icarus

slow = pytest.mark.slow


def run_bench(folder, simulator):
    # cocotb's runner changes its ways when it sees pytest's variable.
    variables = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    command = [sys.executable, folder / "bench.py", simulator]
    return subprocess.run(command, env=variables, capture_output=True, text=True)


def test_output_repeats_byte_for_byte_and_holds_no_local_path(tmp_path):
    contents = []
    for seed in "12":
        arguments = ["generate", "--side", "4", "--algorithm", "stout", "-o", str(tmp_path / seed)]
        code = f"from meshforest.host.cli import main; main({arguments})"
        subprocess.run([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        contents.append({path.name: path.read_text() for path in (tmp_path / seed).iterdir()})
    assert len(contents[0]) == 5
    assert contents[0] == contents[1]
    for local in (ROOT, tmp_path, "site-packages"):
        assert str(local) not in "".join(contents[0].values())


def test_the_manifest_gives_the_beat_layout_and_cycles(cli, tmp_path):
    (tmp_path / "mine.txt").write_text("kept")
    cli("generate", "--side", 4, "--weight-words", 2, "--name", "mst", "-o", tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    cycles = json.loads(cli("cycles", "--side", 4, "--weight-words", 2, "--json")[1])
    assert (manifest["format_version"], manifest["top"]) == (1, "mst_core")
    assert manifest["input"]["fields"]["weight"] == {"offset": 32, "bits": 32}
    assert manifest["output"]["fields"]["in_forest"] == {"offset": 16, "bits": 1}
    assert manifest["worst_case"] == cycles["worst_case"]
    assert (tmp_path / "mine.txt").read_text() == "kept"


def test_the_manifest_gives_the_records_of_a_wide_beat(tmp_path):
    mesh = ProgramBuilder(Config(side=2, beat_edges=2), ["x"])
    generate(mesh.finish(mesh.padding), tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    fields = {"x": {"offset": 0, "bits": 16}, "padding": {"offset": 16, "bits": 1}}
    sizes = {"bits": 48, "records": 2, "record_bits": 24}
    assert manifest["input"] == sizes | {"fields": fields, "filler": 1 << 16}
    assert manifest["max_beats"] == 2
    assert json.loads((tmp_path / "vectors.json").read_text())[1]["out"] == [0, 0, 0, 1]


@pytest.mark.parametrize(
    "options",
    [
        "--side 4",
        "--side 2 --dims 3 --tile 1",
        "--side 4 --algorithm stout --word-bits 18",
        "--side 2 --beat-edges 2 --link-words 4",
        "--side 4 --beat-edges 2 --link-words 2",
        "--algorithm stream --vertices 12 --weight-bits 20 --max-edges 100",
    ],
)
def test_verilator_finds_nothing_beyond_the_waivers(cli, tmp_path, options):
    cli("generate", *options.split(), "-o", tmp_path)
    assert "%Warn" not in verilate(
        ["--lint-only", "-Wall", "meshforest.vlt", "meshforest.v"], tmp_path
    )


@pytest.mark.parametrize(
    ("simulator", "options"),
    [
        pytest.param("icarus", "--side 4", marks=needs_icarus),
        pytest.param("icarus", "--side 2 --beat-edges 2", marks=needs_icarus),
        pytest.param("icarus", "--side 2 --algorithm sort", marks=needs_icarus),
        pytest.param("icarus", "--algorithm stream --vertices 20", marks=needs_icarus),
        pytest.param(
            "icarus", "--side 4 --algorithm sort --beat-edges 4", marks=[needs_icarus, slow]
        ),
        pytest.param("verilator", "--side 4", marks=slow),
        pytest.param("verilator", "--algorithm stream --vertices 20", marks=slow),
    ],
)
def test_the_bench_runs_as_it_is(cli, tmp_path, simulator, options):
    cli("generate", *options.split(), "-o", tmp_path)
    done = run_bench(tmp_path, simulator)
    assert done.returncode == 0, done.stdout + done.stderr


@needs_icarus
def test_the_bench_fails_on_a_broken_core(cli, tmp_path):
    cli("generate", "--side", 4, "-o", tmp_path)
    source = tmp_path / "meshforest.v"
    source.write_text(source.read_text().replace(".coordinates(4'h5)", ".coordinates(4'h4)"))
    assert run_bench(tmp_path, "icarus").returncode == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--side 2 --name a;b", "a name is"),
        ("--side 512", "up to 65,536 PEs"),
        ("--side 2 --dims 12 --beat-edges 2048", "use fewer beat_edges"),
    ],
)
def test_a_refusal_writes_nothing(cli, tmp_path, options, message):
    status, _, messages = cli("generate", *options.split(), "-o", tmp_path / "core")
    assert (status, message in messages, list(tmp_path.iterdir())) == (2, True, [])


@slow
def test_a_64_by_64_core_has_six_modules(cli, tmp_path):
    cli("generate", "--side", 64, "-o", tmp_path)
    assert (tmp_path / "meshforest.v").read_text().count("\nendmodule") == 6
