"""TSPLIB's distance functions. Each rounds to a whole number in its own way."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

_PI, _EARTH_RADIUS = 3.141592, 6378.388  # as TSPLIB has them; its known optima depend on that


def _nearest(lengths: np.ndarray) -> np.ndarray:
    return np.floor(lengths + 0.5)


def _radians(angle: float) -> float:
    """38.24 is 38 degrees and 24 minutes."""
    degrees = int(angle)
    return _PI * (degrees + 5 * (angle - degrees) / 3) / 180


def _geographical(p: Sequence[float], q: Sequence[float]) -> int:
    north, east, other_north, other_east = map(_radians, (*p, *q))
    across = math.cos(east - other_east)
    gap, span = math.cos(north - other_north), math.cos(north + other_north)
    cosine = 0.5 * ((1 + across) * gap - (1 - across) * span)
    return int(_EARTH_RADIUS * math.acos(max(-1, min(1, cosine))) + 1)


# The number of coordinates, the metric for SciPy's `pdist`, and the rounding.
DISTANCES: dict[str, tuple[int, Any, Callable[[np.ndarray], np.ndarray]]] = {
    **{f"EUC_{axes}D": (axes, "euclidean", _nearest) for axes in (2, 3)},
    **{f"MAN_{axes}D": (axes, "cityblock", _nearest) for axes in (2, 3)},
    **{f"MAX_{axes}D": (axes, "chebyshev", _nearest) for axes in (2, 3)},
    "CEIL_2D": (2, "euclidean", np.ceil),
    "ATT": (2, "sqeuclidean", lambda squares: np.ceil(np.sqrt(squares / 10))),
    "GEO": (2, _geographical, np.floor),
}
