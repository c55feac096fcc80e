"""Which cells each bank holds."""

import math

_MOST_WIRED = 64
# A bank of more cells than this spans several block RAMs, so it is sized to fill them.
_ONE_BLOCK = 512


def wired_cells(cells: int, banks: int) -> int:
    """The lowest cells lie on nearly every path, so they stay wired: about two for each bank."""
    return min(max(4, 1 << (2 * banks - 1).bit_length()), _MOST_WIRED, cells // 2)


def bank_ranges(cells: int, banks: int) -> tuple[range, ...]:
    """Highest first. Ranges that shrink by a constant ratio carry equal loads."""
    wired, top, ranges = wired_cells(cells, banks), cells, []
    for left in range(banks, 0, -1):
        ratio = (top / wired) ** (1 / left)
        size = round(top - top / ratio)
        if size > _ONE_BLOCK and ratio > 1.7:
            size = top - (top >> round(math.log2(ratio)))
        elif size > _ONE_BLOCK:
            size = 1 << int(math.log2(size) + 0.25)
        most = top - wired - (left - 1)
        ranges.append(range(top - (most if left == 1 else min(max(1, size), most)), top))
        top = ranges[-1].start
    return tuple(ranges)
