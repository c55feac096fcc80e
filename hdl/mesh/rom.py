"""A ROM that can use a block RAM's output register."""

from collections.abc import Sequence

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import memory

from ..memories import columns

# Deeper columns would be two bits wide, which makes the Verilog very long. A longer ROM is one
# memory, and loses its block RAMs' output registers.
_MOST_WORDS_IN_COLUMNS = 4096


def read_rom(
    m: Module,
    name: str,
    address: Value,
    words: Sequence[int],
    bits: int,
    attributes: dict[str, str],
) -> Value:
    """The word at `address`, a cycle later."""
    parts = columns(len(words), bits) if len(words) <= _MOST_WORDS_IN_COLUMNS else [slice(0, bits)]
    read = []
    for number, part in enumerate(parts):
        width = part.stop - part.start
        column = [(word >> part.start) % (1 << width) for word in words]
        rom = memory.Memory(shape=width, depth=len(words), init=column, attrs=attributes)
        m.submodules[f"{name}{number}_rom"] = rom
        port = rom.read_port()
        m.d.comb += port.addr.eq(address)
        read.append(port.data)
    return Cat(read)


def registered(m: Module, name: str, word: Value) -> Signal:
    """A plain register, which can move into the block RAM before it."""
    later = Signal(len(word), name=name)
    m.d.sync += later.eq(word)
    return later
