"""Graphs that fill a mesh of n PEs, as lists of (u, v, weight)."""

import random
from itertools import combinations, count, islice

LARGEST_LABEL = 2**15 - 1
LARGEST_WEIGHT = 2**16 - 1


def scrambled(edges, rng):
    """The same graph with its labels, edge order and directions shuffled."""
    vertices = sorted({vertex for u, v, _ in edges for vertex in (u, v)})
    names = dict(zip(vertices, rng.sample(range(len(vertices)), len(vertices)), strict=True))
    renamed = [(*rng.sample([names[u], names[v]], 2), weight) for u, v, weight in edges]
    return rng.sample(renamed, len(renamed))


def trailing_zeros(number):
    return (number & -number).bit_length() - 1


def pairing_path(n, rng=None):
    """Components pair up exactly, so each coarsening only halves them."""
    return [(i - 1, i, trailing_zeros(i)) for i in range(1, n + 1)]


def pairing_with_cross_edges(n, rng):
    """A pairing path on half of the PEs, and heavier edges across it on the others."""
    path = pairing_path(n // 2 - 1)
    vertices = range(n // 2)
    cross = [(*rng.sample(vertices, 2), rng.randrange(20, 999)) for _ in range(n - len(path))]
    return scrambled(path + cross, rng)


def random_graph(n, rng, edges_per_vertex=4):
    vertices = max(2, n // edges_per_vertex)
    return [
        (rng.randrange(vertices), rng.randrange(vertices), rng.randrange(2**16)) for _ in range(n)
    ]


def random_forest(n, rng):
    edges = [(rng.randrange(max(0, i - 3), i), i, 1) for i in range(1, n + 1)]
    return scrambled([(u, v if rng.random() < 0.9 else u, w) for u, v, w in edges], rng)


def _clique(n, rng):
    size = next(size for size in count(2) if size * (size - 1) // 2 >= n)
    return [(u, v, rng.randrange(n)) for u, v in islice(combinations(range(size), 2), n)]


def _extremes(n, rng):
    labels = [0, 1, *range(LARGEST_LABEL - n // 2, LARGEST_LABEL + 1)]
    weights = [0, LARGEST_WEIGHT - 1, LARGEST_WEIGHT]
    edges = [(rng.choice(labels), rng.choice(labels), rng.choice(weights)) for _ in range(n - 1)]
    return [*edges, (LARGEST_LABEL, 2, LARGEST_WEIGHT)]


FAMILIES = {
    "rising path": lambda n, rng: [(i, i + 1, i) for i in range(n)],
    "scrambled path": lambda n, rng: scrambled([(i, i + 1, n - i) for i in range(n)], rng),
    "pairing path": pairing_path,
    "pairing with cross edges": pairing_with_cross_edges,
    "star": lambda n, rng: [(n, i, rng.randrange(n)) for i in range(n)],
    "matching": lambda n, rng: [(2 * i, 2 * i + 1, rng.randrange(n)) for i in range(n)],
    "clique": _clique,
    "all ties": lambda n, rng: [(u, v, 7) for u, v, _ in random_graph(n, rng, 2)],
    "parallel edges": lambda n, rng: [
        (*rng.sample(range(3), 2), rng.randrange(4)) for _ in range(n)
    ],
    "self-loops": lambda n, rng: [(i, i, i % 3) for i in range(n)],
    "largest weight and label": _extremes,
    "empty": lambda n, rng: [(0, 0, 0)],
    "random": random_graph,
    "sparse random": lambda n, rng: random_graph(n - 1, rng, 1),
}


def complete_graph(vertices, rng, weights=2**16):
    edges = [(u, v, rng.randrange(weights)) for u, v in combinations(range(vertices), 2)]
    return scrambled(edges, rng)


def within(vertices, edges):
    """The same graph with its vertices packed, in their order, below `vertices`."""
    used = sorted({vertex for u, v, _ in edges for vertex in (u, v)})
    assert len(used) <= vertices
    names = {vertex: place for place, vertex in enumerate(used)}
    if used[-1] >= vertices:
        names[used[-1]] = vertices - 1
    return [(names[u], names[v], weight) for u, v, weight in edges]


def hard_graphs(n, seed=0):
    return {name: make(n, random.Random(seed)) for name, make in FAMILIES.items()}
