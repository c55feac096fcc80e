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


def restored_names(above: list[str], beside: list[str]) -> list[str]:
    """R spells the columns `101` and `St Gall` as `X101` and `St.Gall`, but not the rows."""
    mangled = [re.sub(r"\W", ".", re.sub(r"^(?![^\W\d_]|\.\D)", "X", name)) for name in beside]
    # It also numbers the names that have become equal, and puts a dot after a reserved word.
    pairs = zip(above, mangled, strict=False)
    is_in_order = all(name in (top, re.sub(r"\.\d*$", "", top)) for top, name in pairs)
    original = dict(zip(above if is_in_order else mangled, beside, strict=False))
    is_renamed = len(original) == len(beside) and set(original) == set(above) != set(beside)
    return [original[name] for name in above] if is_renamed else above


def plain(name: str) -> str:
    """A column's name without its case, punctuation or unit."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.lower())
