"""An Excel workbook as a table."""

import io
import re
import warnings
import zipfile
from typing import Any

from ... import limits
from ...errors import InputError
from ..cells import as_text
from ..source import Source
from .table import Row, Table, trimmed

_COMMA = re.compile(r"\d,\d")
_MAX_OTHER_ROWS = 30  # a title and a header


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in content


def read_sheet(source: Source, content: bytes) -> Table:
    """The first sheet that holds anything. A formula gives the value that was saved with it."""
    source.unit = "row"
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and other parts that go unread
            rows = _first_rows(source, io.BytesIO(content))
    except (InputError, limits.NoRoom, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise source.error(f"the workbook is damaged: {error}") from None
    margin = min((cells.index(next(filter(None, cells))) for _, cells in rows), default=0)
    width = max((len(cells) for _, cells in rows), default=0)
    rows = [Row(line, cells[margin:] + [""] * (width - len(cells))) for line, cells in rows]
    if not source.options.decimal and not any(_COMMA.search(c) for row in rows for c in row.cells):
        source.options = source.options._replace(decimal="point")  # as every number cell has it
    return Table(lambda: iter(rows))


def _first_rows(source: Source, file: io.BytesIO) -> list[Row]:
    import openpyxl

    if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > limits.MAX_BYTES:
        raise source.error(f"the content is over the limit of {limits.MAX_BYTES // 2**20} MiB")
    sheets, rows = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets, []
    for sheet in sheets:
        sheet.reset_dimensions()  # some writers state them wrongly
    filled = [sheet for sheet in sheets if any(any(map(_text, row)) for row in sheet.values)]
    if len(filled) > 1:
        source.note(f"only the sheet {filled[0].title!r} was read, of {len(filled)}")
    for line, values in enumerate(filled[0].values if filled else (), 1):
        if cells := trimmed([_text(value) for value in values]):
            rows.append(Row(line, cells))
            source.room.check_edges(len(rows) - _MAX_OTHER_ROWS)
    return rows


def _text(value: Any) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return as_text(int(value) if is_whole else value).strip()
