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
def test_the_photograph(tmp_path):
    script = EXAMPLES / "photo_regions.py"
    regions = int(output_of(sys.executable, script, folder=tmp_path).split()[0])
    assert 10 < regions < 500 and len(script.read_text().splitlines()) < 40
    assert (tmp_path / "regions.png").read_bytes().startswith(b"\x89PNG")
