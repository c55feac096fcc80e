"""Graphs that fill a mesh of n PEs, as lists of (u, v, weight)."""

import random
from itertools import combinations

from meshforest.sim.bench.graphs import (
    FAMILIES,
    pairing_path,
    pairing_with_cross_edges,
    random_graph,
    scrambled,
)

__all__ = ["FAMILIES", "pairing_path", "pairing_with_cross_edges", "random_graph", "scrambled"]


def random_forest(n, rng):
    edges = [(rng.randrange(max(0, i - 3), i), i, 1) for i in range(1, n + 1)]
    return scrambled([(u, v if rng.random() < 0.9 else u, w) for u, v, w in edges], rng)


def complete_graph(vertices, rng, weights=2**16):
    edges = [(u, v, rng.randrange(weights)) for u, v in combinations(range(vertices), 2)]
    return scrambled(edges, rng)


def graphs_for_each_arm(side):
    """One for each way that `stout` can go on after step 1, at sides 16 to 64."""
    n, half, rng = side**2, 2 * side, random.Random(side)
    across = [(rng.randrange(half), half + rng.randrange(half), 99) for _ in range(n)]
    return {
        "nothing": [(0, end, end) for end in range(1, n + 1)],
        "ring": pairing_path(n // 8),
        "last rounds": (pairing_path(2 * half - 1) + across)[:n],
        "steps 2 and 3": pairing_with_cross_edges(n, rng),
    }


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
