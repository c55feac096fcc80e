"""Titles and headers, above edges and points alike. docs/input.md lists the rules."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import dropwhile
from typing import NamedTuple

from ..cells import as_text, is_count, is_missing, is_numeric, plain, resembles_number
from ..columns import UNWEIGHTED, Column
from ..source import Source
from .end_names import named_ends, resembles_vertices, surely_names_ends
from .table import Row, Table, trimmed

MAX_TITLE_ROWS = 20
NUMBER_AS_NAME = re.compile(r"(0|(1[89]|20)\d\d)(\.0)?")  # pandas' 0, or a year
IF_HEADER = "if it is a header, use --header names"


class Header(NamedTuple):
    names: list[str] | None
    body: list[Row]  # the sampled rows below it
    is_sure: bool = True  # that the body's first row is no header


# Decides a first row that no rule here makes a header.
Judge = Callable[[Source, Table, list[Row]], Header]


def find_header(source: Source, table: Table, rows: list[Row], item: str, judge: Judge) -> Header:
    """`item` is what a row holds: "an edge" or "a point"."""
    option = source.options.header
    if not rows or (option == "none" and not table.has_header):
        return Header(None, rows)
    if table.has_header:
        is_sure = table.is_file and has_numbers_as_names(rows[0].cells, rows[1:])
        if option != "names" and not is_sure and _looks_like_data(rows[0].cells, rows[1:]):
            doubt = f"the names of the columns look like {item}: {', '.join(rows[0].cells)[:60]}"
            source.note(f"{doubt}; if they are names, use --header names")
        return Header(trimmed(rows[0].cells), rows[1:])

    is_wide = table.is_file and any(sum(map(bool, row.cells)) > 1 for row in rows)
    untitled = list(dropwhile(_is_lone_word, rows)) if is_wide else rows
    if option == "names":
        return Header(trimmed(untitled[0].cells), untitled[1:])
    title = f"this was read as a title; if it is {item}, use --header none"
    for is_header in (partial(_has_asked_names, source), _has_usual_names, _has_words_over_numbers):
        for place in range(min(len(rows), MAX_TITLE_ROWS if table.is_file else 1)):
            cells, below = trimmed(rows[place].cells), rows[place + 1 :]
            if is_header(cells, below, table) and not _follows_data(rows, place):
                if any(len(trimmed(row.cells)) > 1 for row in rows[:place]):
                    source.note(title, rows[0].line)
                return Header(cells, below)
    remark = trimmed(table.remark)
    asked = {"weight", *_asked_names(source, len(remark))}
    names_a_column = named_ends(remark) or asked & set(map(plain, remark))
    if len(remark) == len(trimmed(rows[0].cells)) and names_a_column:
        return Header(remark, rows)
    header = judge(source, table, untitled)
    if len(untitled) < len(rows) and not header.names:
        source.note(title, rows[0].line)
    return header


def columns_under(source: Source, table: Table, header: Header, is_text: bool) -> list[Column]:
    """R's write.table gives row names no cell in the header. `is_text` says if they may be bare."""
    widths = [len(trimmed(row.cells)) for row in header.body]
    if header.names is None:
        return columns_of(header.body, [None] * max(widths))
    shifted = columns_of(header.body, ["", *header.names])
    if table.is_file and max(widths) == len(shifted) and shifted[0].is_distinct:
        if table.quotes_first_column or (is_text and not shifted[0].is_numeric):
            return shifted
        if shifted[0].counts_rows and min(widths) == len(shifted):
            doubt = "the header is one name short, so the first column was read as row names"
            source.note(f"{doubt}; if it is not, name every column")
            return shifted
    return columns_of(header.body, header.names)


def columns_of(rows: list[Row], names: list[str] | list[None]) -> list[Column]:
    def column(place: int, name: str | None) -> Column:
        filled = [row for row in rows if any(row.cells[place : place + 1])]
        first_line = filled[0].line if filled else None
        return Column(place, name, [row.cells[place] for row in filled], first_line)

    return [column(place, name) for place, name in enumerate(names)]


def note_totals(source: Source, name: object, line: int, item: str) -> None:
    """`name` is the first cell of the last row."""
    if plain(as_text(name)) in ("total", "grandtotal", "sum", "mean", "average"):
        source.note(f"this was read as {item}; if it sums up the others, remove it", line)


def recurs(names: list[str], below: Iterable[Row]) -> bool:
    return any(cell and cell in names for row in below for cell in row.cells[:2])


def has_numbers_as_names(cells: list[str], below: list[Row]) -> bool:
    """As in `sender,friend,0`, where neither word is a vertex of the rows below."""
    numbers = list(filter(is_numeric, cells))
    has_words = not any(map(is_numeric, cells[:2])) and not recurs(cells[:2], below)
    return has_words and bool(numbers) and all(map(NUMBER_AS_NAME.fullmatch, numbers))


def _is_lone_word(row: Row) -> bool:
    first = row.cells[0]
    is_word = any(map(str.isalpha, first)) and not (is_missing(first) or resembles_number(first))
    return is_word and not any(row.cells[1:])


def _has_asked_names(source: Source, cells: list[str], below: list[Row], table: Table) -> bool:
    asked = _asked_names(source, max(len(row.cells) for row in table.head))
    if NUMBER_AS_NAME.fullmatch(str(source.options.weight)) and has_numbers_as_names(cells, below):
        asked.add(str(source.options.weight))
    return bool(asked) and asked <= set(map(plain, cells))


def _asked_names(source: Source, width: int) -> set[str]:
    """A number beyond the last column, such as a year, is a name too."""
    options = source.options
    asked = map(str, filter(None, (options.source, options.target, options.weight)))
    names = [name for name in asked if not name.isdigit() and name != UNWEIGHTED]
    names += [n for n in map(str, options.column_list) if not is_count(n) or int(n) > width]
    return set(map(plain, names))


def _has_usual_names(cells: list[str], below: list[Row], table: Table) -> bool:
    names_ends = surely_names_ends(cells) or not {"level_0", "level_1"}.isdisjoint(cells)
    if names_ends and has_numbers_as_names(cells, below):
        return True
    if any(map(is_numeric, cells[:3])) or (not table.is_file and recurs(cells[:2], below)):
        return False
    if surely_names_ends(cells):
        return True
    if table.is_file and {"node1", "node2"} <= set(map(plain, cells)):
        return not resembles_vertices(cells, below)
    widths = {len(row.cells) for row in below}
    if table.quotes_first_column and widths == {len(cells) + 1}:
        return len(cells) > 1  # R's write.table
    leads_with_id = len(cells) > 2 and Column(0, cells[0], []).is_named_id and all(cells[1:])
    return leads_with_id and max(widths, default=0) >= len(cells)


def _has_words_over_numbers(cells: list[str], below: list[Row], table: Table) -> bool:
    if len(cells) < 2 or not below or any(map(is_numeric, cells)):
        return False
    shift = len(below[0].cells) - len(cells)
    if len(cells) < len(trimmed(below[0].cells)) - table.quotes_first_column or shift < 0:
        return False
    columns = columns_of(below, [None] * len(below[0].cells))[shift * table.quotes_first_column :]
    pairs = zip(cells, columns, strict=False)
    over_numbers = any(word and not is_missing(word) and c.is_numeric for word, c in pairs)
    names_weight = any(Column(0, cell, []).is_named_weight for cell in cells[2:])
    return over_numbers and (names_weight or not recurs(cells[:2], below))


def _follows_data(rows: list[Row], place: int) -> bool:
    """A title may hold numbers, but it is not a row of the header's width."""
    header = trimmed(rows[place].cells)
    above = (trimmed(row.cells) for row in rows[:place])
    alike = [cells for cells in above if len(cells) == len(header)]
    return any(is_numeric(cells[0]) for cells in alike) if named_ends(header) else bool(alike)


def _looks_like_data(names: list[str], below: list[Row]) -> bool:
    """As when a file with no header was read into a frame."""
    numbers = (name for place, name in enumerate(names) if name not in ("0", str(place)))
    return not named_ends(names) and (any(map(is_numeric, numbers)) or recurs(names[:2], below))
