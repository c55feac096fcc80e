"""The stream core behind `solve` and the commands."""

import json
import random

import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import cophenet, linkage

from meshforest import ConfigError, StreamConfig, VerificationError, solve
from meshforest.host.solving import machines
from meshforest.sim import tools
from meshforest.sim.engine import engine_named
from support.graphs import hard_graphs, random_graph


def test_les_miserables_has_the_keys_and_the_forest_of_the_mesh(cli):
    line = ["run", "--example", "les-miserables", "--json"]
    stream = json.loads(cli(*line, "--algorithm", "stream")[1])
    mesh = json.loads(cli(*line, "--engine", "emulator")[1])
    assert (set(stream), stream["forest_indices"]) == (set(mesh), mesh["forest_indices"])
    assert [stream[key] for key in ("weight", "side", "dims")] == ["105", 128, 1]
    assert (stream["engine"], stream["method"]) == ("verilator", "stream")
    assert stream["cycles"] == {"load": 254, "compute": 263, "unload": 77}
    counted = json.loads(cli("cycles", "--algorithm", "stream", "--vertices", 128, "--json")[1])
    assert set(counted) == set(json.loads(cli("cycles", "--side", 2, "--json")[1]))
    assert counted["worst_case"] == 263


@pytest.mark.parametrize("maximum", [False, True])
def test_ties_fall_as_on_the_mesh(maximum):
    for edges in hard_graphs(64).values():
        options = {"maximum": maximum, "source": 1, "target": 2, "weight": 3}
        stream = solve(edges, algorithm="stream", vertices=128, **options)
        assert stream.forest_indices == solve(edges, engine="emulator", **options).forest_indices


@pytest.mark.parametrize(
    ("vertices", "options", "sizes"),
    [
        (128, {}, (128, 0)),
        (257, {}, (512, 10)),
        pytest.param(600, {"banks": 1}, (1024, 1), marks=pytest.mark.slow),
    ],
)
def test_a_graph_of_over_256_vertices_takes_banks(vertices, options, sizes):
    graph = nx.cycle_graph(vertices)
    result = solve(graph, algorithm="stream", **options)
    assert ((result.side, result.banks), result.weight) == (sizes, vertices - 1)


def test_vertices_without_edges_need_no_cells():
    graph = nx.empty_graph(1000)
    graph.add_weighted_edges_from([(999, 5, -0.5), (5, 700, 1e9)])
    result = solve(graph, algorithm="stream", engine="amaranth")
    assert (result.side, result.components, len(result.forest)) == (4, 998, 2)
    assert solve(nx.empty_graph(3), algorithm="stream", engine="amaranth").components == 3


@pytest.mark.slow
def test_linkage_heights_are_scipys_in_rtl():
    points = np.random.default_rng(0).normal(size=(200, 3))
    points[-20:] = points[:20]
    result = solve(points, format="points", algorithm="stream")
    ours, theirs = result.linkage(), linkage(points, "single")
    assert (result.engine, np.count_nonzero(ours[:, 2] == 0)) == ("verilator", 20)
    assert ours[:, 2].tolist() == theirs[:, 2].tolist()
    assert cophenet(ours).tolist() == cophenet(theirs).tolist()


@pytest.mark.slow
def test_more_edges_than_the_default_take_one_packet():
    result = solve(random_graph(70_000, random.Random(0), 10_000), algorithm="stream")
    assert (result.batches, result.cycles.load) == (1, 70_000)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vertices": 299}, "300 vertices have edges: too many for a stream array of 299 cells"),
        ({"engine": "amaranth", "vertices": 300}, "300 cells are over the engine's limit of 256"),
        ({"vertices": 2.5}, "vertices must be a .*whole number"),
        ({"tile": 2}, "tile does not apply"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ConfigError, match=message):
        solve(nx.path_graph(300), algorithm="stream", **options)


def test_too_many_points_are_refused_before_their_distances_are_computed(monkeypatch):
    monkeypatch.delattr("scipy.spatial.distance.pdist")
    with pytest.raises(ConfigError, match=r"129 points .* too many for 128 cells"):
        solve(np.zeros((129, 2)), format="points", algorithm="stream", vertices=128)


def test_without_a_compiler_it_says_what_ran(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(tools, "compiler", lambda: None)
    monkeypatch.setattr(tools, "icarus", lambda: None)
    (tmp_path / "g.txt").write_text("a b 1\nb c 2\n")
    status, output, messages = cli("run", tmp_path / "g.txt", "--algorithm", "stream")
    assert (status, "using amaranth" in messages) == (0, True)
    assert "array       4 cells, stream\nengine      amaranth" in output


@pytest.mark.parametrize("field", ["label", "in_forest", "vertex", "position", "weight"])
def test_one_wrong_bit_in_the_answer_is_caught(monkeypatch, field):
    def faulty(design, packets, progress):
        (answer,) = engine_named("amaranth")(design, packets)
        answer.beats[0] ^= 1 << StreamConfig(vertices=4).outputs.record[field].offset
        return [answer]

    monkeypatch.setattr(machines, "engine_named", lambda name: faulty)
    with pytest.raises(VerificationError):
        solve([("a", "b", 1), ("c", "d", 2)], algorithm="stream")
