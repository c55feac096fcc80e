"""Python's tables as a table: pandas and polars frames, arrays, and lists of rows."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from itertools import chain, count, islice
from typing import Any

import numpy as np

from ..source import Source
from .end_names import named_ends
from .table import Table

_SPARE_ROWS = 2  # a header, and one to show that there are too many


def from_columns(names: Sequence[Any] | None, columns: Sequence[Any]) -> Table:
    cells = [cells_of(column) for column in columns]
    kinds = [column.dtype.kind if isinstance(column, np.ndarray) else "" for column in columns]
    header = [] if names is None else [(0, [str(name) for name in names])]
    return Table(
        lambda: chain(header, enumerate(zip(*cells, strict=True), 1)),
        is_file=False,
        has_header=names is not None,
        float_places=[place for place, kind in enumerate(kinds) if kind == "f"],
    )


def from_array(array: np.ndarray) -> Table:
    names = array.dtype.names
    return from_columns(names, [array[name] for name in names] if names else list(array.T))


def from_pandas(source: Source, frame: Any) -> Table:
    """The index holds row names, unless it is named and the columns do not name both ends."""
    options, names = source.options, list(map(str, frame.columns))
    levels = {str(name) for name in frame.index.names if name not in (None, *frame.columns)}
    is_wanted = levels & {options.source, options.target}
    may_be_end = levels and not (named_ends(names) or options.source or options.target)
    names_rows = options.format == "distances" and frame.index.dtype.kind not in "iu"
    if frame.index.nlevels > 1 or is_wanted or may_be_end or names_rows:
        frame = frame.reset_index(allow_duplicates=True)
    columns = (frame.iloc[:, place] for place in range(frame.shape[1]))
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    return from_columns(None if numbered else frame.columns, list(map(with_gaps_masked, columns)))


def from_polars(frame: Any) -> Table:
    def values(series: Any) -> Any:
        if series.dtype.is_float():
            series = series.fill_nan(None)
            return np.ma.array(series.to_numpy(), mask=series.is_null().to_numpy())
        return ["" if value is None else value for value in series.to_list()]

    numbered = frame.columns == [f"column_{place}" for place in range(frame.width)]
    return from_columns(None if numbered else frame.columns, list(map(values, frame)))


def with_gaps_masked(series: Any) -> np.ndarray:
    """A pandas column, in which NaN and None stand for a blank cell."""
    is_float = series.dtype.kind == "f"
    kind = f"f{series.dtype.itemsize}" if is_float else object
    return np.ma.array(series.to_numpy(kind, na_value=0), mask=series.isna().to_numpy())


def listed(source: Source, rows: Iterable[Any]) -> list[Any]:
    """As many of the rows as can matter."""
    rows = list(islice(rows, source.room.edges + _SPARE_ROWS))
    source.room.check_edges(len(rows) - 1)
    return rows


def from_rows(source: Source, rows: list[Any], example: str = "(u, v, weight)") -> Table:
    """Tuples or lists; named tuples; or a dict for each row."""
    for line, row in enumerate(rows, 1):
        if isinstance(row, str | bytes) or not isinstance(row, Sized):
            raise source.error(f"expected a row such as {example}, not {row!r:.60}", line)
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = list(dict.fromkeys(name for row in rows for name in row))
        return from_columns(names, [[row.get(name, "") for row in rows] for name in names])
    names = getattr(rows[0], "_fields", None) if rows else None
    header = [(0, list(names))] if names else []
    return Table(
        lambda: chain(header, zip(count(1), map(tuple, rows))),
        is_file=False,
        has_header=bool(names),
    )


def cells_of(column: Any) -> Sequence[Any]:
    if not isinstance(column, np.ndarray):
        return list(column)
    values, gaps = np.ma.getdata(column), np.flatnonzero(np.ma.getmaskarray(column))
    cells = values.tolist()
    if values.dtype.kind == "f":
        # A float32 is its own shortest decimal, not a double's. And whole floats name vertices.
        floats = cells if values.itemsize == 8 else map(float, values.astype(str))
        cells = [int(x) if x.is_integer() and abs(x) <= 2**64 else x for x in floats]
    for gap in gaps:
        cells[gap] = ""
    return cells
