"""The limit on the cycles in which no beat moves: right inputs keep it, and a hang passes it."""

import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

from meshforest import SimulationError, StreamConfig, generate
from meshforest.sim.bench.manifest import Manifest
from meshforest.sim.cache import exported
from meshforest.sim.engine import engine_named
from meshforest.sim.rtl import icarus, verilator
from support.banked_graphs import by_cell
from support.hangs import with_hang
from support.tools import ROOT, needs_icarus

slow = pytest.mark.slow


def slowest_graphs(design):
    """A path through all cells in their order, and then edges that walk the whole of it."""
    vertices = by_cell(design)
    path, count = [(u, v, 2**15) for u, v in pairwise(vertices)], 30 * design.banks + 60
    heavier, lighter = (range(first, first - count, -1) for first in (2**16 - 1, 2**15 - 1))
    ends = vertices[-1], vertices[0]
    return [path + [(*ends, weight) for weight in weights] for weights in (heavier, lighter)]


def run_with_limit(monkeypatch, engine, design, graphs, limit):
    monkeypatch.setattr(StreamConfig, "watchdog", limit)
    return engine_named(engine)(design, [design.inputs.pack(graph) for graph in graphs])


@pytest.mark.parametrize(
    ("vertices", "banks"),
    [(512, 10), (1024, 1), *(pytest.param(*each, marks=slow) for each in ((64, 12), (2048, 16)))],
)
def test_the_slowest_inputs_use_between_a_quarter_and_all_of_it(monkeypatch, vertices, banks):
    design = StreamConfig(vertices=vertices, banks=banks)
    graphs, limit = slowest_graphs(design), design.watchdog
    assert len(run_with_limit(monkeypatch, "verilator", design, graphs, limit)) == 2
    with pytest.raises(SimulationError, match="the core has hung"):
        run_with_limit(monkeypatch, "verilator", design, graphs, limit // 4)


@slow
def test_edges_that_each_write_the_same_cell_keep_it(monkeypatch):
    """Edges overtake each other. These weights fall in the order in which they reach the cell."""
    design = StreamConfig(vertices=64, banks=32)
    weights = Path(__file__).with_name("falling_as_written.txt").read_text().split()
    graphs, limit = [[(32, 0, int(weight)) for weight in weights]], design.watchdog
    assert len(run_with_limit(monkeypatch, "verilator", design, graphs, limit)) == 1
    with pytest.raises(SimulationError, match="the core has hung"):
        run_with_limit(monkeypatch, "verilator", design, graphs, limit // 4)


@pytest.mark.parametrize(("engine", "vertices"), [("amaranth", 8), ("verilator", 128)])
def test_an_engine_counts_the_quiet_cycles_exactly(monkeypatch, engine, vertices):
    design, graphs = StreamConfig(vertices=vertices), [[(0, 1, 1)]]
    quiet = design.phases["compute"]
    assert quiet < design.watchdog
    assert len(run_with_limit(monkeypatch, engine, design, graphs, quiet)) == 1
    with pytest.raises(SimulationError, match=f"no beat has moved for {quiet - 1} cycles"):
        run_with_limit(monkeypatch, engine, design, graphs, quiet - 1)


@pytest.mark.parametrize(
    ("name", "engine"),
    [("verilator", verilator), pytest.param("icarus", icarus, marks=[needs_icarus, slow])],
    ids=["verilator", "icarus"],
)
def test_run_reports_a_planted_hang(cli, monkeypatch, name, engine):
    monkeypatch.setattr(engine, "exported", lambda design, *_: with_hang(exported(design)))
    core = "--algorithm", "stream", "--vertices", 16, "--banks", 1, "--engine", name
    status, output, message = cli("run", ROOT / "examples/small.csv", *core)
    assert (status, output) == (1, "") and "the core has hung: no beat has moved for" in message


def test_the_manifest_and_the_header_give_it_and_an_older_manifest_still_has_one(tmp_path):
    design = StreamConfig(vertices=64, banks=2)
    generate(design, tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    limit = manifest.pop("watchdog_cycles")
    assert (
        f"#define MESHFOREST_WATCHDOG_CYCLES {limit}\n" in (tmp_path / "meshforest.h").read_text()
    )
    assert limit == Manifest(tmp_path).watchdog == design.watchdog
    assert limit < Manifest(manifest).watchdog < manifest["timeout_cycles"] / 1000
    assert replace(design, max_edges=2**30).watchdog == limit
