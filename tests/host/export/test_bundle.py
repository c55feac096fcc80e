import json
import os
import random
import re
import subprocess
import sys

import numpy as np
import pytest

from meshforest import Config, ConfigError, ProgramBuilder, StreamConfig, generate
from meshforest.hdl.mesh.geometry import backwards, row_major
from meshforest.hdl.mesh.microcode.algorithms import methods, programs
from meshforest.sim.rtl.verilator import verilate
from support.tools import ROOT, needs_icarus

slow = pytest.mark.slow
STREAM = "--algorithm stream --vertices 10 --max-edges 50"


def run_bench(folder, *arguments, bench="bench.py", **settings):
    # cocotb's runner changes its ways when it sees pytest's variable.
    variables = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    command = [sys.executable, folder / bench, *map(str, arguments)]
    return subprocess.run(command, env=variables | settings, capture_output=True, text=True)


def test_output_repeats_byte_for_byte_and_holds_no_local_path(tmp_path):
    contents = []
    for seed in "12":
        arguments = ["generate", "--side", "4", "--algorithm", "stout", "-o", str(tmp_path / seed)]
        code = f"from meshforest.host.cli import main; main({arguments})"
        subprocess.run([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        files = (path for path in (tmp_path / seed).rglob("*") if path.is_file())
        contents.append({path.name: path.read_text() for path in files})
    assert len(contents[0]) == 25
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
        "--side 4 --beat-edges 2 --link-words 2 --dma --rom logic",
        "--algorithm stream --vertices 4 --dma",
        "--algorithm stream --vertices 8192 --banks 2",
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
        pytest.param("icarus", "--side 2 --beat-edges 2", marks=[needs_icarus, slow]),
        pytest.param("icarus", "--side 2 --beat-edges 2 --dma", marks=needs_icarus),
        pytest.param("icarus", "--side 2 --algorithm sort", marks=needs_icarus),
        pytest.param("icarus", f"{STREAM} --dma", marks=needs_icarus),
        pytest.param("icarus", "--side 2 --algorithm sort --beat-edges 2 --dma", marks=slow),
        pytest.param(
            "icarus", "--side 4 --algorithm sort --beat-edges 4", marks=[needs_icarus, slow]
        ),
        pytest.param("icarus", f"{STREAM} --banks 2 --dma", marks=needs_icarus),
        pytest.param("verilator", "--algorithm stream --vertices 40000 --banks 2", marks=slow),
        pytest.param("verilator", "--side 4", marks=slow),
        pytest.param("verilator", "--algorithm stream --vertices 20", marks=slow),
    ],
)
def test_the_bench_runs_as_it_is(cli, tmp_path, simulator, options):
    cli("generate", *options.split(), "-o", tmp_path)
    done = run_bench(tmp_path, simulator)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    "simulator", [pytest.param("icarus", marks=needs_icarus), pytest.param("verilator", marks=slow)]
)
def test_the_bench_follows_cocotbs_variables_and_tests_the_present_file(cli, tmp_path, simulator):
    cli("generate", "--side", 2, "-o", tmp_path)
    source, results = tmp_path / "meshforest.v", tmp_path / "ci/junit.xml"
    settings = {"SIM": simulator, "WAVES": "1", "COCOTB_RESULTS_FILE": str(results)}
    done = run_bench(tmp_path, "--seed", 7, COCOTB_RANDOM_SEED="1", **settings)
    (waves,) = re.findall(rf"^waves: (.*{simulator}.*)", done.stdout, re.MULTILINE)
    assert (done.returncode, bool(re.search(r"Seeding .* 7\n", done.stdout))) == (0, True)
    assert os.path.getsize(waves) > 10_000 and "<failure" not in results.read_text()

    source.write_text(re.sub(*MESH_FAULTS["spare bit"], source.read_text()))
    os.utime(source, (0, 0))
    assert run_bench(tmp_path, **settings).returncode == 1 and "<failure" in results.read_text()


@slow
def test_verilator_runs_the_bench_in_a_folder_with_a_space(cli, tmp_path):
    cli("generate", *STREAM.split(), "-o", folder := tmp_path / "my cores")
    assert run_bench(folder, "verilator", "--waves").returncode == 0
    assert (folder / "sim_build/verilator/dump.vcd").is_file()


def test_options_of_other_types(tmp_path):
    generate(StreamConfig(vertices=2), tmp_path, dma=np.True_)
    assert json.loads((tmp_path / "manifest.json").read_text())["dma"] is True
    with pytest.raises(ConfigError, match="a name is a letter"):
        generate(StreamConfig(vertices=2), tmp_path, name=3)


@needs_icarus
def test_each_core_of_a_folder_keeps_a_bench_that_needs_no_meshforest(cli, tmp_path):
    cli("generate", "--side", 2, "--algorithm", "sort", "--name", "first", "-o", tmp_path)
    cli("generate", "--side", 2, "--name", "second", "-o", tmp_path)
    for absent in ("meshforest", "amaranth", "numpy"):
        (tmp_path / f"{absent}.py").write_text("raise ImportError")
    done = run_bench(tmp_path, "icarus", bench="first_bench.py")
    assert done.returncode == 0 and b"first_core" in next(tmp_path.rglob("*.vvp")).read_bytes()
    assert "--seed" in run_bench(tmp_path, "--help").stdout


MESH_FAULTS = {
    "coordinates": (r"\.coordinates\(4'h5\)", ".coordinates(4'h4)"),
    "no range check": (r"\{ s_axis_tdata\[31\], s_axis_tdata\[15\] \}", "0"),
    "stuck label bits": (r"assign m_axis_tdata = (.*);", r"assign m_axis_tdata = (\1) & ~'h7ff8;"),
    "spare bit": (r"assign m_axis_tdata = (.*);", r"assign m_axis_tdata = (\1) | 'h8000;"),
    "no reset": (r"aresetn(?= \?)|(?<=~ )aresetn", "1'b1"),
}
STREAM_FAULTS = {
    name: MESH_FAULTS[name] for name in ("stuck label bits", "spare bit", "no reset")
} | {
    "no range check": (r"\bout_of_range <= .*;", "out_of_range <= 0;"),
}


@needs_icarus
@pytest.mark.parametrize(
    ("options", "fault"),
    [
        pytest.param(options, fault, id=f"{options}: {name}", marks=[slow] * (name != "no reset"))
        for options, faults in (("--side 4", MESH_FAULTS), (STREAM, STREAM_FAULTS))
        for name, fault in faults.items()
    ],
)
def test_the_bench_fails_on_a_broken_core(cli, tmp_path, options, fault):
    cli("generate", *options.split(), "-o", tmp_path)
    source = tmp_path / "meshforest.v"
    broken, planted = re.subn(*fault, source.read_text())
    source.write_text(broken)
    assert planted and re.search(r"FAIL=[1-9]", run_bench(tmp_path, "icarus").stdout)


@slow
@needs_icarus
def test_the_bench_fails_if_ties_go_to_the_later_edge(tmp_path, monkeypatch):
    monkeypatch.setattr(methods, "row_major", lambda config: backwards(row_major(config)))
    generate(programs._forest_program.__wrapped__(Config(side=2), "pipeline", True, 0, 0), tmp_path)
    assert re.search(r"answers +FAIL", run_bench(tmp_path, "icarus").stdout)


@needs_icarus
@pytest.mark.parametrize(
    "options",
    [
        "--side 2",
        f"{STREAM} --banks 2",
        pytest.param(STREAM, marks=slow),
        pytest.param("--side 2 --beat-edges 2 --dma", marks=slow),
        pytest.param(f"{STREAM} --banks 2 --dma", marks=slow),
        pytest.param("--side 4 --fold 16 --dma", marks=slow),
    ],
)
def test_with_its_rom_as_logic_a_core_needs_no_initial_value(cli, tmp_path, options):
    cli("generate", *options.split(), "--rom", "logic", "-o", tmp_path)
    source, rng = tmp_path / "meshforest.v", random.Random(0)
    text, scrambled = re.subn(
        r"^( +(?:reg .*|initial .*|\w+\[\d+\]) = )(\d+)'h\w+;",
        lambda found: f"{found[1]}{found[2]}'h{rng.getrandbits(int(found[2])):x};",
        source.read_text(),
        flags=re.MULTILINE,
    )
    # A bank's memories have no initial values to scramble.
    noise = r"integer \1_at; initial for (\1_at = 0; \1_at <= \2; \1_at = \1_at + 1) \1[\1_at] = "
    noise += "{$random, $random, $random};"
    memory = r"^ +reg (?:\[\d+:0\] )?(\w+) \[(\d+):0\];$(?!\n +initial)"
    source.write_text(re.sub(memory, rf"\g<0> {noise}", text, flags=re.MULTILINE))
    done = run_bench(tmp_path, "icarus")
    assert scrambled > 20 and done.returncode == 0, done.stdout


@needs_icarus
@pytest.mark.parametrize(
    "options",
    [
        "--side 2",
        "--algorithm stream --vertices 4 --max-edges 16",
        "--algorithm stream --vertices 16 --banks 2 --max-edges 16",
        pytest.param("--side 4 --fold 16", marks=slow),
        pytest.param("--algorithm stream --vertices 70 --max-edges 200 --dma", marks=slow),
        pytest.param("--algorithm stream --vertices 100 --banks 12 --max-edges 200", marks=slow),
    ],
)
def test_a_core_answers_from_unknown_values(cli, tmp_path, options):
    cli("generate", *options.split(), "--rom", "logic", "-o", tmp_path)
    source = tmp_path / "meshforest.v"
    text = re.sub(r"(?ms)^  initial begin$.*?^  end$", "", source.read_text())
    text, registers = re.subn(r"(?m)^( *reg [^=\n]*) = [^;]*;", r"\1;", text)
    source.write_text(text)
    done = run_bench(tmp_path, "icarus")
    assert registers > 20 and done.returncode == 0, done.stdout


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
def test_a_64_by_64_core_has_ten_modules(cli, tmp_path):
    cli("generate", "--side", 64, "-o", tmp_path)
    assert (tmp_path / "meshforest.v").read_text().count("\nendmodule") == 10
