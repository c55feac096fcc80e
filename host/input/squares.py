"""Graphs with an entry for each pair of vertices: adjacency matrices, and distances."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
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
    source, values, gaps = builder.source, square.values, square.gaps
    upper, diagonal = ~np.tri(len(values), dtype=bool), np.eye(len(values), dtype=bool)
    unknown, zero = values != values, ~gaps & (values == 0)

    def half_of(filling: np.ndarray) -> np.ndarray:
        halves = (half for half in (upper.T, upper) if filling[half].all())
        return next(halves, np.zeros_like(upper))

    is_triangle = square.is_triangle or half_of(unknown).any()
    format = source.options.format
    are_distances = bool(format == DISTANCES or (is_triangle and format is None))
    unused = half_of(gaps | unknown)
    unused = unused if unused.any() else half_of(zero)  # as NumPy's `triu` leaves it
    absent = gaps | diagonal & (unknown | zero | are_distances)
    absent |= unused & (unknown | are_distances)
    present = ~absent & (~zero | are_distances | square.marks_gaps)
    rows, columns = np.nonzero(present & ~(upper.T & present.T & (values == values.T)))
    source.room.check_edges(len(rows))
    ends = map(square.names.__getitem__, np.column_stack([rows, columns]).ravel().tolist())
    builder.add_all(ends, cells_of(values[rows, columns]), np.take(square.lines, rows).tolist())

    zero_is_open = format is None and not square.marks_gaps and (zero & ~absent & ~unused).any()
    # A weight may be too large for a float; or under `--weight none`, no number at all.
    with suppress(OverflowError, ValueError), np.errstate(all="ignore"):
        if are_distances or zero_is_open:
            whole = np.where(gaps, np.nan, values.astype(float))
            _note_doubts(source, np.where(unused, whole.T, whole), are_distances, zero_is_open)
    return are_distances


def read_square(source: Source, square: Square) -> Graph:
    builder = Builder(source, square.names)
    source.has_floats |= square.values.dtype.kind == "f"
    are_distances = add_square(builder, square)
    graph = builder.finish()
    graph.format = DISTANCES if are_distances else "matrix"
    return graph


def _note_doubts(
    source: Source, whole: np.ndarray, are_distances: bool, zero_is_open: bool
) -> None:
    """`whole` has both halves, and NaN in its gaps."""
    diagonal = np.nan_to_num(whole.diagonal())
    np.fill_diagonal(whole, 0)
    noise = np.nanmax(np.abs(whole), initial=0) / 10**9
    if zero_is_open:
        are_duplicates = np.abs(diagonal).max() <= noise and _zeros_join_duplicates(whole)
        if are_distances and not are_duplicates:
            source.note("each 0 was read as an edge; if it means no edge, use --format matrix")
        elif are_duplicates and not are_distances:
            doubt = "each 0 was read as no edge; if these are distances, use --format distances"
            source.note(f"{doubt}, or else --format matrix")
    if are_distances and np.ptp(diagonal) > noise:
        source.note("the diagonal varies, and was ignored; check that rows and columns match")
    elif are_distances and (np.abs(whole - whole.T) > noise).any():
        source.note("the distances are not symmetric, so both entries of a pair may be edges")


def _zeros_join_duplicates(whole: np.ndarray) -> bool:
    """Samples that are 0 apart have rows that differ little. 0s and 1s alone are no distances."""
    twins, scale = whole[(whole == 0).argmax(axis=1)], whole.max()
    if not (whole >= 0).all() or (scale == 1 and np.isin(whole, (0, 1)).all()):
        return False
    # The more samples there are, the less likely are two rows to be near each other by chance.
    return np.abs(whole - twins).max() <= scale / {3: 10, 4: 5}.get(len(whole), 4)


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
    graph = complete_graph(source, range(size), distances)
    return replace(graph, has_floats=distances.dtype.kind == "f")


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
