"""Weights: exact numbers, and unsigned keys that keep their order."""

import decimal
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from ..errors import InputError
from ..graph import Weight

# Beyond any double, and small enough that exact sums stay cheap.
MAX_DIGITS = 80
MAX_EXPONENT = 400

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,9})?", re.ASCII)


def parse_weight(text: str) -> Weight:
    if text.isascii() and text.isdigit() and len(text) <= MAX_DIGITS:
        return int(text)
    if not _NUMBER.fullmatch(text):
        raise InputError(f"the weight {text[:40]!r} is not a finite number")
    return checked(Decimal(text))


def checked(weight: Decimal) -> Weight:
    """The weight without trailing zeros, if it is within the limits."""
    if not weight.is_finite():
        raise InputError(f"the weight {weight} is not a finite number")
    weight = weight.normalize(_EXACT)
    if len(weight.as_tuple().digits) > MAX_DIGITS or abs(weight.adjusted()) > MAX_EXPONENT:
        raise InputError(
            f"the weight {weight:.6g} is beyond the limit of {MAX_DIGITS} digits "
            f"and exponents of ±{MAX_EXPONENT}"
        )
    return int(weight) if weight == weight.to_integral_value(context=_EXACT) else weight


def negated(weight: Weight) -> Weight:
    return weight.copy_negate() if isinstance(weight, Decimal) else -weight


def total(weights: Iterable[Weight]) -> Decimal:
    with decimal.localcontext(_EXACT):
        return Decimal(text(sum(weights, Decimal(0))))


def text(weight: Weight) -> str:
    """The exact value, with no exponent and no trailing zeros after the point."""
    return f"{Decimal(weight).normalize(_EXACT):f}"


def keys(weights: Sequence[Weight], descending: bool = False) -> tuple[list[int], int]:
    """An unsigned key for each weight, and the bits that a key takes.

    The weights choose a number format together; each is then converted on its own, never ranked.
    """
    distinct = set(weights)
    candidates = (_fixed_point(distinct), _floating_point(distinct))
    bits, encode = min(((_bits(map(f, distinct)), f) for f in candidates), key=lambda pair: pair[0])
    bias = 1 << bits - 1 if any(weight < 0 for weight in distinct) else 0
    flip = (1 << bits) - 1 if descending else 0
    return [encode(weight) + bias ^ flip for weight in weights], bits


def _bits(codes: Iterable[int]) -> int:
    """The width of the codes as unsigned numbers, or in two's complement if any is negative."""
    codes = [0, *codes]
    low, high = min(codes), max(codes)
    return max(high, ~low).bit_length() + 1 if low < 0 else max(1, high.bit_length())


def _fixed_point(weights: set[Weight]) -> Callable[[Weight], int]:
    exponents = (w.as_tuple().exponent for w in weights if isinstance(w, Decimal))
    places = max([0, *(-int(exponent) for exponent in exponents)])
    return int if places == 0 else lambda weight: int(_EXACT.scaleb(weight, places))


def _floating_point(weights: set[Weight]) -> Callable[[Weight], int]:
    """A decimal exponent above a mantissa, for weights of very different sizes."""
    numbers = [_EXACT.normalize(weight) for weight in weights if weight]
    digits = max((len(number.as_tuple().digits) for number in numbers), default=1)
    lowest = min((number.adjusted() for number in numbers), default=0)

    def encode(weight: Weight) -> int:
        if not weight:
            return 0
        size = _EXACT.abs(weight)
        mantissa = int(_EXACT.scaleb(size, digits - 1 - size.adjusted()))
        code = (size.adjusted() - lowest) * 10**digits + mantissa
        return code if weight > 0 else -code

    return encode
