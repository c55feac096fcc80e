"""An Excel workbook as a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from ... import limits
from ...errors import InputError
from ...graph import Graph
from ..cells import as_text
from ..source import Source
from .header import MAX_TITLE_ROWS
from .table import Row, Table

_JOINS = re.compile("&|CONCAT")  # in a formula that gives text
# Empty cells and rows, unless the next one has no address and so counts on from them.
_EMPTY = re.compile(rb"<(c|row) r=[^<>]*+(?:(?<=/)>|></\1>)(?!\s*<\1(?! r=))")
_NEAR = 100  # columns; a wider gap is closed up
_Filled = list[tuple[int, dict[int, str]]]  # each row's line, and its texts by column
_COMMA = re.compile(r"\d,\d")
# These stand for a formula with no value. The first passes for a number, but is refused as one.
_UNKNOWN, _UNKNOWN_TEXT = "nan", "(formula)"
_UNSAVED = "cell {} holds a formula with no saved value; open the file in a spreadsheet and save it"


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in content


def read_workbook(source: Source, content: bytes, read: Callable[[Source, Table], Graph]) -> Graph:
    """A formula with no saved value is refused, unless the graph does without its column."""
    source.unit = "row"
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and other parts that go unread
            filled, others, unsaved = _sheet(source, io.BytesIO(content))
    except (InputError, limits.NoRoom, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise source.error(f"the workbook is damaged: {error}") from None
    used = sorted({column for _, texts in filled for column in texts})
    columns = sorted(set(used).union(*(range(a, b) for a, b in pairwise(used) if b - a <= _NEAR)))
    rows = [Row(line, [texts.get(column, "") for column in columns]) for line, texts in filled]
    if not source.options.decimal and not any(_COMMA.search(c) for row in rows for c in row.cells):
        source.options = source.options._replace(decimal="point")  # as every number cell has it
    advice = f"for {', '.join(map(repr, others))}, use --sheet NAME"
    if others and source.options.sheet is None:
        source.note(f"only this sheet was read; {advice}")
    try:
        graph = read(source, Table(lambda: iter(rows)))
    except InputError as error:
        if unsaved and re.search(rf"(?i)\b{_UNKNOWN}\b|{re.escape(_UNKNOWN_TEXT)}", str(error)):
            raise unsaved from None
        raise InputError(f"{error}; {advice}" if others else str(error)) from None
    is_named = not {_UNKNOWN, _UNKNOWN_TEXT}.isdisjoint(graph.names)
    if unsaved and (is_named or graph.format not in ("edgelist", "points")):
        raise unsaved
    return graph


def _sheet(source: Source, file: io.BytesIO) -> tuple[_Filled, list[str], InputError | None]:
    """Its rows, the other sheets that hold anything, and the refusal of a formula."""
    from openpyxl import load_workbook, utils

    parts = zipfile.ZipFile(file)
    if sum(part.file_size for part in parts.infolist()) > limits.MAX_BYTES:
        raise source.error(f"the content is over the limit of {limits.MAX_BYTES // 2**20} MiB")
    book = load_workbook(file, read_only=True)
    shown = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    filled = [t for t in shown if any(_text(c["value"]) for _, r in _rows(book[t]) for c in r)]
    title = _chosen(source, [sheet.title for sheet in book.worksheets], shown, filled)
    source.name = ", ".join(filter(None, (source.name, f"sheet {title!r}")))
    # XlsxWriter saves 0 for every formula, and asks the spreadsheet to compute them.
    placeholders = (None, 0) if b'fullCalcOnLoad="1"' in parts.read("xl/workbook.xml") else (None,)

    rows, unsaved = [], None
    has_formulas = any(re.search(rb"[<:]f[ >/]", parts.read(name)) for name in parts.namelist())
    written = _rows(book[title]) if has_formulas else iter(())
    for line, cells in _rows(book[title], saved=True):
        texts = {cell["column"]: text for cell in cells if (text := _text(cell["value"]))}
        for cell, formula in zip(cells, next(written, (0, []))[1], strict=False):
            is_unsaved = cell["data_type"] == "n" and cell["value"] in placeholders
            if formula["data_type"] == "f" and is_unsaved:
                address = utils.get_column_letter(column := cell["column"]) + str(line)
                texts[column] = _UNKNOWN_TEXT if _JOINS.search(str(formula["value"])) else _UNKNOWN
                unsaved = unsaved or source.error(_UNSAVED.format(address))
        if texts:
            rows.append((line, texts))
            source.room.check_edges(len(rows) - MAX_TITLE_ROWS)
    return rows, [other for other in filled if other != title], unsaved


def _rows(sheet: Any, saved: bool = False) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """openpyxl's public readers make a cell for every gap, so this goes to its parser."""
    from openpyxl.worksheet._reader import WorkSheetParser

    xml = _EMPTY.sub(b"", _EMPTY.sub(b"", sheet._get_source().read()))  # cells, then their rows
    dates = sheet.parent.epoch, sheet.parent._date_formats, sheet.parent._timedelta_formats
    return WorkSheetParser(io.BytesIO(xml), sheet._shared_strings, saved, *dates).parse()


def _chosen(source: Source, titles: list[str], shown: list[str], filled: list[str]) -> str:
    """A number counts the sheets that are shown. A name also reaches a hidden one."""
    wanted = source.options.sheet
    if wanted is None:
        return [*filled, *shown, *titles][0]
    named = [title for title in titles if title.lower() == str(wanted).lower()]
    numbered = [title for place, title in enumerate(shown, 1) if str(place) == str(wanted)]
    found = named + numbered if isinstance(wanted, str) else numbered + named
    if not found:
        raise source.error(f"there is no sheet {wanted!r}; it has {', '.join(map(repr, shown))}")
    return found[0]


def _text(value: Any) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return as_text(int(value) if is_whole else value).strip()
