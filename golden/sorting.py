"""Sorting into the order of a space-filling curve."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


def rank_order(weights: Sequence[Any]) -> Numbers:
    """Input positions from the lightest edge to the heaviest; the earlier edge wins a tie."""
    return np.array(sorted(range(len(weights)), key=weights.__getitem__), np.int64)


def z_curve(side: int, dims: int) -> Numbers:
    """The points of a mesh in Z-order: it is 2^dims copies of the curve for half the side."""
    if side == 1:
        return np.zeros((1, dims), np.int64)
    half = z_curve(side // 2, dims)
    corners = [[corner >> axis & 1 for axis in range(dims)] for corner in range(2**dims)]
    return np.concatenate([half + np.array(corner) * (side // 2) for corner in corners])


def hilbert_curve(side: int) -> Numbers:
    """The points of a square in Hilbert order, from (0, 0) to (side - 1, 0)."""
    if side == 1:
        return np.zeros((1, 2), np.int64)
    half = side // 2
    curve = hilbert_curve(half)
    transposed = curve[:, ::-1]
    corner = np.array([side - 1, half - 1])
    return np.concatenate(
        [transposed, curve + np.array([0, half]), curve + half, corner - transposed]
    )


def row_major_places(curve: Numbers) -> Numbers:
    side = int(curve.max()) + 1
    return curve @ side ** np.arange(curve.shape[1])


def sort(records: Sequence[Any], curve: Numbers) -> list[Any]:
    """The records sorted along the curve, as read from the mesh in row-major order."""
    ordered = sorted(records)
    return [ordered[rank] for rank in np.argsort(row_major_places(curve))]
