"""Complete graphs: a distance for every pair of vertices, in the order of SciPy's `pdist`."""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from ..graph import Graph
from .numbers import read_weights
from .source import Source
from .tables.frames import cells_of


def _pairs(vertices: int) -> int:
    return vertices * (vertices - 1) // 2


def from_condensed(source: Source, distances: np.ndarray) -> Graph:
    """What `pdist` gives, which does not say how many vertices there are."""
    if source.options.format:
        raise source.error(f"--format {source.options.format} does not apply to a 1-D array")
    source.refuse_options(("source", "target", "weight", "header"), "condensed distances")
    size = (1 + math.isqrt(1 + 8 * len(distances))) // 2
    if _pairs(size) != len(distances):
        raise source.error(
            f"a 1-D array is read as condensed distances, but its length is {len(distances):,}, "
            f"where {size:,} points have {_pairs(size):,} and {size + 1:,} have "
            f"{_pairs(size + 1):,}; if it holds coordinates, use --format points"
        )
    source.room.check_complete(size)
    return complete_graph(source, range(size), distances)


def complete_graph(source: Source, names: Sequence[Hashable], distances: np.ndarray) -> Graph:
    """0 is an edge. A masked distance is none, as in a matrix."""
    present = ~np.ma.getmaskarray(distances)
    ends = np.column_stack(np.triu_indices(len(names), 1))[present]
    values = np.ma.getdata(distances)[present]
    if len(wrong := np.flatnonzero(~np.isfinite(values))):
        u, v = (names[end] for end in ends[wrong[0]])
        cause = f"the distance from {u!r} to {v!r} is {values[wrong[0]]}, not a finite number"
        raise source.error(cause)
    source.room.check_forest(ends)
    weights = list(cells_of(values))
    read_weights(source, weights, [0] * len(weights))  # no line holds a distance
    return Graph(list(names), ends, weights, weight_column="distances", notes=source.notes)
