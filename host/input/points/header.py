"""Which of a table's first rows name its columns, and where its points start."""

from itertools import pairwise, takewhile

from ..cells import is_count, is_missing, is_numeric, resembles_number
from ..columns import Column
from ..source import Source
from ..tables.header import IF_HEADER, columns_of
from ..tables.table import Row, Table, trimmed
from .roles import holds_numbers

_FIRST_YEAR = 1000


def find_header(source: Source, table: Table) -> tuple[list[str] | None, int]:
    """The columns' names if there are any, and the line from which rows are points."""
    rows, option = table.head, source.options.header
    if table.has_header:
        return _given_names(source, next(table.text_rows()).cells), 1
    if not rows or option == "none":
        return None, 0
    title = _title(rows) if table.is_file else []
    (line, cells), *below = rows[len(title) :]
    columns = columns_of(below, cells)
    if option == "names" or _is_header(columns):
        return _above_every_column(table, cells, below), line + 1
    if title:
        source.note("this was read as a title; if it is a point, use --header none", title[0].line)
    if table.is_file and _may_number_columns(columns):
        source.note(f"this was read as a point; {IF_HEADER}", line)
    is_remark = len(table.remark) == len(cells) and not any(map(is_numeric, table.remark))
    return table.remark if is_remark else None, line if title else 0


def _given_names(source: Source, names: list[str]) -> list[str]:
    if source.options.header == "none":
        raise source.error("--header none does not apply to columns that have names")
    if source.options.header is None and any(map(is_numeric, names)):
        doubt = f"the names of the columns look like a point: {', '.join(names)[:60]}"
        source.note(f"{doubt}; if they are names, use --header names")
    return names


def _title(rows: list[Row]) -> list[Row]:
    """Lone cells of text, above wider rows."""
    widest = max(sum(map(bool, row.cells)) for row in rows)

    def is_title(row: Row) -> bool:
        return widest > 1 and _is_word(row.cells[0]) and not any(row.cells[1:])

    return list(takewhile(is_title, rows))


def _is_header(columns: list[Column]) -> bool:
    """Of the first row, whose cells are taken as the names of the columns."""
    first, names = columns[0], [column.name or "" for column in columns]
    if first.is_named("id name") and all(map(is_count, filter(is_numeric, names))):
        return True  # perhaps beside years; beside fractions, `ID` is a point
    if not first.name and _count_up(names[1:], 0) and first.is_distinct:
        return first.counts_rows or not holds_numbers(first)  # pandas' corner, not a missing number
    if any(map(is_numeric, names)):
        return False
    return any(_is_word(column.name or "") and holds_numbers(column) for column in columns)


def _is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not (is_missing(cell) or resembles_number(cell))


def _may_number_columns(columns: list[Column]) -> bool:
    """As pandas' 0, 1, 2 do, or years, or any rising whole numbers above fractions."""
    numbered = [column for column in columns if is_count(column.name or "")]
    names = [column.name or "" for column in numbered]
    if len(names) < 2 or len(names) < sum(is_numeric(column.name or "") for column in columns):
        return False
    if _count_up(names, 0) or _count_up(names, max(_FIRST_YEAR, int(names[0]))):
        return True
    rise = all(int(left) < int(right) for left, right in pairwise(names))
    return rise and all(column.has_fractions for column in numbered)


def _count_up(cells: list[str], first: int) -> bool:
    return cells == [str(first + place) for place in range(len(cells))]


def _above_every_column(table: Table, names: list[str], below: list[Row]) -> list[str]:
    """R's write.table gives its row names no cell in the header."""
    is_short = {len(trimmed(row.cells)) for row in below} == {len(names) + 1}
    if is_short and (table.quotes_first_column or not holds_numbers(columns_of(below, [""])[0])):
        return ["", *names]
    return names
