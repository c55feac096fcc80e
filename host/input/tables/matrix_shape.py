"""Which rows and columns of a table are an adjacency matrix, and which are its title or names."""

import re
from typing import NamedTuple

from ..cells import counts_up, is_count, is_missing, is_numeric, restored_names
from ..columns import Column
from ..source import Source
from .table import Row, trimmed

ABSENT = ("", "-")
_ZERO = re.compile(r"[+-]?(0+[.,]?0*|[.,]0+)([deDE][+-]?\d+)?")


class Matrix(NamedTuple):
    names: list[str] | None
    rows: list[Row]
    is_triangle: bool = False
    is_named_beside: bool = False


def is_entry(text: str) -> bool:
    return text in ABSENT or is_numeric(text)


def is_entry_or_missing(text: str) -> bool:
    return is_entry(text) or is_missing(text)


def is_zero(text: str) -> bool:
    return _ZERO.fullmatch(text) is not None


def is_empty(text: str) -> bool:
    """As a diagonal is."""
    return text in ABSENT or is_zero(text) or is_missing(text)


def as_matrix(source: Source, rows: list[Row]) -> Matrix | None:
    # Where a blank is no edge, a row of nothing but separators may be a vertex.
    filled = [row for row in rows if any(row.cells)]
    if 0 < len(filled) < len(rows) and not any(diagonal(rows)) and (whole := _square(None, rows)):
        return whole
    if not (rows := filled):
        return None
    if is_counted := len(rows) > 2 and [*filter(None, rows[0].cells)] == [str(len(rows) - 1)]:
        rows = rows[1:]
    while len(rows) > 2 and len(trimmed(rows[0].cells)) == 1 and not is_entry(rows[0].cells[0]):
        rows = rows[1:]  # a title
    if source.options.header == "none" or all(map(is_missing, diagonal(rows))):
        return _square(None, rows)
    top, body = trimmed(rows[0].cells), rows[1:]
    beside, above = [row.cells[0] for row in body], top[-len(body) :]
    is_numbered = top[:1] == [""] and len(top) == len(rows) and Column(0, "", beside).counts_rows
    above = above if is_numbered else restored_names(above, beside)
    if (
        body
        and sorted(above) == sorted(beside)
        and len(top) <= len(rows)
        and not (len(top) == len(rows) and (top[0] == "-" or is_numeric(top[0])))
        and not _mirrors_weights(source, rows)
        and (named := _named(body))
    ):
        order = [above.index(name) for name in beside]
        return named._replace(rows=[Row(n, [cells[at] for at in order]) for n, cells in named.rows])
    if body and is_numbered:
        return _square(top[1:], [Row(line, cells[1:]) for line, cells in body])  # R's row numbers
    if len(top) == len(body) and (counts_up(top, 0) or not any(map(is_entry, top))):
        return _square(top, body)  # pandas' numbers for the columns, or names
    is_phylip = is_counted and len(top) > len(rows)  # whose names may be numbers
    if is_phylip or not any(is_entry(row.cells[0]) for row in rows):
        return _named(rows)
    is_told = source.options.format and len(top) == len(body)
    return _square(None, rows) or (_square(top, body) if is_told else None)


def diagonal(rows: list[Row]) -> list[str]:
    return ["".join(cells[i : i + 1]) for i, (_, cells) in enumerate(rows)]


def _mirrors_weights(source: Source, rows: list[Row]) -> bool:
    """Under a blank diagonal, a symmetric matrix's first row and column match just as names do."""
    beside = [row.cells[0] for row in rows[1:]]
    if (
        source.options.header == "names"
        or any(diagonal(rows))
        or not all(map(is_entry, beside))
        or Column(0, "", beside).counts_rows
    ):
        return False
    if all(map(is_count, beside)) and len(set(beside)) == len(beside):
        cause = "the first row and column may be names or weights"
        flags = "--format matrix with --header names or --header none"
        raise source.error(f"{cause}; use {flags}", rows[0].line)
    return True


def _named(rows: list[Row]) -> Matrix | None:
    square = _square([row.cells[0] for row in rows], [Row(n, cells[1:]) for n, cells in rows])
    return square and square._replace(is_named_beside=True)


def _square(names: list[str] | None, rows: list[Row]) -> Matrix | None:
    size = len(rows)
    if any(len(cells) < size or any(cells[size:]) for _, cells in rows):
        return None
    return Matrix(names, [Row(line, cells[:size]) for line, cells in rows])
