"""A table with one point in each row, as names and coordinates."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ..cells import as_text, is_missing, is_name, is_numeric
from ..columns import Column
from ..numbers import read_weights
from ..source import Source
from ..tables.header import IF_HEADER, MAX_TITLE_ROWS, columns_under, find_header, note_totals
from ..tables.table import Row, Table, trimmed
from .first_row import judge
from .roles import IF_NAMES, assign_roles

NO_POINTS = "there are no points"
_POINT = "a point"
_Rows = Sequence[tuple[int, Sequence[Any]]]


class Points(NamedTuple):
    names: Sequence[Hashable]
    coordinates: np.ndarray  # n×d doubles
    axes: Sequence[str] = ()  # their names, if a header gives them

    def along(self, places: list[int]) -> "Points":
        return Points(self.names, self.coordinates[:, places], [self.axes[n] for n in places])


def from_table(source: Source, table: Table, numbers: Sequence[Hashable] = ()) -> Points:
    """`numbers` name the points if no column does; by default they count from 0."""
    rows = []
    for line, cells in table.rows():
        if any(map(as_text, cells)) or not table.is_file:  # where a blank row is only a gap
            rows.append((line, cells))
            source.room.check_complete(max(0, len(rows) - MAX_TITLE_ROWS))
    # Every row is looked at, since a core holds few points.
    texts = [Row(line, list(map(as_text, cells)) or [""]) for line, cells in rows]
    header = find_header(source, table, texts, _POINT, judge)
    if not header.body:
        raise source.error(NO_POINTS)
    columns = columns_under(source, table, header, is_text=True)
    width = len(columns) if header.names else len(header.body[0].cells)
    least = len(columns) if header.names else len(trimmed(header.body[0].cells))
    for line, cells in header.body:
        if len(cells) < least or any(cells[width:]):
            found = len(trimmed(cells))
            raise source.error(f"{found} column{'s' * (found != 1)}, not {width} as above", line)

    named, axes = assign_roles(source, columns)
    rows = [(line, [*cells, *[""] * width]) for line, cells in rows[-len(header.body) :]]
    coordinates = _coordinates(source, rows, axes, has_header=bool(header.names))
    if named:
        names = _names(source, [(line, cells[named.place]) for line, cells in rows])
    elif numbers:
        names = _names(source, list(enumerate(numbers, 1)))
    else:
        names = [str(place) if table.is_file else place for place in range(len(rows))]
    return Points(names, coordinates, [axis.title for axis in axes] if header.names else ())


def _coordinates(source: Source, rows: _Rows, axes: list[Column], has_header: bool) -> np.ndarray:
    values: list[Any] = []
    for (line, cells), axis in product(rows, axes):
        if not (text := as_text(cell := cells[axis.place])):
            raise source.error(f"{axis} is blank; fill it in, or remove the row", line)
        if not is_numeric(text) or text[-1].isalpha():  # as nan and inf end
            advice = [f"{axis} holds {text[:40]!r}, not a finite number"]
            advice += [IF_HEADER] * (line == rows[0][0] and not has_header)
            advice += [IF_NAMES] * (not axis.place and text[0].isalpha() and not is_missing(text))
            raise source.error("; ".join(advice), line)
        # SciPy widens a float32 exactly, where a weight would stand for its shortest decimal.
        values.append(float(cell) if isinstance(cell, np.floating) else cell)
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
    note_totals(source, cells[-1][1], cells[-1][0], _POINT)
    return list(lines)
