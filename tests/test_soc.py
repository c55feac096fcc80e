"""The example system: a processor drives the exported core through DMA engines."""

import os
import re
import subprocess
import sys

import networkx as nx
import pytest

from support.tools import ROOT, needs_riscv

PLANT = """
import pathlib, runpy, sys, meshforest
from support.hangs import with_hang
def generate(design, folder, generate=meshforest.generate, **options):
    generate(design, folder, **options)
    source = pathlib.Path(folder, "meshforest.v")
    source.write_text(with_hang(source.read_text()))
meshforest.generate = generate
runpy.run_module("run", run_name="__main__")
"""


def firmwares_graph(vertices, edges):
    state, numbers = 0, []
    for _ in range(3 * edges):
        state = (state * 1664525 + 1013904223) % 2**32
        numbers.append(state >> 16)
    graph, triples = nx.MultiGraph(), zip(*[iter(numbers)] * 3, strict=True)
    graph.add_weighted_edges_from((u % vertices, v % vertices, w) for u, v, w in triples)
    return graph


@pytest.mark.slow
@needs_riscv
def test_the_core_finds_the_forest_twenty_times_as_fast_as_the_processor(tmp_path):
    command = [sys.executable, ROOT / "examples/soc/run.py", tmp_path / "build"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout.endswith("agree\n"), done.stdout + done.stderr

    def figures(text):
        return {name: int(value) for name, value in re.findall(r"(?m)^(.*): (\d+)$", text)}

    found, published = figures(done.stdout), figures((ROOT / "docs/soc.md").read_text())
    forest = nx.minimum_spanning_tree(firmwares_graph(found["vertices"], found["edges"]))
    assert (found["forest edges"], found["weight"]) == (forest.size(), forest.size("weight"))
    assert found["vertices"] >= 4000
    assert found["cycles of Kruskal"] >= 20 * found["cycles on the core"]
    assert found == pytest.approx(published, rel=0.1)  # the firmware's code depends on the compiler


@pytest.mark.slow
@needs_riscv
def test_the_firmware_reports_a_planted_hang_and_recovers(tmp_path):
    path = {"PYTHONPATH": os.pathsep.join(str(ROOT / each) for each in ("tests", "examples/soc"))}
    command = [sys.executable, "-P", "-c", PLANT, tmp_path / "build"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | path)
    lines = done.stdout.splitlines()
    assert done.returncode == 0, done.stdout + done.stderr
    assert (lines[0], lines[-1]) == ("the core hung, and was reset", "the forests agree")
    assert lines.count(lines[0]) == 1
