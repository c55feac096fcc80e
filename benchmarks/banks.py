"""`make bench`: the stream core with banks beside one CPU core, on graphs of thousands of vertices.

`banks.py route` first routes the cores of the data sheet anew.
"""

import statistics
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
from clocks import routed_clock, update_clock
from cpu import COMPILER
from public import public_graphs
from publishing import publish, table, verdict_of
from scipy.spatial import KDTree

from meshforest import StreamConfig
from meshforest.host.cores import kind_of
from meshforest.host.input.weights import keys
from meshforest.host.solving.check import check
from meshforest.sim.engine import engine_named

SMALL = StreamConfig(vertices=1024, banks=1)
MEDIUM = StreamConfig(vertices=4096, banks=8)
LARGE = StreamConfig(vertices=32768, banks=28, max_edges=2**20)
# By the width of a weight. With 64 bits, the large core's cells would not fit the device.
CORES = {
    16: LARGE,
    32: replace(LARGE, weight_bits=32),
    64: replace(MEDIUM, banks=19, weight_bits=64),
}
ROUTED = SMALL, MEDIUM, *CORES.values()


class Graph(NamedTuple):
    ends: np.ndarray
    keys: np.ndarray  # the weights, as `solve` would send them
    key_bits: int

    @property
    def vertices(self) -> int:
        return int(self.ends.max()) + 1

    @property
    def width(self) -> int:
        return min(bits for bits in CORES if bits >= self.key_bits)


def real_graphs() -> dict[str, Graph]:
    """Those of a thousand vertices or more, for which one would take banks."""
    graphs = {}
    for name, graph in public_graphs().items():
        sent, bits = keys(graph.weights)
        if len(graph.names) >= 1000:
            graphs[name] = Graph(graph.ends, np.array(sent, np.uint64), bits)
    return graphs


def made_graphs(vertices: int) -> dict[str, Graph]:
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
    graphs["8 nearest neighbours"] = np.column_stack([each.ravel() for each in columns])
    return {
        name: Graph(each[:, :2], each[:, 2].astype(np.uint64), 16) for name, each in graphs.items()
    }


def on_cpu(graphs: dict[str, Graph], width: int) -> dict[str, tuple[float, str]]:
    """For each graph, the fastest method's microseconds and name. Every answer is checked."""
    columns = (
        np.array(column, np.uint64).ravel()
        for graph in graphs.values()
        for column in ([graph.vertices, len(graph.keys)], graph.ends.T, graph.keys)
    )
    given = b"".join(column.tobytes() for column in columns)
    with tempfile.TemporaryDirectory() as scratch:
        program, source = Path(scratch) / "forests", Path(__file__).with_name("large_forests.cpp")
        subprocess.run([*COMPILER, f"-DWEIGHT_BITS={width}", source, "-o", program], check=True)
        lines = subprocess.check_output([program, "301"], input=given).decode().splitlines()
    fastest, results = {}, np.array(lines, object).reshape(len(graphs), -1, 4)
    for (name, graph), methods in zip(graphs.items(), results, strict=True):
        for _, _, positions, labels in methods:
            in_forest = np.isin(np.arange(len(graph.keys)), np.array(positions.split(), int))
            by_edge = np.array(labels.split(), int)[graph.ends[:, 0]]
            check(graph.ends, graph.keys.tolist(), in_forest, by_edge)
        fastest[name] = min((float(time) / 1e3, method) for method, time, _, _ in methods)
    return fastest


def on_core(graph: Graph) -> int:
    """The cycles from first beat in to last beat out, without a wipe. The answer is checked."""
    core, weights = CORES[graph.width], graph.keys.tolist()
    edges = [(*ends, weight) for ends, weight in zip(graph.ends.tolist(), weights, strict=True)]
    (answer,) = engine_named("verilator")(core, [core.inputs.pack(edges)])
    check(graph.ends, weights, *kind_of(core).decode(core.outputs.unpack(answer.beats), edges))
    return sum(answer.cycles)


def compared(graphs: dict[str, Graph], on_cpus: dict[str, tuple[float, str]]) -> str:
    rows, ratios = [], []
    for name, graph in graphs.items():
        cycles, (cpu, method) = on_core(graph), on_cpus[name]
        counts = graph.vertices, len(graph.keys), graph.key_bits, cycles
        core = verdict = "–"
        if mhz := routed_clock(CORES[graph.width]):
            core, verdict = f"{cycles / mhz:,.0f}", verdict_of(cycles / mhz, cpu)
            ratios.append(cpu / (cycles / mhz))
        rows.append([name, *(f"{n:,}" for n in counts), core, f"{cpu:,.0f}", method, verdict])
    if len(ratios) == len(rows):
        mean = verdict_of(1, statistics.geometric_mean(ratios))
        rows.append(["**Geometric mean**", *[""] * 7, f"**{mean}**"])
    header = ["Graph", "Vertices", "Edges", "Weight bits", "Cycles", "Core µs", "CPU µs"]
    return table([*header, "Fastest CPU method", "Faster"], rows)


def main() -> None:
    if sys.argv[1:] == ["route"]:
        for design in ROUTED:
            update_clock(design)
    real, made = real_graphs(), made_graphs(LARGE.vertices)
    on_cpus = {}
    for width in sorted(CORES, reverse=True):  # so that a graph keeps the time at its own width
        fitting = {name: graph for name, graph in (real | made).items() if graph.width <= width}
        on_cpus |= on_cpu(fitting, width)
    weighted = {name: graph for name, graph in real.items() if np.ptp(graph.keys)}
    unweighted = {name: graph for name, graph in real.items() if name not in weighted}
    for kind, graphs in {"weighted": weighted, "unweighted": unweighted, "made": made}.items():
        if graphs:
            publish("performance.md", f"banks-{kind}", compared(graphs, on_cpus))


if __name__ == "__main__":
    main()
