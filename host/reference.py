"""The golden model, for a user's own bench."""

import operator
import reprlib
from collections.abc import Iterable

import numpy as np

from ..golden import forest
from ..hdl.arguments import described
from .errors import InputError


class _Answer(tuple[list[bool], list[int]]):
    def __repr__(self) -> str:
        return f"({', '.join(map(reprlib.repr, self))})"


def golden_forest(edges: Iterable[Iterable[int]]) -> tuple[list[bool], list[int]]:
    """For each (u, v, weight): whether it is in the forest, and its component's lowest vertex.

    The numbers are those that a core would get. Of equal weights, the earlier edge is the lighter.
    """
    if not isinstance(edges, Iterable):
        raise InputError(f"edges must be a list of (u, v, weight), not {described(edges)}")
    checked = [_edge(place, edge) for place, edge in enumerate(edges)]
    # The model takes 64-bit numbers, and a core's may be wider. Their order is all that counts.
    vertices = sorted({vertex for u, v, _ in checked for vertex in (u, v)})
    number = {vertex: place for place, vertex in enumerate(vertices)}
    ends = np.array([(number[u], number[v]) for u, v, _ in checked], np.int64).reshape(-1, 2)
    in_forest, labels = forest.solve(ends, [weight for _, _, weight in checked])
    return _Answer((in_forest.tolist(), [vertices[label] for label in labels]))


def _edge(place: int, edge: Iterable[int]) -> tuple[int, int, int]:
    try:
        u, v, weight = map(operator.index, edge)
        if min(u, v, weight) >= 0:
            return u, v, weight
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"edge {place} is {edge!r:.60}; a core takes (u, v, weight), as whole numbers from 0"
    )
