"""From a weight as people spell it, or as Python holds it, to its exact value."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Weight
from .cells import is_numeric, plain_number
from .source import Source
from .weights import checked, parse_weight

# A number in which this mark could set off thousands.
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?")
    for mark, other in (",.", ".,")
}
_PLAIN_NUMBERS = re.compile(r"(?:-?+[0-9]{1,30}+(?:\.[0-9]{1,40}+)?+(?:e-[0-9]{2})?+ )*+")
_CHUNK = 1024


def read_weights(source: Source, weights: list[Any], lines: Sequence[int]) -> list[int]:
    """In place, so that texts and numbers are never both in memory. Gives the blank ones' lines."""
    thousands, blanks = "." if _has_decimal_commas(source, weights, lines) else ",", []
    for start in range(0, len(weights), _CHUNK):
        chunk = weights[start : start + _CHUNK]
        if thousands == "," and _are_plain_numbers(chunk):
            value = int if "".join(chunk).isdigit() else _plain_value
            weights[start : start + _CHUNK] = map(value, chunk)
            continue
        for place, weight in enumerate(chunk, start):
            if is_blank(weight):
                blanks.append(lines[place])
            try:
                weights[place] = 1 if is_blank(weight) else _value(weight, thousands)
            except InputError as error:
                raise source.error(error, lines[place]) from None
    return blanks


def is_blank(weight: Any) -> bool:
    return weight is None or (isinstance(weight, str) and not weight)


def _are_plain_numbers(chunk: list[Any]) -> bool:
    """Most files hold nothing else, and one test for many is much the fastest."""
    if set(map(type, chunk)) != {str}:
        return False
    text = " ".join(chunk) + " "
    return text.count(" ") == len(chunk) and bool(_PLAIN_NUMBERS.fullmatch(text))


def _plain_value(text: str) -> Weight:
    if "e" in text:
        return parse_weight(text)
    if "." not in text:
        return int(text)
    text = text.rstrip("0")
    return int(text[:-1]) if text[-1] == "." else Decimal(text)


def _value(weight: Any, thousands: str) -> Weight:
    if not isinstance(weight, str):
        return _exact(weight)
    if not is_numeric(weight):
        return parse_weight(weight)  # which refuses it
    text = plain_number(weight)
    if thousands in text and not _GROUPED[thousands].fullmatch(text):
        raise InputError(f"the weight {weight[:40]!r} has another decimal mark than the rest")
    text = text.replace(thousands, "").replace(",", ".")
    return parse_weight(re.sub("[dD]", "e", text))  # Fortran's exponent


def _exact(weight: Any) -> Weight:
    """A float stands for its shortest decimal, which keeps the order of floats."""
    if type(weight) is int and abs(weight) <= 2**64:
        return weight
    if isinstance(weight, Integral | np.bool_):
        return checked(Decimal(int(weight)))
    if isinstance(weight, float | np.floating):
        # Whole floats stay exact as far as 64-bit integers reach, to keep their order among them.
        whole = float(weight).is_integer() and abs(float(weight)) <= 2**64
        return int(weight) if whole else checked(Decimal(str(weight)))
    if isinstance(weight, Decimal):
        return checked(weight)
    raise InputError(f"a weight is an int, a float or a Decimal, not {type(weight).__name__}")


def _has_decimal_commas(source: Source, weights: Sequence[Any], lines: Sequence[int]) -> bool:
    if source.options.decimal:
        return source.options.decimal == "comma"

    texts = "".join([weight for weight in weights if isinstance(weight, str)])

    def with_mark(mark: str) -> Iterator[int]:
        for place, weight in enumerate(weights if mark in texts else ()):
            if isinstance(weight, str) and mark in weight and is_numeric(weight):
                yield place

    def is_surely_decimal(mark: str) -> bool:
        marked = (plain_number(weights[place]) for place in with_mark(mark))
        return any(not _GROUPED[mark].fullmatch(text) for text in marked)

    comma, point = next(with_mark(","), None), next(with_mark("."), None)
    if comma is not None and is_surely_decimal(","):
        return True
    if is_surely_decimal(".") or any(weights[place].count(",") > 1 for place in with_mark(",")):
        return False
    if comma is not None:
        cause = f"the comma in {weights[comma]!r} may mark decimals or thousands"
        raise source.error(f"{cause}; use --decimal comma or --decimal point", lines[comma])
    # 1.200 beside 950, or between semicolons, is how much of Europe writes 1200.
    if point is not None and (source.separator == ";" or any(map(_is_whole, weights))):
        doubt = f"the point in {weights[point]!r} was read as a decimal mark"
        source.note(f"{doubt}; if it marks thousands, use --decimal comma", lines[point])
    return False


def _is_whole(weight: Any) -> bool:
    return isinstance(weight, str) and weight.isdigit()
