"""Arrays, frames and sparse matrices. A square of numbers is read whole, not row by row."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ... import limits
from ...graph import Graph
from ..builder import Builder
from ..cells import restored_names
from ..source import Source
from ..squares import DISTANCES, Square, from_condensed, read_square
from ..tables import frames, matrix, read_table
from ..tables.text import split_text


def from_pandas(source: Source, frame: Any) -> Graph:
    names, rows = list(frame.columns), {str(name): n for n, name in enumerate(frame.index)}
    is_square = names != list(range(len(names))) and len(frame) == len(rows) == len(names)
    above = restored_names(list(map(str, names)), list(rows)) if is_square else []
    if is_square and set(rows) == set(above) and source.options.format != "edgelist":
        aligned = frame.iloc[[rows[name] for name in above]]
        if any(dtype.kind not in "biuf" for dtype in frame.dtypes):  # as `-` makes it
            source.text, format = aligned.to_csv(), source.options.format or "matrix"
            source.options = source.options._replace(format=format)
            return read_table(source, split_text(source))
        columns = [frames.with_gaps_masked(aligned.iloc[:, place]) for place in range(len(names))]
        return _from_square(source, list(aligned.index), np.ma.column_stack(columns), False)
    source.room.check_edges(len(frame))
    return read_table(source, frames.from_pandas(source, frame))


def from_array(source: Source, array: np.ndarray) -> Graph:
    if array.size == 0:
        return read_table(source, frames.from_rows(source, []))
    if array.ndim == 1 and array.dtype.kind in "iuf":
        return from_condensed(source, array)
    if array.ndim != (1 if array.dtype.names else 2):
        raise source.error("an array is rows of (u, v, weight), a square matrix, or distances")
    options, size = source.options, len(array)
    if array.shape == (size, size) and array.dtype.kind in "biuf":
        is_open = options.format is None and not matrix.are_columns_chosen(source)
        if is_open and size in (2, 3):
            raise source.error(f"a {size}×{size} array is ambiguous; {matrix.SAY_WHICH}")
        if is_open:
            known = np.nan_to_num(np.ma.filled(array, 0))
            matrix.note_if_irregular(source, not known.diagonal().any(), (known == known.T).all())
        if is_open or options.format in ("matrix", DISTANCES):
            gaps = np.ma.getmaskarray(array)
            return _from_square(source, range(size), array, gaps.sum() > gaps.diagonal().sum())
    source.room.check_edges(size)
    return read_table(source, frames.from_array(array))


def _from_square(source: Source, names: Sequence[Hashable], array: Any, marks_gaps: bool) -> Graph:
    _refuse_options(source, DISTANCES)
    values, gaps = np.ma.filled(array, 0), np.ma.getmaskarray(array)
    return read_square(source, Square(names, values, gaps, range(1, len(names) + 1), marks_gaps))


def from_sparse(source: Source, given: Any) -> Graph:
    if len(given.shape) != 2 or (size := given.shape[0]) != given.shape[1]:
        raise source.error(f"a matrix of shape {given.shape} is not square, so it is no graph")
    if size > limits.MAX_VERTICES:
        raise source.error(f"{size:,} vertices are over the limit of {limits.MAX_VERTICES:,}")
    _refuse_options(source)
    stored = given.tocoo(copy=True)
    stored.sum_duplicates()  # as SciPy defines them; stored zeros stay
    source.room.check_edges(len(stored.data) // 2)
    places = zip(stored.row.tolist(), stored.col.tolist(), strict=True)
    entries = dict(zip(places, frames.cells_of(stored.data), strict=True))
    builder, source.has_floats = Builder(source, range(size)), stored.dtype.kind == "f"
    for (u, v), weight in entries.items():
        if u <= v or entries.get((v, u)) != weight:
            builder.add(u, v, weight, u + 1)
    return builder.finish()


def _refuse_options(source: Source, *other_formats: str) -> None:
    source.refuse_options(("source", "target", "header"), "a matrix")
    if source.options.format not in (None, "matrix", *other_formats):
        raise source.error(f"--format {source.options.format} does not apply to this matrix")
