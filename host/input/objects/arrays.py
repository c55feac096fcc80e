"""Arrays, frames and sparse matrices. A square of numbers is read whole, not row by row."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError
from ...graph import Graph
from ..builder import Builder
from ..complete import from_condensed
from ..source import Source
from ..tables import frames, matrix, read_table
from ..tables.text import split_text


def from_pandas(source: Source, frame: Any) -> Graph:
    names, rows = list(frame.columns), {str(name): n for n, name in enumerate(frame.index)}
    is_square = names != list(range(len(names))) and len(frame) == len(rows) == len(names)
    if is_square and set(rows) == set(map(str, names)) and source.options.format != "edgelist":
        aligned = frame.iloc[[rows[str(name)] for name in names]]
        if any(dtype.kind not in "biuf" for dtype in frame.dtypes):  # as `-` makes it
            source.text, source.options = aligned.to_csv(), source.options._replace(format="matrix")
            return read_table(source, split_text(source))
        columns = [frames.with_gaps_masked(aligned.iloc[:, place]) for place in range(len(names))]
        return _from_square(source, list(aligned.index), np.ma.column_stack(columns).filled(0))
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
            advice = "use --format edgelist or --format matrix"
            raise source.error(f"a {size}×{size} array is ambiguous; {advice}")
        if is_open:
            filled = np.ma.filled(array, 0)
            matrix.note_if_irregular(
                source, not filled.diagonal().any(), (filled == filled.T).all()
            )
        if is_open or options.format == "matrix":
            return _from_square(source, range(size), array)
    source.room.check_edges(size)
    return read_table(source, frames.from_array(array))


def _from_square(source: Source, names: Sequence[Hashable], array: np.ndarray) -> Graph:
    """0 is no edge, unless a mask says that instead, as `-` does in a file."""
    values, absent = np.ma.getdata(array), np.ma.getmaskarray(array)
    diagonal = np.eye(len(array), dtype=bool)
    zero_is_edge = ~diagonal & (absent & ~diagonal).any()
    rows, columns = np.nonzero(~absent & ((values != 0) | zero_is_edge))
    return from_entries(source, names, rows, columns, values[rows, columns])


def numbered(shape: tuple[int, ...]) -> range:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"a matrix of shape {shape} is not square, so it is no graph")
    if shape[0] > limits.MAX_VERTICES:
        raise InputError(f"{shape[0]:,} vertices are over the limit of {limits.MAX_VERTICES:,}")
    return range(shape[0])


def from_entries(
    source: Source, names: Sequence[Hashable], rows: Any, columns: Any, values: np.ndarray
) -> Graph:
    source.refuse_options(("source", "target", "header"), "a matrix")
    if source.options.format not in (None, "matrix"):
        raise source.error(f"--format {source.options.format} does not apply to a matrix")
    source.room.check_edges(len(values) // 2)
    builder, places = Builder(source), zip(rows.tolist(), columns.tolist(), strict=True)
    entries = dict(zip(places, frames.cells_of(values), strict=True))
    for name in names:
        builder.add_vertex(name)
    for (u, v), weight in entries.items():
        if u <= v or entries.get((v, u)) != weight:
            builder.add(names[u], names[v], weight, u + 1)
    return builder.finish()
