"""A first row that may be an edge or a header. Each case is decided one way, with a notice."""

from ..cells import counts_up, is_numeric
from ..columns import Column
from ..source import Source
from .end_names import named_ends, resembles_vertices, surely_names_ends
from .header import IF_HEADER, NUMBER_AS_NAME, Header, columns_of, has_numbers_as_names, recurs
from .table import Row, Table, trimmed

EDGE = "an edge"
IF_EDGE = "if it is an edge, use --header none"


def judge(source: Source, table: Table, rows: list[Row]) -> Header:
    line, cells, below = rows[0].line, trimmed(rows[0].cells), rows[1:]
    if not below or len(cells) < 2:
        return Header(None, rows)
    columns, numbers = columns_of(below, cells), cells[1:] if not cells[0] else cells
    is_pandas = table.is_file and (source.separator or source.unit == "row")
    if is_pandas and len(numbers) > 1 and counts_up(numbers, 0):
        if any(map(_is_unlike, columns)):
            source.note(f"this was read as pandas' numbers for the columns; {IF_EDGE}", line)
            return Header([str(int(cell) + 1) if cell else "" for cell in cells], below)
        if len(cells) > 2 or not recurs(cells, below):
            source.note(f"this was read as an edge; {IF_HEADER}", line)
    elif table.is_file and has_numbers_as_names(cells, below):
        last = columns[-1]
        if not all(cells[:2]):  # no edge lacks an end, so these are unnamed levels of an index
            return Header([cell or f"level_{n}" for n, cell in enumerate(cells)], below)
        is_unlike = _is_word_over_numbers(columns[0]) or (last.is_numeric and _is_unlike(last))
        if is_unlike and not recurs(cells[:2], (r for r in table.text_rows() if r.line > line)):
            source.note(f"this was read as a header; {IF_EDGE}", line)
            return Header(cells, below)
        are_years = last.name != "0" and all(map(NUMBER_AS_NAME.fullmatch, last.cells))
        return Header(None, rows, is_sure=are_years)
    elif any(map(is_numeric, cells)) or any(set(cells) & set(row.cells) - {""} for row in below):
        if len(below) > 2 and any(map(_is_word_over_numbers, columns[:2])):
            source.note(f"this was read as an edge, though unlike the rest; {IF_HEADER}", line)
    elif table.is_file and all(is_numeric(row.cells[0]) for row in below):
        source.note(f"this was read as a title; {IF_EDGE}", line)
        return Header(None, below)
    elif not named_ends(cells):
        return Header(None, rows, is_sure=False)
    elif table.is_file and not resembles_vertices(cells, below):
        source.note(f"this was read as a header; {IF_EDGE}", line)
        return Header(cells, below)
    else:
        source.note(f"this was read as an edge; {IF_HEADER}", line)
    return Header(None, rows, is_sure=not surely_names_ends(cells))


def _is_word_over_numbers(column: Column) -> bool:
    return not is_numeric(column.name or "") and set(map(is_numeric, column.cells)) == {True}


def _is_unlike(column: Column) -> bool:
    """Whether its name is of another kind than its cells, or lacks their decimal point."""
    has_points = bool(column.cells) and all("." in cell for cell in column.cells)
    return has_points or set(map(is_numeric, column.cells)) == {not is_numeric(column.name or "")}
