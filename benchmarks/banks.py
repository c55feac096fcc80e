"""`make bench`: the stream core with banks beside one CPU core, on graphs of thousands of vertices.

`banks.py route` first routes the cores of docs/core.md anew. The public graphs are read from
../shared/graphs, or from the folder in GRAPHS, and left out where they are absent.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from clocks import routed_clock, update_clock
from cpu import COMPILER
from publishing import publish, table
from scipy.spatial import KDTree
from stream import verdict_of

from meshforest import StreamConfig
from meshforest.host.cores import kind_of
from meshforest.host.input import read_graph
from meshforest.host.solving.check import check
from meshforest.sim.engine import engine_named

LARGE = StreamConfig(vertices=32768, banks=28, max_edges=2**20)
SMALL = StreamConfig(vertices=1024, banks=1)
MEDIUM = StreamConfig(vertices=4096, banks=8)
PUBLIC = Path(os.environ.get("GRAPHS") or Path(__file__).parents[2] / "shared/graphs")
FILES = {
    "LANL routes": "lanl_routes.edgelist",
    "Network science": "netscience.mtx",
    "jagmesh7": "jagmesh7.mtx",
    "Power grid": "power.graph",
    "Internet": "as20graph.txt",
    "WormNet": "WormNet.v3.benchmark.txt",
}


def public_graphs() -> dict[str, np.ndarray]:
    """Weights become ranks, so that they fit 16 bits for both sides."""
    read = {
        name: read_graph(PUBLIC / file) for name, file in FILES.items() if (PUBLIC / file).is_file()
    }
    return {
        name: np.column_stack([graph.ends, np.unique(graph.weights, return_inverse=True)[1]])
        for name, graph in read.items()
    }


def made_graphs(vertices: int) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(0)
    shapes = {
        "Random": rng.integers(vertices, size=(4 * vertices, 2)),
        "Grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(128, vertices // 128)).edges,
        "Power-law": nx.barabasi_albert_graph(vertices, 4, seed=0).edges,
    }
    graphs = {
        name: np.column_stack([list(ends), rng.integers(2**16, size=len(ends))])
        for name, ends in shapes.items()
    }
    points = rng.random((vertices, 2))
    lengths, nearest = KDTree(points).query(points, range(2, 10))
    columns = np.arange(vertices).repeat(8), nearest, (lengths / lengths.max() * 65535).astype(int)
    return graphs | {"8 nearest neighbours": np.column_stack([each.ravel() for each in columns])}


def on_cpu(graphs: list[np.ndarray]) -> list[tuple[float, str]]:
    """For each graph, the fastest method's microseconds and name. Every answer is checked."""
    words = [np.append([edges[:, :2].max() + 1, len(edges)], edges.T) for edges in graphs]
    with tempfile.TemporaryDirectory() as scratch:
        program, source = Path(scratch) / "forests", Path(__file__).with_name("large_forests.cpp")
        subprocess.run([*COMPILER, source, "-o", program], check=True)
        given = np.concatenate(words).astype(np.uint32).tobytes()
        lines = subprocess.check_output([program, "301"], input=given).decode().splitlines()
    fastest, results = [], np.array(lines, object).reshape(len(graphs), -1, 4)
    for edges, methods in zip(graphs, results, strict=True):
        for _, _, positions, labels in methods:
            in_forest = np.isin(np.arange(len(edges)), np.array(positions.split(), int))
            check(edges[:, :2], edges[:, 2], in_forest, np.array(labels.split(), int)[edges[:, 0]])
        fastest.append(min((float(time) / 1e3, name) for name, time, _, _ in methods))
    return fastest


def on_core(graphs: list[np.ndarray]) -> list[int]:
    """The cycles from first beat in to last beat out. Every answer is checked."""
    answers = engine_named("verilator")(LARGE, [LARGE.inputs.pack(g.tolist()) for g in graphs])
    for edges, answer in zip(graphs, answers, strict=True):
        verdicts = kind_of(LARGE).decode(LARGE.outputs.unpack(answer.beats), edges.tolist())
        check(edges[:, :2], edges[:, 2], *verdicts)
    return [sum(answer.cycles) for answer in answers]


def main() -> None:
    if sys.argv[1:] == ["route"]:
        for design in (SMALL, MEDIUM, LARGE):
            update_clock(design)
    graphs, mhz = public_graphs() | made_graphs(LARGE.vertices), routed_clock(LARGE)
    if mhz is None:
        raise SystemExit("the core has not been routed; run `banks.py route`")
    counted, rows, ratios = on_core([*graphs.values()]), [], {True: [], False: []}
    for (name, edges), cycles, (cpu, method) in zip(
        graphs.items(), counted, on_cpu([*graphs.values()]), strict=True
    ):
        vertices, core, is_weighted = (
            edges[:, :2].max() + 1,
            cycles / mhz,
            bool(np.ptp(edges[:, 2])),
        )
        ratios[is_weighted].append(cpu / core)
        sizes = [
            f"{vertices:,}",
            f"{len(edges):,}",
            f"{cycles:,}",
            f"{(cycles - vertices) / len(edges):.2f}",
        ]
        title = name + ", unweighted" * (not is_weighted)
        rows.append([title, *sizes, f"{core:,.0f}", method, f"{cpu:,.0f}", verdict_of(core, cpu)])
    means = {
        "weighted": ratios[True],
        "unweighted": ratios[False],
        "all": ratios[True] + ratios[False],
    }
    for which, each in means.items():
        if each:
            verdict = verdict_of(1, statistics.geometric_mean(each))
            rows.append([f"**Geometric mean, {which}**", *[""] * 7, f"**{verdict}**"])
    header = ["Graph", "V", "m", "Cycles", "(Cycles − V) ÷ m", "Core µs", "Fastest CPU method"]
    publish("performance.md", "banks", table([*header, "CPU µs", "Faster"], rows))


if __name__ == "__main__":
    main()
