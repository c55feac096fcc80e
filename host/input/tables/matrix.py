"""Adjacency matrices, with or without names above and beside them."""

import re
from collections.abc import Hashable, Sequence
from itertools import islice

from ...errors import InputError
from ...graph import Graph
from ..builder import Builder
from ..cells import is_numeric
from ..columns import UNWEIGHTED
from ..source import Source
from ..weights import parse_weight
from .end_names import surely_names_ends
from .matrix_shape import ABSENT, Matrix, as_matrix
from .table import Row, Table

_ZERO = re.compile(r"[+-]?(0+[.,]?0*|[.,]0+)([deDE][+-]?\d+)?")
_MAX_OTHER_ROWS = 30  # a title, names, or blank ones


def is_zero(text: str) -> bool:
    return _ZERO.fullmatch(text) is not None


def read(source: Source, table: Table) -> Graph:
    matrix = _as_matrix(source, table)
    if matrix is None or (matrix.names is None and _has_names_above_and_beside(table.head)):
        raise source.error("the rows do not make a square matrix with matching names")
    numbers = range(len(matrix.rows))
    names = matrix.names or (list(map(str, numbers)) if table.is_file else numbers)
    if len(set(names)) < len(names):
        raise source.error("two vertices have the same name", table.head[0].line)
    builder = Builder(source)
    for name in names:
        builder.add_vertex(name)
    if not table.is_file:
        source.options = source.options._replace(decimal=source.options.decimal or "point")
    add_entries(builder, names, matrix.rows)
    return builder.finish()


def _as_matrix(source: Source, table: Table) -> Matrix | None:
    """Only a table about as wide as it is long is worth holding in memory."""
    most = max((len(row.cells) for row in table.head), default=0) + _MAX_OTHER_ROWS
    rows = list(islice(table.text_rows(), most + 1))
    return as_matrix(source, rows) if len(rows) <= most or not any(rows[-1].cells) else None


def add_entries(builder: Builder, names: Sequence[Hashable], rows: list[Row]) -> None:
    """0 is no edge, unless `-` says that instead. An entry and its equal mirror are one edge."""
    dashes = any("-" in cells[:i] + cells[i + 1 :] for i, (_, cells) in enumerate(rows))
    for i, (line, cells) in enumerate(rows):
        for j, text in enumerate(cells):
            absent = text in ABSENT or (is_zero(text) and (i == j or not dashes))
            if not absent and not (j < i and _equal(rows[j].cells[i], text)):
                builder.add(names[i], names[j], text, line)


def _equal(one: str, other: str) -> bool:
    """As 2 and 2.0 are. Three digits after a mark may be thousands, so they must match as text."""
    if one == other or any(re.search(r"[.,]\d{3}$", text) for text in (one, other)):
        return one == other
    try:
        return parse_weight(one.replace(",", ".")) == parse_weight(other.replace(",", "."))
    except InputError:
        return False


def recognises(source: Source, table: Table) -> bool:
    if source.options.header or are_columns_chosen(source):
        return False
    if _has_names_above_and_beside(table.head):
        return True
    matrix = _as_matrix(source, table)
    if matrix is None or len(matrix.rows) < 2 or surely_names_ends(matrix.names or ()):
        return False
    cells = [row.cells for row in matrix.rows]
    entries = [text for row in cells for text in row]
    if 2 * sum(text in ABSENT or is_numeric(text) for text in entries) <= len(entries):
        return False
    if not all(text in ABSENT or is_numeric(text) for text in cells[0][1:] + cells[-1][:1]):
        return False
    hollow = all(row[i] in ABSENT or is_zero(row[i]) for i, row in enumerate(cells))
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    top = table.head[0]
    has_names_above = top.line < matrix.rows[0].line and not is_numeric(top.cells[0])
    if matrix.names and has_names_above and _stand_beside(matrix, table):
        return True
    if len(cells) > 3 or "-" in entries:
        if matrix.names is None:
            note_if_irregular(source, hollow, symmetric)
        return hollow or symmetric or matrix.names is None
    if len(cells) == 3 and hollow and symmetric:
        cause = "this reads both as three edges and as a 3×3 matrix"
        raise source.error(f"{cause}; use --format edgelist or --format matrix")
    if hollow + symmetric == (1 if len(cells) == 3 else 2):
        source.note("each row was read as an edge; if this is a matrix, use --format matrix")
    return False


def are_columns_chosen(source: Source) -> bool:
    options = source.options
    return bool(options.source or options.target) or options.weight not in (None, UNWEIGHTED)


def note_if_irregular(source: Source, hollow: bool, symmetric: bool) -> None:
    """A square of numbers with neither mark of a matrix may be as many edges as it has columns."""
    if not (hollow or symmetric):
        source.note(
            "this was read as a matrix; if its rows are edges, "
            "use --source COLUMN and --target COLUMN and --weight COLUMN"
        )


def _stand_beside(matrix: Matrix, table: Table) -> bool:
    firsts = (row.cells[0] for row in table.head if row.line >= matrix.rows[0].line)
    return all(name == cell for name, cell in zip(matrix.names or (), firsts, strict=False))


def _has_names_above_and_beside(rows: list[Row]) -> bool:
    """An empty corner over names and then numbers, in no more rows than there are columns."""
    top, last = (rows[0].cells, rows[-1].cells) if len(rows) > 1 else ([], [])
    if len(top) < 3 or top[0] or surely_names_ends(top) or len(last) < 3 or len(rows) > len(top):
        return False
    return bool(last[0]) and not is_numeric(last[0]) and is_numeric(last[1])
