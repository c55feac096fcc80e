"""A ROM that can use a block RAM's output register."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from operator import or_

from amaranth import Cat, Const, Module, Value
from amaranth.lib import memory

from ..memories import block_width

# Yosys saves a block RAM wherever it can, by stacking shallower ones behind a multiplexer. That
# keeps their output registers from being used. It finds nothing to save in a memory that fills a
# whole number of blocks, up to this many.
_MOST_BLOCKS = 8
# Each word of each memory is a line of Verilog. A ROM that would take more stays in one piece.
_MOST_LINES = 2**16


def read_rom(
    m: Module,
    name: str,
    address: Value,
    words: Sequence[int],
    bits: int,
    attributes: dict[str, str],
) -> Value:
    """The word at `address`, a cycle later."""
    ever_set = reduce(or_, words)
    depth, columns = _columns(len(words), [bit for bit in range(bits) if ever_set >> bit & 1])
    read: list[Value] = [Const(0, 1)] * bits
    for number, column in enumerate(columns):
        contents = [sum((word >> bit & 1) << n for n, bit in enumerate(column)) for word in words]
        rom = memory.Memory(shape=len(column), depth=depth, init=contents, attrs=attributes)
        m.submodules[f"{name}{number}_rom"] = rom
        port = rom.read_port()
        m.d.comb += port.addr.eq(address)
        for bit, value in zip(column, Value.cast(port.data), strict=True):
            read[bit] = value
    return Cat(read)


def _columns(words: int, bits: list[int]) -> tuple[int, list[list[int]]]:
    """The depth of the memories that a ROM is made of, and the bits that each one holds."""
    depth, width = 1 << (words - 1).bit_length(), block_width(words)
    if not width or depth * len(bits) > _MOST_LINES * _MOST_BLOCKS * width:
        return words, [bits]
    whole = len(bits) - len(bits) % width
    cuts = sorted({*range(0, whole, _MOST_BLOCKS * width), whole, len(bits)})
    return depth, [bits[start:stop] for start, stop in pairwise(cuts)]
