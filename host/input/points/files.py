"""A file of points as a table."""

import re
from functools import partial
from typing import Any

from ..decoding import decode, read_bytes
from ..source import Source
from ..tables.sheets import is_workbook, read_sheet
from ..tables.table import Table
from ..tables.text import find_separator, split_text

_NUMBER = r"[+-]?\d+(,\d+)?([eE][+-]?\d+)?"
_SPACED_NUMBERS = re.compile(rf"\s*([^\s,]+\s+)?{_NUMBER}(\s+{_NUMBER})+\s*")
_SHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")


def read_table(source: Source, given: Any) -> Table:
    content = read_bytes(source, given)
    if is_workbook(content):
        return read_sheet(source, content)
    source.text = decode(source, content)
    for line, text in source.lines():
        if found := _SHEET_ERROR.match(text):  # or its point would be skipped as a comment
            raise source.error(f"column 1 holds the spreadsheet error {found[0]}", line)
    return split_text(source, partial(_separator, source.options.decimal))


def _separator(decimal: str | None, sample: list[str]) -> str | None:
    """Unlike an edge, a point may have a decimal comma in its first cells, as in `1,5 2,5`."""
    separator = find_separator(sample)
    if separator != "," or any('"' in text for text in sample):
        return separator
    is_spaced = all(map(_SPACED_NUMBERS.fullmatch, sample[1:] or sample))
    return None if is_spaced or decimal == "comma" else separator
