"""What a cell's text looks like."""

import re
from typing import Any

_NUMERIC = re.compile(r"[+-]?([.,]?\d[\d.,]*([ed][+-]?\d+)?|nan|inf(inity)?)", re.IGNORECASE)
_NUMBER_WITH_UNIT = re.compile(r"[^\w\s]? ?-?\d[\d.,]* ?\D{0,7}")
_THOUSANDS_GAP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
# How R, pandas, spreadsheets and databases write a missing value.
_MISSING = frozenset(["na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"])


def as_text(cell: Any) -> str:
    """A Python value as a file would spell it."""
    return "" if cell is None else str(int(cell)) if isinstance(cell, bool) else str(cell)


def plain_number(text: str) -> str:
    """Without a typeset minus sign, or the gaps that set off thousands."""
    return _THOUSANDS_GAP.sub("", text).replace("−", "-")


def is_numeric(text: str) -> bool:
    return _NUMERIC.fullmatch(plain_number(text)) is not None


def resembles_number(text: str) -> bool:
    """As `5 km` and `$5` do."""
    return _NUMBER_WITH_UNIT.fullmatch(text) is not None


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 20


def counts_up(cells: list[str], first: int) -> bool:
    return cells == [str(first + place) for place in range(len(cells))]


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def is_name(cell: Any) -> bool:
    """Anything hashable, but for a blank, None, NaN or pandas' NA."""
    try:
        hash(cell)
        return cell is not None and bool(cell == cell and cell != "")
    except TypeError:
        return False


def plain(name: str) -> str:
    """A column's name without its case, punctuation or unit."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.lower())
