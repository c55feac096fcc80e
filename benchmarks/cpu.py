"""Times the CPU methods of forests.cpp. As a script, checks them and prints their times."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

SOURCE = Path(__file__).with_name("forests.cpp")
COMPILER = ("g++", "-std=c++17", "-O3", "-march=native")
MAX_VERTICES, MAX_EDGES, WEIGHTS = 4096, 2**16 - 1, 2**16
# Vertices, edges, graphs. A pool is too big for the branch predictor, but fits the caches.
SHAPES = [(64, 256, 256), (256, 1024, 64), (256, 4096, 32), (512, 4096, 32), (256, 32640, 16)]


class Method(NamedTuple):
    """One method's times, and its answer for each graph of the pool."""

    name: str
    latency: float
    """Median seconds of one solution timed alone, less the cost of reading the clock."""
    per_graph: float
    """Median seconds of the whole pool back to back, divided by its graphs."""
    forests: list[np.ndarray]
    """The positions of the forest's edges, ascending. Ties go to the earlier position."""
    labels: list[np.ndarray]
    """For each vertex, a vertex of its component: the same one for the whole component."""


def on_cpu(pool: Sequence[np.ndarray], vertices: int, rounds: int = 51) -> list[Method]:
    """Solve and time a pool of graphs, each given as rows of (u, v, 16-bit weight)."""
    if len(pool) < 1 or rounds < 1 or not 1 <= vertices <= MAX_VERTICES:
        raise ValueError(f"needs a graph, a round, and 1 to {MAX_VERTICES:,} vertices")
    words = b"".join(_packed(edges, vertices) for edges in pool)
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch) / "forests"
        subprocess.run([*COMPILER, f"-DVERTICES={vertices}", SOURCE, "-o", program], check=True)
        lines = subprocess.check_output([program, str(rounds)], input=words).decode().splitlines()
    step = 2 + 2 * len(pool)
    return [_parsed(*lines[at : at + step]) for at in range(0, len(lines), step)]


def _packed(edges: np.ndarray, vertices: int) -> bytes:
    if len(edges) > MAX_EDGES:
        raise ValueError(f"a graph may have at most {MAX_EDGES:,} edges")
    if (edges < 0).any() or (edges >= [vertices, vertices, WEIGHTS]).any():
        raise ValueError(f"needs vertices from 0 to {vertices - 1}, and 16-bit weights")
    return np.append(len(edges), edges.T).astype(np.uint16).tobytes()


def _parsed(name: str, times: str, *answers: str) -> Method:
    latency, per_graph = (float(nanoseconds) / 1e9 for nanoseconds in times.split())
    rows = [np.array(answer.split(), int) for answer in answers]
    return Method(name, latency, per_graph, [np.sort(row) for row in rows[::2]], rows[1::2])


def check(methods: Sequence[Method], pool: Sequence[np.ndarray], vertices: int) -> None:
    """Assert that every forest and every label agrees with NetworkX."""
    for index, edges in enumerate(pool):
        graph = nx.empty_graph(vertices, nx.MultiGraph)
        for at, (u, v, weight) in enumerate(edges.tolist()):
            graph.add_edge(u, v, at, weight=weight * len(edges) + at)
        forest = sorted(at for _, _, at in nx.minimum_spanning_edges(graph, data=False))
        for method in methods:
            assert method.forests[index].tolist() == forest, method.name
            for component in nx.connected_components(graph):
                labels = set(method.labels[index][list(component)].tolist())
                assert len(labels) == 1 and labels <= component, method.name


def random_graph(rng: np.random.Generator, vertices: int, count: int) -> np.ndarray:
    """Random ends and weights; or the complete graph, shuffled, if it has `count` edges."""
    edges = rng.integers([vertices, vertices, WEIGHTS], size=(count, 3))
    if count == vertices * (vertices - 1) // 2:
        edges[:, :2] = rng.permutation(np.column_stack(np.triu_indices(vertices, 1)))
    return edges


def awkward_graphs(rng: np.random.Generator, vertices: int) -> list[np.ndarray]:
    """Graphs with ties, loops, parallel edges, many components and no edges at all."""
    return [
        rng.integers([0, 0, lightest], [used, used, heaviest + 1], size=(count, 3))
        for count in (0, 1, 33, vertices, 5 * vertices)
        for used in (min(3, vertices), vertices)
        for lightest, heaviest in ((0, 0), (0, 3), (0, WEIGHTS - 1), (WEIGHTS - 2, WEIGHTS - 1))
    ]


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    for vertices in (64, 512):
        pool = awkward_graphs(rng, vertices)
        check(on_cpu(pool, vertices, rounds=1), pool, vertices)
    for vertices, count, graphs in SHAPES:
        pool = [random_graph(rng, vertices, count) for _ in range(graphs)]
        methods = on_cpu(pool, vertices)
        check(methods, pool[:4], vertices)
        print(f"{vertices} vertices, {count:,} edges: µs alone, µs back to back")
        for method in methods:
            print(f"  {method.name:16}{method.latency * 1e6:8.2f}{method.per_graph * 1e6:8.2f}")
