"""The stream core with banks: its answers, its cycles, and the parts that choose its sizes."""

import json
import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

from meshforest import ConfigError, StreamConfig
from meshforest.hdl.stream.banked.records import EPOCHS
from meshforest.host.input import read_graph
from meshforest.sim.engine import engine_named
from support.banked_graphs import awkward_graphs, cell_of
from support.reference import check_stream_answer
from support.tools import ROOT, needs_icarus

slow = pytest.mark.slow
LARGE = StreamConfig(vertices=32768, banks=28, max_edges=2**20)


def run_checked(engine, design, graphs):
    answers = engine_named(engine)(design, [design.inputs.pack(graph) for graph in graphs])
    for graph, answer in zip(graphs, answers, strict=True):
        check_stream_answer(design, graph, answer.beats)
    return answers


@pytest.mark.parametrize(
    ("simulator", "vertices", "banks", "benches", "count"),
    [
        pytest.param(
            "icarus", 12, 2, "streams/idle=bursts/pressure=long|errors", 2, marks=needs_icarus
        ),
        pytest.param("icarus", 8, 1, "streams|errors|resets", 11, marks=[needs_icarus, slow]),
        pytest.param("icarus", 24, 5, "streams/idle=never|errors", 5, marks=[needs_icarus, slow]),
        pytest.param("verilator", 16, 3, "streams|errors|resets|soak", 12, marks=slow),
        pytest.param("verilator", 50, 1, "streams/idle=never|errors", 5, marks=slow),
        pytest.param("verilator", 64, 12, "streams/idle=never|errors", 5, marks=slow),
    ],
)
def test_stalls_errors_and_resets(run_cocotb, simulator, vertices, banks, benches, count):
    sizes = {"vertices": vertices, "banks": banks}
    sizes["max_edges"] = max(50, vertices * (vertices - 1) // 2)
    design, given = StreamConfig(**sizes), json.dumps(sizes)
    assert run_cocotb(simulator, design, "support.stream_benches", benches, given) == (count, 0)


@pytest.mark.parametrize(
    ("vertices", "banks"), [(1024, 1), (512, 10), pytest.param(40_000, 2, marks=slow)]
)
def test_awkward_graphs_over_several_rounds_of_epochs(vertices, banks):
    design, rng = StreamConfig(vertices=vertices, banks=banks), random.Random(0)
    sizes = (3, 9, 40, 300)
    graphs = [graph for size in sizes for graph in awkward_graphs(design, rng, size).values()]
    assert len(graphs) > 2 * EPOCHS
    run_checked("verilator", design, graphs)


def test_an_input_made_for_the_scramble_is_slow_and_the_same_path_in_plain_order_is_not():
    design = StreamConfig(vertices=512, banks=10)
    made = awkward_graphs(design, random.Random(0))["against the scramble"]
    plain = [(cell_of(design, u), cell_of(design, v), weight) for u, v, weight in made]
    slowly, quickly = (
        sum(answer.cycles) for answer in run_checked("verilator", design, [made, plain])
    )
    assert slowly > 20 * quickly


def test_the_bound_holds_on_the_slowest_inputs_that_we_know():
    design = StreamConfig(vertices=16, banks=1, max_edges=30)
    graphs = list(awkward_graphs(design, random.Random(0)).values())
    slowest = max(sum(answer.cycles) for answer in run_checked("amaranth", design, graphs))
    assert design.phases["compute"] / 100 < slowest - 30 - 16 <= design.phases["compute"]


def test_the_smallest_core():
    design = StreamConfig(vertices=2, weight_bits=1, max_edges=2, banks=1)
    run_checked("amaranth", design, [[(0, 1, 1), (1, 0, 0)], [(0, 0, 1)], [(1, 1, 1), (0, 1, 1)]])


def natural_graphs(vertices):
    """Random, grid, nearest-neighbour and power-law, with their edges in the order of making."""
    rng, side = np.random.default_rng(0), int(vertices**0.5)
    points = rng.random((vertices, 2))
    lengths, nearest = KDTree(points).query(points, range(2, 10))
    unweighted = [
        rng.integers(vertices, size=(4 * vertices, 2)),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges,
        nx.barabasi_albert_graph(vertices, 4, seed=0).edges,
    ]
    graphs = [np.column_stack([list(e), rng.integers(2**16, size=len(e))]) for e in unweighted]
    weights = (lengths / lengths.max() * 65535).astype(int)
    graphs.append(
        np.column_stack([np.arange(vertices).repeat(8), nearest.ravel(), weights.ravel()])
    )
    return [graph.tolist() for graph in graphs]


def public_graphs():
    folder = ROOT.parent / "shared/graphs"
    if not folder.is_dir():
        pytest.skip("the public graphs are not at hand")
    names = ["as20graph.txt", "lanl_routes.edgelist", "WormNet.v3.benchmark.txt"]
    graphs = map(
        read_graph, (folder / n for n in [*names, "netscience.mtx", "jagmesh7.mtx", "power.graph"])
    )
    return [
        np.column_stack([g.ends, np.unique(g.weights, return_inverse=True)[1]]).tolist()
        for g in graphs
    ]


@pytest.mark.parametrize(
    ("design", "make"),
    [
        (StreamConfig(vertices=2048, banks=16), lambda: natural_graphs(2048)),
        pytest.param(LARGE, lambda: natural_graphs(32768) + natural_graphs(1100), marks=slow),
        pytest.param(LARGE, public_graphs, marks=slow),
    ],
    ids=["small", "large", "public"],
)
def test_about_an_edge_a_cycle(design, make):
    graphs = make()
    for graph, answer in zip(graphs, run_checked("verilator", design, graphs), strict=True):
        assert sum(answer.cycles) <= 1.35 * len(graph) + 2 * len(answer.beats) + 2000


@pytest.mark.parametrize("bits", range(2, 21))
def test_the_banks_and_the_wired_cells_hold_each_cell_once(bits):
    for banks in range(1, min(128, 2 ** (bits - 1)) + 1):
        design = StreamConfig(vertices=2**bits, banks=banks)
        ranges = [range(2**bits, 0), *design.sizes.ranges, range(design.sizes.wired)]
        assert len(design.sizes.ranges) == banks and all(design.sizes.ranges)
        assert all(upper.start == lower.stop for upper, lower in pairwise(ranges))


@pytest.mark.parametrize(("vertices", "banks"), [(2, 1), (8, 4), (100, 3), (2048, 28)])
def test_the_scramble_gives_each_vertex_its_own_cell(vertices, banks):
    design = StreamConfig(vertices=vertices, banks=banks)
    cells = [cell_of(design, vertex) for vertex in range(design.sizes.cells)]
    kept = max(1, design.sizes.wired // 4)
    assert (sorted(cells), cells[:kept]) == (list(range(design.sizes.cells)), list(range(kept)))


def test_fields_widen_only_past_32768_vertices():
    widths = [
        StreamConfig(vertices=n, banks=1).inputs.fields[0].bits for n in (4, 32768, 32769, 2**20)
    ]
    assert widths == [15, 15, 16, 20]


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ({"vertices": 32769}, "to 32,768 .1,048,576 with banks"),
        ({"vertices": 2**20 + 1, "banks": 1}, "to 1,048,576"),
        ({"vertices": 8, "banks": 5}, "banks must be .* to 4 for 8 vertices"),
        ({"vertices": 8, "banks": -1}, "banks must be"),
    ],
)
def test_impossible_sizes(sizes, message):
    with pytest.raises(ConfigError, match=message):
        StreamConfig(**sizes)
