"""Graphs with an entry for each pair of vertices: adjacency matrices, and distances."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..graph import Graph
from .builder import Builder
from .numbers import read_weights
from .source import Source
from .tables.frames import cells_of

DISTANCES = "distances"


class Square(NamedTuple):
    names: Sequence[Hashable]
    values: np.ndarray  # with 0 in the gaps, and NaN where a file says NA
    gaps: np.ndarray
    lines: Sequence[int]
    marks_gaps: bool = False  # by `-` or a mask, so that a 0 is an edge
    is_triangle: bool = False  # as it was written, which makes it distances


def add_square(builder: Builder, square: Square) -> bool:
    """An entry and its equal mirror are one edge. Gives whether the entries were distances."""
    source, values, format = builder.source, square.values, builder.source.options.format
    are_distances = format == DISTANCES or (square.is_triangle and format is None)
    upper, diagonal = ~np.tri(len(values), dtype=bool), np.eye(len(values), dtype=bool)
    unknown, zero = square.gaps | (values != values), ~square.gaps & (values == 0)
    # Half of a square may be mere filling. Where a 0 is an edge, NumPy's `triu` fills with it too.
    fillings = (unknown, (zero | unknown) & are_distances)
    unused = [half for empty in fillings for half in (upper.T, upper) if empty[half].all()][:1]
    absent = square.gaps | diagonal & (unknown | zero | are_distances) | np.any(unused, axis=0)

    if format is None and not square.marks_gaps and (zero & ~absent).any():
        whole = np.where(absent, np.where(absent.T, 0, values.T), values)
        are_duplicates = (diagonal | ~absent | ~absent.T).all() and _zeros_join_duplicates(whole)
        if are_distances and not are_duplicates:
            source.note("each 0 was read as an edge; if it means no edge, use --format matrix")
        elif are_duplicates and not (are_distances := bool(unused)):
            doubt = "each 0 was read as no edge; if these are distances, use --format distances"
            source.note(f"{doubt}, or else --format matrix")
    present = ~absent & (~zero | are_distances | square.marks_gaps)
    rows, columns = np.nonzero(present & ~(upper.T & present.T & (values == values.T)))
    source.room.check_edges(len(rows))
    ends = map(square.names.__getitem__, np.column_stack([rows, columns]).ravel().tolist())
    builder.add_all(ends, cells_of(values[rows, columns]), np.take(square.lines, rows).tolist())
    if are_distances and len(set(values[diagonal & ~unknown].tolist())) > 1:
        source.note("the diagonal varies, and was ignored; check that rows and columns match")
    elif are_distances and len(rows) > _pairs(len(values)):
        source.note("the distances are not symmetric, so both entries of a pair may be edges")
    return are_distances


def read_square(source: Source, square: Square) -> Graph:
    builder = Builder(source, square.names)
    are_distances = add_square(builder, square)
    graph = builder.finish()
    graph.format = DISTANCES if are_distances else "matrix"
    return graph


def _zeros_join_duplicates(values: np.ndarray) -> bool:
    """Samples that are 0 apart have rows that differ little. 0s and 1s alone are no distances."""
    try:
        values = values.astype(float)
    except (OverflowError, ValueError):  # too large; or under `--weight none`, not numbers
        return False
    if not (values >= 0).all() or np.isinf(values).any() or values.diagonal().any():
        return False
    twins, scale = values[(values == 0).argmax(axis=1)], values.max()
    if scale == 1 and ((values == 0) | (values == 1)).all():
        return False
    return np.abs(values - twins).max() <= scale / (10 if len(values) < 5 else 4)


def _pairs(vertices: int) -> int:
    return vertices * (vertices - 1) // 2


def from_condensed(source: Source, distances: np.ndarray) -> Graph:
    """What `pdist` gives, which does not say how many vertices there are."""
    if source.options.format not in (None, DISTANCES):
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
