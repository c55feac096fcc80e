"""Single-linkage clusters. The core has found the merges; this only puts them in order."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from numbers import Integral

import numpy as np

from ..graph import Weight

Forest = Sequence[tuple[Hashable, Hashable, Weight]]  # in input order


def linkage(vertices: Sequence[Hashable], forest: Forest) -> np.ndarray:
    """Row i merges two clusters into cluster n + i, and gives their distance and its size."""
    from scipy.cluster.hierarchy import DisjointSet  # slow to import, and seldom needed

    size = len(vertices)
    if size < 2:
        raise ValueError(f"a linkage needs at least 2 vertices, not {size}")
    if (components := size - len(forest)) > 1:
        raise ValueError(
            f"a linkage needs a connected graph, but this has {components:,} components; "
            f"clusters(k) works for k from {components:,}"
        )
    merged, cluster_of, rows = DisjointSet(range(size)), list(range(size)), []
    for u, v, weight in _merges(vertices, forest, maximum=False):
        if weight < 0 or np.isinf(distance := float(Decimal(weight))):
            raise ValueError(
                f"a linkage needs weights that are not negative and fit a float, but the edge "
                f"from {vertices[u]!r} to {vertices[v]!r} weighs {Decimal(weight):.6g}"
            )
        pair = sorted(cluster_of[merged[end]] for end in (u, v))
        merged.merge(u, v)
        cluster_of[merged[u]] = size + len(rows)
        rows.append((*pair, distance, merged.subset_size(u)))
    return np.array(rows, float)


def clusters(vertices: Sequence[Hashable], forest: Forest, k: int, maximum: bool) -> np.ndarray:
    """Merging stops when k clusters are left, even between equal weights."""
    from scipy.cluster.hierarchy import DisjointSet

    size = len(vertices)
    components = size - len(forest)
    if isinstance(k, bool) or not isinstance(k, Integral) or not components <= k <= size:
        raise ValueError(
            f"k must be a whole number from {components:,} (the components) "
            f"to {size:,} (the vertices), not {k!r}"
        )
    merged, numbers = DisjointSet(range(size)), {}
    for u, v, _ in _merges(vertices, forest, maximum)[: size - int(k)]:
        merged.merge(u, v)
    return np.array([numbers.setdefault(merged[v], len(numbers)) for v in range(size)], np.int64)


def _merges(
    vertices: Sequence[Hashable], forest: Forest, maximum: bool
) -> list[tuple[int, int, Weight]]:
    """The best edge first, and of equal ones the earlier, as the cores rank them."""
    place = {vertex: number for number, vertex in enumerate(vertices)}
    edges = [(place[u], place[v], weight) for u, v, weight in forest]
    return sorted(edges, key=lambda edge: edge[2], reverse=maximum)
