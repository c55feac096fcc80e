"""The stream array's method: Gaussian elimination that keeps the lightest edge at each vertex."""

from collections.abc import Iterable
from typing import NamedTuple


class Key(NamedTuple):
    weight: int
    position: int


class Held(NamedTuple):
    key: Key
    parent: int  # below the cell's own vertex


class Verdict(NamedTuple):
    vertex: int
    label: int
    key: Key | None  # of the forest edge that the vertex holds; a root holds none


def solve(edges: Iterable[tuple[int, int, int]]) -> list[Verdict]:
    """One verdict for each vertex, from the highest in use down to 0."""
    cells: dict[int, Held] = {}
    highest = 0
    for position, (u, v, weight) in enumerate(edges):
        insert(cells, u, v, Key(weight, position))
        highest = max(highest, u, v)
    return [query(cells, vertex) for vertex in range(highest, -1, -1)]


def insert(cells: dict[int, Held], u: int, v: int, key: Key) -> None:
    while u != v:  # equal ends: the key was the heaviest of a cycle
        high, low = max(u, v), min(u, v)
        if high not in cells:
            cells[high] = Held(key, low)
            return
        old = cells[high]
        cells[high] = min(old, Held(key, low))
        u, v, key = low, old.parent, max(old.key, key)


def query(cells: dict[int, Held], vertex: int) -> Verdict:
    """Empties the vertex's cell, and follows the parents to its component's lowest vertex."""
    held = cells.pop(vertex, None)
    label = held.parent if held else vertex
    while label in cells:
        label = cells[label].parent
    return Verdict(vertex, label, held.key if held else None)
