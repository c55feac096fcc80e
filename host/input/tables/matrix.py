"""Tables with an entry for each pair of vertices: adjacency matrices, and distances."""

import math
from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain, islice

import numpy as np

from ...graph import Graph
from ..cells import is_missing, is_numeric
from ..columns import UNWEIGHTED
from ..numbers import read_weights
from ..source import Source
from ..squares import Square, read_square
from .end_names import surely_names_ends
from .matrix_shape import ABSENT, Matrix, as_matrix, diagonal, is_empty, is_entry_or_missing
from .table import Row, Table
from .triangles import as_triangle, is_no_edge_list, may_be_long, unfoldings

SAY_WHICH = "use --format edgelist, --format matrix or --format distances"
_MAX_OTHER_ROWS = 30  # a title, names, or blank ones


def read(source: Source, table: Table) -> Graph:
    matrix = _as_matrix(source, table)
    firsts = [row.cells[0] for row in matrix.rows] if matrix else []
    has_names_within = not any(map(is_entry_or_missing, firsts)) and not source.options.weight
    lacks_names = matrix and not matrix.names and _has_names_above_and_beside(table.head)
    if not matrix or has_names_within or lacks_names:
        raise source.error("the rows do not make a square or a triangle with matching names")
    numbers = range(len(matrix.rows))
    names = matrix.names or (list(map(str, numbers)) if table.is_file else numbers)
    if len(set(names)) < len(names):
        raise source.error("two vertices have the same name", table.head[0].line)
    if not table.is_file:
        source.options = source.options._replace(decimal=source.options.decimal or "point")
        is_float = (isinstance(c, float | np.floating) for _, row in table.rows() for c in row)
        source.has_floats = bool(table.float_places) or any(is_float)
    square = square_of(source, names, matrix.rows)
    return read_square(source, square._replace(is_triangle=matrix.is_triangle))


def square_of(source: Source, names: Sequence[Hashable], rows: list[Row]) -> Square:
    lines: dict[str, int] = {}
    for line, cells in rows:
        lines |= {text: line for text in dict.fromkeys(cells) if text not in lines}
    texts = [text for text in lines if not is_empty(text)]
    weights = list(texts)
    if source.options.weight != UNWEIGHTED:
        read_weights(source, weights, [lines[text] for text in texts])
    value: dict[str, object] = {text: math.nan if is_missing(text) else 0 for text in lines}
    value.update(zip(texts, weights, strict=True))
    shape, cells = (len(rows), len(rows)), [text for row in rows for text in row.cells]
    values = np.array([value[text] for text in cells], object).reshape(shape)
    gaps = np.array([text in ABSENT for text in cells], bool).reshape(shape)
    has_dashes = any("-" in cells[:i] + cells[i + 1 :] for i, (_, cells) in enumerate(rows))
    return Square(names, values, gaps, [row.line for row in rows], has_dashes)


def _as_matrix(source: Source, table: Table) -> Matrix | None:
    """Only a table about as wide as it is long is worth holding in memory."""
    most = max((len(row.cells) for row in table.head), default=0) + _MAX_OTHER_ROWS
    is_long = source.options.format or may_be_long(table.head)
    rows = list(islice(table.text_rows(), None if is_long else most + 1))
    if not is_long and len(rows) > most and any(rows[-1].cells):
        return None
    square, format = as_matrix(source, rows), source.options.format
    is_told = square and format == "matrix" and is_entry_or_missing(square.rows[0].cells[0])
    if is_told or (square and format is None and _has_a_diagonal(square)):
        return square
    ways = list(unfoldings(source, rows))
    triangles, squares = (map(partial(shape, source), ways) for shape in (as_triangle, as_matrix))
    hollow = (found for found in chain([square], squares) if found and _is_hollow(found))
    return next(filter(None, chain(triangles, hollow)), square)


def _is_hollow(matrix: Matrix) -> bool:
    return all(map(is_empty, diagonal(matrix.rows)))


def _has_a_diagonal(square: Matrix) -> bool:
    """Other entries there may rather be the slope of a triangle that lacks one."""
    is_constant = len({text for text in diagonal(square.rows) if not is_empty(text)}) < 2
    return _is_hollow(square) or (is_constant and not square.is_named_beside)


def recognises(source: Source, table: Table) -> bool:
    if source.options.header or are_columns_chosen(source):
        return False
    if _has_names_above_and_beside(table.head):
        return True
    matrix = _as_matrix(source, table)
    if matrix is None or len(matrix.rows) < 2 or surely_names_ends(matrix.names or ()):
        return False
    if matrix.is_triangle:
        return is_no_edge_list(source, table.head, matrix)
    cells = [row.cells for row in matrix.rows]
    entries = [text for row in cells for text in row]
    if 2 * sum(map(is_entry_or_missing, entries)) <= len(entries):
        return False
    if not all(map(is_entry_or_missing, cells[0][1:] + cells[-1][:1])):
        return False
    hollow = _is_hollow(matrix)
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    is_headed = table.head[0].line < matrix.rows[0].line and not is_numeric(table.head[0].cells[0])
    if matrix.is_named_beside and (is_headed or (len(cells) > 2 and hollow and symmetric)):
        return True
    if len(cells) > 3 or "-" in entries:
        if matrix.names is None:
            note_if_irregular(source, hollow, symmetric)
        return hollow or symmetric or matrix.names is None
    if len(cells) == 3 and hollow and symmetric:
        raise source.error(f"this reads both as three edges and as a 3×3 matrix; {SAY_WHICH}")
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
            "this was read as a matrix; if its rows are points, use --format points; if edges, "
            "use --source COLUMN and --target COLUMN and --weight COLUMN"
        )


def _has_names_above_and_beside(rows: list[Row]) -> bool:
    """An empty corner over names and then numbers, in no more rows than there are columns."""
    top, last = (rows[0].cells, rows[-1].cells) if len(rows) > 1 else ([], [])
    # pandas' `pivot` and `crosstab` fill the corner, but some of their columns name rows too.
    if len(top) > 3 and not is_entry_or_missing(top[0]) and all(map(is_entry_or_missing, last[1:])):
        shared = {row.cells[0] for row in rows[1:]} & {*top[1:]} - {""}
        if top[0] not in (row.cells[0] for row in rows[1:]) and len(shared) > 1:
            return True
    if len(top) < 3 or top[0] or surely_names_ends(top) or len(last) < 3 or len(rows) > len(top):
        return False
    return bool(last[0]) and not is_numeric(last[0]) and is_numeric(last[1])
