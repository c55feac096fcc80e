import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from support.tools import ROOT, needs_icarus

EXAMPLES = ROOT / "examples"


def output_of(*command, folder=None):
    return subprocess.check_output(command, cwd=folder, text=True)


def test_the_core_inside_an_amaranth_design():
    assert output_of(sys.executable, EXAMPLES / "forest_weight.py") == "forest weight 12\n"


@needs_icarus
def test_the_core_inside_a_verilog_design(cli, tmp_path):
    cli("generate", "--side", 2, "-o", tmp_path)
    output_of("iverilog", "-g2005", EXAMPLES / "forest_weight.v", "meshforest.v", folder=tmp_path)
    assert output_of("vvp", "a.out", folder=tmp_path).startswith("forest weight 12\n")


@pytest.mark.slow
def test_the_dendrogram(tmp_path):
    output = output_of(sys.executable, EXAMPLES / "dendrogram.py", folder=tmp_path)
    assert output == "clusters of [10, 10, 10] points; wrote dendrogram.png\n"
    assert (tmp_path / "dendrogram.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_figures_of_the_costs(tmp_path):
    output_of(sys.executable, EXAMPLES / "cost_figures.py", tmp_path)
    shown = re.findall(r"\(images/(\w+\.png)\)", (ROOT / "docs/costs.md").read_text())
    assert sorted(shown) == sorted(path.name for path in tmp_path.iterdir()) and len(shown) == 3


@pytest.mark.slow
def test_the_photograph(tmp_path):
    script = EXAMPLES / "photo_regions.py"
    regions = int(output_of(sys.executable, script, folder=tmp_path).split()[0])
    assert 10 < regions < 500 and len(script.read_text().splitlines()) < 40
    assert (tmp_path / "regions.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("simulator", "file", "fault", "message"),
    [
        pytest.param("icarus", None, None, None, marks=needs_icarus),
        ("verilator", None, None, None),
        pytest.param(
            "icarus", "core/meshforest.v", (".coordinates(4'h5)", ".coordinates(4'h4)"),
            "is wrong", marks=needs_icarus,
        ),
        pytest.param(
            "icarus", "top.v", ("else if (has_room)", "else"), "waited to be taken|fell before",
            marks=needs_icarus,
        ),
    ],
)  # fmt: skip
def test_the_bench_of_a_users_design(cli, tmp_path, simulator, file, fault, message):
    left_over = shutil.ignore_patterns("core", "sim_build")
    shutil.copytree(EXAMPLES / "bench", tmp_path, ignore=left_over, dirs_exist_ok=True)
    if file:
        cli("generate", "--side", 4, "--algorithm", "stout", "-o", tmp_path / "core")
        (tmp_path / file).write_text((tmp_path / file).read_text().replace(*fault))
    variables = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    command = [sys.executable, "-m", "pytest"]
    done = subprocess.run(command, cwd=tmp_path, env=variables | {"SIM": simulator})
    built = tmp_path / "sim_build" / simulator
    junit = (built / "test_top.result.xml").read_text()
    assert (done.returncode, "<failure" in junit) == (bool(file), bool(file))
    assert re.search(message or "finds_forests", junit)
    assert (built / {"icarus": "top.fst", "verilator": "dump.vcd"}[simulator]).stat().st_size > 1000
    assert len((tmp_path / "test_top.py").read_text().splitlines()) < 30


def test_the_page_on_benches_quotes_the_example_and_the_model():
    page = ROOT / "docs/benches.md"
    quoted = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)[:2]
    assert all(block in (EXAMPLES / "bench/test_top.py").read_text() for block in quoted)
    assert doctest.testfile(str(page), module_relative=False) == (0, 2)
