"""Adjacency matrices as text, with or without names above and beside them."""

import re
from typing import NamedTuple

from ..graph import Graph
from .builder import Builder, is_numeric
from .header import is_plain_header
from .source import Source
from .table import Row, Table, read_table, trimmed

_ZERO = re.compile(r"[+-]?(0+[.,]?0*|[.,]0+)([eE][+-]?\d+)?")
_ABSENT = ("", "-")


class Matrix(NamedTuple):
    names: list[str] | None
    rows: list[Row]


def is_zero(text: str) -> bool:
    return _ZERO.fullmatch(text) is not None


def read(source: Source, table: Table | None = None) -> Graph:
    rows = (table or read_table(source)).rows
    matrix = _as_matrix(rows)
    if matrix is None or (matrix.names is None and _has_names_above_and_beside(rows)):
        raise source.error(f"{len(rows)} rows do not make a square matrix with matching names")
    names = matrix.names or [str(place) for place in range(len(matrix.rows))]
    if len(set(names)) < len(names):
        raise source.error("two vertices have the same name", rows[0].line)
    builder = Builder(source)
    for name in names:
        builder.graph.add_vertex(name)
    add_entries(builder, names, matrix.rows)
    return builder.finish()


def add_entries(builder: Builder, names: list[str], rows: list[Row]) -> None:
    """0 is no edge, unless `-` says that instead. An entry and its equal mirror are one edge."""
    dashes = any("-" in cells[:i] + cells[i + 1 :] for i, (_, cells) in enumerate(rows))
    for i, (line, cells) in enumerate(rows):
        for j, text in enumerate(cells):
            absent = text in _ABSENT or (is_zero(text) and (i == j or not dashes))
            if not absent and not (j < i and rows[j].cells[i] == text):
                builder.add(names[i], names[j], text, line)


def recognises(source: Source, table: Table) -> bool:
    if _has_names_above_and_beside(table.rows):
        return True
    matrix = _as_matrix(table.rows)
    if matrix is None or len(matrix.rows) < 2:
        return False
    cells = [row.cells for row in matrix.rows]
    entries = [text for row in cells for text in row]
    if 2 * sum(text in _ABSENT or is_numeric(text) for text in entries) <= len(entries):
        return False
    if not all(text in _ABSENT or is_numeric(text) for text in cells[0][1:] + cells[-1][:1]):
        return False
    hollow = all(row[i] in _ABSENT or is_zero(row[i]) for i, row in enumerate(cells))
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    beside = matrix.names == [row.cells[0] for row in table.rows[-len(cells) :]]
    if beside and len(table.rows) > len(cells) and not is_numeric(table.rows[0].cells[0]):
        return True
    if len(cells) > 3 or "-" in entries:
        return hollow or symmetric or (matrix.names is None and len(cells) > 5)
    if len(cells) == 3 and hollow and symmetric:
        cause = "this reads both as three edges and as a 3×3 matrix"
        raise source.error(f"{cause}; use --format edgelist or --format matrix")
    return False


def _has_names_above_and_beside(rows: list[Row]) -> bool:
    """An empty corner, and a name and then numbers on the last row: no edge list looks so."""
    top, last = (rows[0].cells, rows[-1].cells) if len(rows) > 1 else ([], [])
    if len(top) < 3 or top[0] or is_plain_header(top) or len(last) < 3:
        return False
    return bool(last[0]) and not is_numeric(last[0]) and is_numeric(last[1])


def _as_matrix(rows: list[Row]) -> Matrix | None:
    # Only a table about as wide as it is long is worth copying.
    if not rows or max(len(row.cells) for row in rows[:5] + rows[-1:]) < len(rows) - 4:
        return None
    if len(rows) > 2 and trimmed(rows[0].cells) == [str(len(rows) - 1)]:
        rows = rows[1:]  # the number of vertices
    while (
        len(rows) > 2
        and len(trimmed(rows[0].cells)) == 1
        and not is_numeric(rows[0].cells[0])
        and rows[0].cells[0] != "-"
    ):
        rows = rows[1:]  # a title
    top, body = trimmed(rows[0].cells), rows[1:]
    beside = [row.cells[0] for row in body]
    if (
        body
        and top[-len(body) :] == beside
        and len(top) <= len(rows)
        and not (len(top) == len(rows) and (top[0] == "-" or is_numeric(top[0])))
    ):
        return _square(beside, [Row(line, cells[1:]) for line, cells in body])
    if len(top) == len(body) and not any(text in _ABSENT or is_numeric(text) for text in top):
        return _square(top, body)
    if len(top) == len(body) and top == [str(place) for place in range(len(top))]:
        return _square(top, body)  # pandas numbers its columns
    if not any(row.cells[0] in _ABSENT or is_numeric(row.cells[0]) for row in rows):
        return _square([row.cells[0] for row in rows], [Row(n, cells[1:]) for n, cells in rows])
    return _square(None, rows)


def _square(names: list[str] | None, rows: list[Row]) -> Matrix | None:
    size = len(rows)
    if any(len(cells) < size or any(cells[size:]) for _, cells in rows):
        return None
    return Matrix(names, [Row(line, cells[:size]) for line, cells in rows])
