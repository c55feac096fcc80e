"""Where each PE lies in the vectors, and the wires between PEs as moves of whole vectors.

The mesh is cut into as many blocks as a vector has bits. A vector holds one PE of each block, at
the same place in each. So a PE's neighbour is the same bit of another vector, except across the
edge of a block, where it takes a shift and a mask.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...hdl.mesh.config import Config
from ...hdl.mesh.wires import FACE, NOTHING

Table = NDArray[np.int64]


class Lanes:
    def __init__(self, config: Config, vector_words: int) -> None:
        self._config = config
        self.words = min(vector_words, max(1, config.pes // 64))
        lane_bits = min(config.index_bits, (64 * self.words).bit_length() - 1)
        self.vectors = config.pes >> lane_bits
        axes, levels = range(config.dims), range(config.side_bits)
        low_first = [axis * config.side_bits + level for level in levels for axis in axes]
        split = config.index_bits - lane_bits
        self._vector = self._extract(sorted(low_first[:split]))
        self._lane = self._extract(sorted(low_first[split:]))

    def tables(self, wires: Sequence[Table]) -> bytes:
        """What `Pes::load` reads: the PEs of both faces, all coordinates, and each wire's moves."""
        config = self._config
        faces = np.r_[: config.lanes, config.pes - config.lanes : config.pes]
        coordinates = np.zeros((self.vectors, config.index_bits, 64 * self.words), bool)
        for bit in range(config.index_bits):
            coordinates[self._vector, bit, self._lane] = np.arange(config.pes) >> bit & 1
        parts = [np.column_stack([self._vector[faces], self._lane[faces]]), _packed(coordinates)]
        parts += [table for sources in wires for table in self._moves(sources)]
        return b"".join(part.astype(np.int64).tobytes() for part in parts)

    def _moves(self, sources: Table) -> tuple[Table, Table]:
        """Where each vector's moves start; and the moves, as `Move` in `pes.h`."""
        pes = np.flatnonzero(sources != NOTHING)
        is_face = sources[pes] == FACE
        heard = np.where(is_face, pes, sources[pes])  # the face has a bank of its own
        word_step = self._lane[heard] // 64 - self._lane[pes] // 64
        bit_step = self._lane[heard] % 64 - self._lane[pes] % 64
        columns = (
            self._vector[pes],
            is_face,
            self._vector[heard],
            word_step + self.words,
            bit_step + 64,
        )
        shape = self.vectors, 2, self.vectors, 2 * self.words, 128
        keys, move = np.unique(np.ravel_multi_index(columns, shape), return_inverse=True)
        masks = np.zeros((len(keys), 64 * self.words), bool)
        masks[move, self._lane[pes]] = True

        vector, is_face, source, word_step, bit_step = np.unravel_index(keys, shape)
        is_whole = masks.all(axis=1) & (bit_step == 64) & (word_step == self.words)
        left, right = np.maximum(0, 64 - bit_step), np.maximum(0, bit_step - 64)
        moves = is_whole, is_face, source, word_step - self.words, left, right
        starts = np.searchsorted(vector, np.arange(self.vectors + 1))
        return starts, np.column_stack([*moves, _packed(masks)])

    def _extract(self, bits: list[int]) -> Table:
        pes = np.arange(self._config.pes)
        return sum(((pes >> bit & 1) << place for place, bit in enumerate(bits)), 0 * pes)


def _packed(bits: NDArray[np.bool_]) -> Table:
    return np.packbits(bits, axis=-1, bitorder="little").view("<i8")
