"""Graphs of exactly n distinct edges, as rows of (u, v, 16-bit weight)."""

import math

import networkx as nx
import numpy as np
from scipy.spatial import KDTree


def _weighted(graph: nx.Graph, n: int) -> np.ndarray:
    rng = np.random.default_rng(0)
    ends = rng.permutation(list(nx.convert_node_labels_to_integers(graph).edges))[:n]
    return np.column_stack([ends, rng.integers(2**16, size=n)])


def random(n: int) -> np.ndarray:
    return _weighted(nx.gnm_random_graph(n // 4, n, seed=0), n)


def grid(n: int) -> np.ndarray:
    side = math.isqrt(n // 2) + 2
    return _weighted(nx.grid_2d_graph(side, side), n)


def geometric(n: int) -> np.ndarray:
    """The n closest pairs of n/4 points in a square, weighted by distance."""
    points = np.random.default_rng(0).random((n // 4, 2))
    pairs = KDTree(points).query_pairs(6 / math.sqrt(n), output_type="ndarray")
    lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    kept = np.sort(np.argsort(lengths)[:n])
    return np.column_stack([pairs[kept], (lengths[kept] / lengths[kept].max() * 65535).astype(int)])


def power_law(n: int) -> np.ndarray:
    return _weighted(nx.barabasi_albert_graph(n // 4 + 4, 4, seed=0), n)


def pairing_path(n: int) -> np.ndarray:
    return np.array([(i - 1, i, (i & -i).bit_length()) for i in range(1, n + 1)])


GRAPHS = {
    "random": random,
    "grid": grid,
    "geometric": geometric,
    "power-law": power_law,
    "pairing path": pairing_path,
}
