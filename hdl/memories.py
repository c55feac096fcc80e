"""Memories in the shape of single block RAMs."""

# The widths of an 18-kbit block RAM, by the bits of its address.
_BLOCK_WIDTHS = {10: 18, 11: 9, 12: 4, 13: 2, 14: 1}


def block_width(depth: int) -> int:
    """The bits of a word that one block RAM holds; 0 if it takes any word, or cannot be so deep."""
    return _BLOCK_WIDTHS.get((depth - 1).bit_length(), 0)


def columns(depth: int, width: int) -> list[slice]:
    """A word's bits, in groups that each fill at most one block RAM at this depth.

    Given the whole word, Yosys may stack shallower blocks behind a multiplexer, which keeps their
    output registers from being used.
    """
    step = block_width(depth) or width
    return [slice(start, min(width, start + step)) for start in range(0, width, step)]
