"""A first row that may be a point or a header."""

import numpy as np

from ..cells import counts_up, is_count, is_missing, is_numeric, resembles_number
from ..columns import Column
from ..source import Source
from ..tables.header import IF_HEADER, Header, columns_of
from ..tables.table import Row, Table, trimmed

_HEADINGS = "sample gene country year time wavelength nm site species subject label"


def judge(source: Source, table: Table, rows: list[Row]) -> Header:
    (line, cells), below = rows[0], rows[1:]
    columns, remark = columns_of(below, cells), trimmed(table.remark)
    if _is_header(columns):
        return Header(cells, below)
    if table.is_file and _may_mark_a_scale(columns):
        source.note(f"this was read as a point; {IF_HEADER}", line)
    is_remark = len(remark) == len(cells) and not any(map(is_numeric, remark))
    return Header(remark if is_remark else None, rows)


def _is_header(columns: list[Column]) -> bool:
    first, names = columns[0], [column.name or "" for column in columns]
    if first.is_named("id name") and all(map(is_count, filter(is_numeric, names))):
        return True  # perhaps beside years; beside fractions, `ID` is a point
    if not first.name and first.is_distinct and any(map(is_numeric, names)):
        # pandas' corner, and not a missing number
        return not first.holds_numbers or (first.counts_rows and counts_up(names[1:], 0))
    are_words = (n and not (is_missing(n) or resembles_number(n)) for n in names)
    over_numbers = (word and c.holds_numbers for word, c in zip(are_words, columns, strict=True))
    return not any(map(is_numeric, names)) and any(over_numbers)


def _is_heading(column: Column) -> bool:
    """As `well` is above A1 and A2."""
    has_digits = [any(map(str.isdigit, text)) for text in (column.name or "", *column.cells)]
    return column.is_named(_HEADINGS) or (not has_digits[0] and all(has_digits[1:]))


def _may_mark_a_scale(columns: list[Column]) -> bool:
    """Years, times, wavelengths and pandas' 0, 1, 2 rise or fall, and are unlike the rows below."""
    first, columns = columns[0], [column for column in columns if is_numeric(column.name or "")]
    try:
        rows = zip(*([column.name or "", *column.cells] for column in columns), strict=False)
        top, *rest = np.array([[float(cell.replace(",", ".")) for cell in row] for row in rows])
    except ValueError:
        return False

    def is_ordered(row: np.ndarray) -> bool:
        return bool((np.diff(row) > 0).all() or (np.diff(row) < 0).all())

    def are_years(row: np.ndarray) -> bool:
        return bool(((row % 1 == 0) & (row >= 1700) & (row < 2200)).all())

    if len(top) < 2 or not rest or not is_ordered(top):
        return False
    are_round = len(top) > 4 and not (top % 0.25).any()
    is_regular = top[0] == 0 or np.allclose(np.diff(top, 2), 0) or are_round
    return bool(
        (top == np.arange(len(top))).all()
        or _is_heading(first)
        or (are_years(top) and not all(map(are_years, rest)))
        or (top[0] < top[1] and not (top % 1).any() and all(c.has_fractions for c in columns))
        or top.min() > 2 * np.abs(rest).max()
        or (len(top) > 2 and is_regular and 2 * sum(map(is_ordered, rest)) <= len(rest))
    )
