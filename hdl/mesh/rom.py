"""A ROM that can use a block RAM's output register."""

from collections.abc import Sequence

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import memory

from ..memories import block_width

# Given a wider memory, Yosys saves a block RAM by stacking shallower ones behind a multiplexer,
# which keeps their output registers from being used. It does the same if a memory is partly empty.
_BLOCKS_A_COLUMN = 8
# Each word of each column is a line of Verilog. A ROM that would take more stays one memory.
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
    depth, step = _column_shape(len(words), bits)
    read = []
    for number, start in enumerate(range(0, bits, step)):
        width = min(step, bits - start)
        column = [(word >> start) % (1 << width) for word in words]
        rom = memory.Memory(shape=width, depth=depth, init=column, attrs=attributes)
        m.submodules[f"{name}{number}_rom"] = rom
        port = rom.read_port()
        m.d.comb += port.addr.eq(address)
        read.append(port.data)
    return Cat(read)


def _column_shape(words: int, bits: int) -> tuple[int, int]:
    """The depth and the width of the memories that a ROM is made of."""
    depth, width = 1 << (words - 1).bit_length(), _BLOCKS_A_COLUMN * block_width(words)
    if not width or depth * -(-bits // width) > _MOST_LINES:
        return words, bits
    return depth, width


def registered(m: Module, name: str, word: Value) -> Signal:
    """A plain register, which can move into the block RAM before it."""
    later = Signal(len(word), name=name)
    m.d.sync += later.eq(word)
    return later
