"""A table with one point in each row, as names and coordinates."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ..cells import as_text, is_missing, is_name, is_numeric, plain
from ..columns import Column
from ..numbers import read_weights
from ..source import Source
from ..tables.header import IF_HEADER, columns_of
from ..tables.table import Row, Table, trimmed
from .header import find_header
from .roles import IF_NAMES, assign_roles

NO_POINTS = "there are no points"
_Rows = Sequence[tuple[int, Sequence[Any]]]


class Points(NamedTuple):
    names: Sequence[Hashable]
    coordinates: np.ndarray  # n×d doubles
    axes: Sequence[str] = ()  # their names, if a header gives them


def from_table(source: Source, table: Table, numbers: Sequence[Hashable] = ()) -> Points:
    """`numbers` name the points if no column does; by default they count from 0."""
    titles, start = find_header(source, table)
    rows = _rows_from(source, table, start)
    texts = [Row(line, list(map(as_text, cells))) for line, cells in rows]
    width = _width(source, titles, texts)
    # Every row is looked at, since a mesh holds few points, and a blank margin is no column.
    columns = [c for c in columns_of(texts, titles or [None] * width) if c.cells or c.name]
    named, axes = assign_roles(source, columns)
    rows = [(line, [*cells, *[""] * (width - len(cells))]) for line, cells in rows]
    _check_numbers(source, rows, axes, columns[0], has_header=bool(titles))
    coordinates = _coordinates(source, rows, axes)
    if named:
        names = _names(source, [(line, cells[named.place]) for line, cells in rows])
    elif numbers:
        names = _names(source, list(enumerate(numbers, 1)))
    else:
        names = [str(place) if table.is_file else place for place in range(len(rows))]
    return Points(names, coordinates, [axis.title for axis in axes] if titles else ())


def _rows_from(source: Source, table: Table, start: int) -> _Rows:
    """In a file a blank row is only a gap. Anywhere else it is a point with nothing known."""
    rows = []
    for line, cells in table.rows():
        if line >= start and (not table.is_file or any(cells)):
            rows.append((line, cells))
            source.room.check_complete(len(rows))
    if not rows:
        raise source.error(NO_POINTS)
    return rows


def _width(source: Source, titles: list[str] | None, rows: list[Row]) -> int:
    width = len(titles or rows[0].cells)
    for line, cells in rows:
        if len(cells) < len(trimmed(titles or rows[0].cells)) or any(cells[width:]):
            found = len(trimmed(cells))
            raise source.error(f"{found} column{'s' * (found != 1)}, not {width} as above", line)
    return width


def _check_numbers(
    source: Source, rows: _Rows, axes: list[Column], first: Column, has_header: bool
) -> None:
    for line, cells in rows:
        for axis in axes:
            text = as_text(cells[axis.place])
            if not text:
                raise source.error(f"{axis} is blank; fill it in, or remove the row", line)
            if not is_numeric(text) or text[-1].isalpha():  # as nan and inf end
                advice = [f"{axis} holds {text[:40]!r}, not a finite number"]
                advice += [IF_HEADER] * (line == rows[0][0] and not has_header)
                advice += [IF_NAMES] * (
                    axis is first and text[0].isalpha() and not is_missing(text)
                )
                raise source.error("; ".join(advice), line)


def _coordinates(source: Source, rows: _Rows, axes: list[Column]) -> np.ndarray:
    cells = [cells[axis.place] for _, cells in rows for axis in axes]
    # SciPy widens a float32 exactly, where a weight would stand for its shortest decimal.
    values: list[Any] = [float(cell) if isinstance(cell, np.floating) else cell for cell in cells]
    try:
        read_weights(source, values, [line for line, _ in rows for _ in axes])
    except InputError as error:
        raise InputError(str(error).replace(": the weight ", ": the coordinate ")) from None
    # By way of Decimal, a whole number beyond every double is infinite and not an exception.
    return np.array([float(Decimal(value)) for value in values]).reshape(len(rows), len(axes))


def _names(source: Source, cells: list[tuple[int, Any]]) -> list[Hashable]:
    lines: dict[Hashable, int] = {}
    for line, name in cells:
        if not is_name(name):
            raise source.error("this point has no name, though others have", line)
        if lines.setdefault(name, line) != line:
            cause = f"{name!r:.40} is also the name in {source.unit} {lines[name]}"
            raise source.error(f"{cause}; give each point its own name, or none", line)
    if plain(as_text(cells[-1][1])) in ("total", "grandtotal", "sum", "mean", "average"):
        source.note("this was read as a point; if it sums up the others, remove it", cells[-1][0])
    return list(lines)
