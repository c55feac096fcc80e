"""Ways to number the PEs of a mesh.

A PE's *coordinates* are one number: its row-major position, with axis 0 in the low bits. Every
order here is linear over GF(2), so each bit of a PE's index is a parity of its coordinate bits,
which the PE can test in one instruction.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .config import Config

# Bit 0 of a parity mask selects a constant 1, and bit i + 1 selects coordinate bit i.
INVERTED = 1


class IndexBit(NamedTuple):
    """One bit of a PE's index: PEs that differ only in it lie `distance` apart along `axis`."""

    axis: int
    distance: int
    coordinate: int  # parity mask of the coordinate bit
    flip: int = 0  # parity mask of where the order runs against the axis

    @property
    def parity(self) -> int:
        return self.coordinate ^ self.flip


# The bits of an index, least significant first. With k bits it cuts the mesh into aligned blocks
# of 2^k PEs, and a routine given the region runs in all of them at once.
Region = tuple[IndexBit, ...]


def z_order(config: Config) -> Region:
    """The space-filling order of the algorithm: every prefix is a block as square as can be."""
    levels, axes = range(config.side_bits), range(config.dims)
    return tuple(_index_bit(config, axis, level) for level in levels for axis in axes)


def row_major(config: Config) -> Region:
    """The order in which records enter and leave."""
    levels, axes = range(config.side_bits), range(config.dims)
    return tuple(_index_bit(config, axis, level) for axis in axes for level in levels)


def patch_order(config: Config) -> Region:
    """Through the PEs that share a physical one: row after row, each from its high end."""
    (x_bits, y_bits) = (length.bit_length() - 1 for length in config.patch)
    row = (_index_bit(config, 0, level, INVERTED) for level in range(x_bits))
    return (*row, *(_index_bit(config, 1, level) for level in range(y_bits)))


def ring_order(config: Config, side: int) -> Region:
    """A closed walk between neighbouring physical PEs, through each block of `side`.

    It snakes out through one half of the block and back through the other.
    """
    if side == 1:
        return ()
    patch, levels = patch_order(config), range(side.bit_length() - 1)
    within = {bit.coordinate for bit in patch}
    by_axis = ([_index_bit(config, axis, level) for level in levels] for axis in range(config.dims))
    outer = ([bit for bit in bits if bit.coordinate not in within] for bits in by_axis)
    if not (axes := [bits for bits in outer if bits]):
        return patch
    (*rows, half), *others = axes
    order: Region = (half,)
    for bits in reversed(others):
        order = (*(bit._replace(flip=order[0].parity) for bit in bits), *order)
    away_from_middle = order[0].parity ^ half.parity ^ INVERTED
    return (*patch, *(bit._replace(flip=away_from_middle) for bit in rows), *order)


def is_ring_side(config: Config, side: int) -> bool:
    """A ring runs through whole patches, unless each PE is its own."""
    return side == 1 or side >= max(config.patch)


def backwards(region: Region) -> Region:
    return tuple(bit._replace(flip=bit.flip ^ INVERTED) for bit in region)


def mirrored(region: Region) -> Region:
    """The same blocks, with the bits of each PE's index in reverse."""
    return region[::-1]


def indices(config: Config, region: Region) -> NDArray[np.int64]:
    """Each PE's index within its block, by coordinates."""
    selectable = np.arange(config.pes) << 1 | INVERTED
    index = np.zeros(config.pes, np.int64)
    for place, bit in enumerate(region):
        index |= (np.bitwise_count(selectable & bit.parity) & 1).astype(np.int64) << place
    return index


def ring_predecessors(config: Config, side: int) -> NDArray[np.int64]:
    """The coordinates of the PE before each PE on its ring."""
    order = ring_order(config, side)
    within_block = sum(bit.coordinate for bit in order) >> 1
    block = np.arange(config.pes) & ~within_block
    rings = np.lexsort((indices(config, order), block)).reshape(-1, side**config.dims)
    predecessors = np.empty(config.pes, np.int64)
    predecessors[rings] = np.roll(rings, 1, axis=1)
    return predecessors


def position(config: Config, coordinates: int) -> tuple[int, ...]:
    """The place of a PE along each axis."""
    return tuple(coordinates // config.side**axis % config.side for axis in range(config.dims))


def _index_bit(config: Config, axis: int, level: int, flip: int = 0) -> IndexBit:
    return IndexBit(axis, 1 << level, 2 << (axis * config.side_bits + level), flip)
