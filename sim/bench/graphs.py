"""Graphs that are hard for a forest core, as lists of (u, v, weight)."""

import operator
import random
from collections.abc import Callable
from itertools import combinations, count, islice
from typing import SupportsIndex

from .answers import Edge
from .manifest import Manifest, Source, expect

_MOST_STREAM_EDGES = 1024  # by default, since a stream core may take billions


class _Graphs(dict[str, list[Edge]]):
    def __repr__(self) -> str:
        return f"<graphs by name: {', '.join(map(str, self))}>"


def hard_graphs(manifest: Source, seed: int = 0, edges: int | None = None) -> dict[str, list[Edge]]:
    """Graphs that fit the core, by name. Each has up to `edges`; by default, they fill a mesh."""
    core = Manifest(manifest)
    if not core.finds_forest:
        raise ValueError(f"this core runs a {core.stated['program']} program, and finds no forest")
    if edges is None:
        edges = min(core.max_records, 4 * core.cells, _MOST_STREAM_EDGES) or core.max_records
    for name, number in (("seed", seed), ("edges", edges)):
        expect(name, number, SupportsIndex, "a whole number")
    seed, edges = operator.index(seed), operator.index(edges)
    if not 1 <= edges <= core.max_records:
        raise ValueError(f"this core takes 1 to {core.max_records:,} edges, not {edges}")
    vertices, weights = core.vertex_limit, 2 ** core.input.widths["weight"]
    size = max(4, edges)
    graphs = {"every bit in use": _every_bit(size, random.Random(seed), vertices, weights)}
    graphs |= {name: make(size, random.Random(seed)) for name, make in FAMILIES.items()}
    graphs["largest weight and label"] = extremes(size, random.Random(seed), vertices, weights)
    return _Graphs(
        (name, [(u % vertices, v % vertices, weight % weights) for u, v, weight in graph[-edges:]])
        for name, graph in graphs.items()
    )


def scrambled(edges: list[Edge], rng: random.Random) -> list[Edge]:
    """The same graph with its labels, edge order and directions shuffled."""
    vertices = sorted({vertex for u, v, _ in edges for vertex in (u, v)})
    names = dict(zip(vertices, rng.sample(range(len(vertices)), len(vertices)), strict=True))
    renamed = [_edge([names[u], names[v]], weight, rng) for u, v, weight in edges]
    return rng.sample(renamed, len(renamed))


def pairing_path(n: int, rng: random.Random | None = None) -> list[Edge]:
    """The i-th weight counts the trailing zeros of i, so each coarsening only halves the path."""
    return [(i - 1, i, (i & -i).bit_length() - 1) for i in range(1, n + 1)]


def pairing_with_cross_edges(n: int, rng: random.Random) -> list[Edge]:
    """A pairing path on half of the edges, and heavier ones across it."""
    path = pairing_path(n // 2 - 1)
    cross = [(*_pair(range(n // 2), rng), rng.randrange(20, 999)) for _ in range(n - len(path))]
    return scrambled(path + cross, rng)


def random_graph(n: int, rng: random.Random, edges_per_vertex: int = 4) -> list[Edge]:
    vertices = max(2, n // edges_per_vertex)
    return [
        (rng.randrange(vertices), rng.randrange(vertices), rng.randrange(2**16)) for _ in range(n)
    ]


def extremes(n: int, rng: random.Random, vertices: int = 2**15, weights: int = 2**16) -> list[Edge]:
    labels = [0, 1, *range(max(0, vertices - 1 - n // 2), vertices)]
    heavy = [0, weights - 2, weights - 1]
    edges = [(rng.choice(labels), rng.choice(labels), rng.choice(heavy)) for _ in range(n - 1)]
    return [*edges, (vertices - 1, 2, weights - 1)]


def _every_bit(n: int, rng: random.Random, vertices: int, weights: int) -> list[Edge]:
    labels = [vertices - 1, *(rng.randrange(vertices) for _ in range(n // 2))]
    return [(rng.choice(labels), rng.choice(labels), rng.randrange(weights)) for _ in range(n)]


def _clique(n: int, rng: random.Random) -> list[Edge]:
    size = next(size for size in count(2) if size * (size - 1) // 2 >= n)
    return [(u, v, rng.randrange(n)) for u, v in islice(combinations(range(size), 2), n)]


def _pair(vertices: range | list[int], rng: random.Random) -> tuple[int, int]:
    u, v = rng.sample(vertices, 2)
    return u, v


def _edge(ends: list[int], weight: int, rng: random.Random) -> Edge:
    return *_pair(ends, rng), weight


# Each makes a graph of up to n edges, for n of 4 or more. The most telling come first.
FAMILIES: dict[str, Callable[[int, random.Random], list[Edge]]] = {
    "all ties": lambda n, rng: [(u, v, 7) for u, v, _ in random_graph(n, rng, 2)],
    "pairing with cross edges": pairing_with_cross_edges,
    "largest weight and label": extremes,
    "rising path": lambda n, rng: [(i, i + 1, i) for i in range(n)],
    "scrambled path": lambda n, rng: scrambled([(i, i + 1, n - i) for i in range(n)], rng),
    "pairing path": pairing_path,
    "star": lambda n, rng: [(n, i, rng.randrange(n)) for i in range(n)],
    "matching": lambda n, rng: [(2 * i, 2 * i + 1, rng.randrange(n)) for i in range(n)],
    "clique": _clique,
    "parallel edges": lambda n, rng: [(*_pair(range(3), rng), rng.randrange(4)) for _ in range(n)],
    "self-loops": lambda n, rng: [(i, i, i % 3) for i in range(n)],
    "empty": lambda n, rng: [(0, 0, 0)],
    "random": random_graph,
    "sparse random": lambda n, rng: random_graph(n - 1, rng, 1),
}
