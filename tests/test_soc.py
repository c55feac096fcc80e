"""The example system: a processor drives the exported core through DMA engines."""

import re
import subprocess
import sys

import networkx as nx
import pytest

from support.tools import ROOT, needs_riscv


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
