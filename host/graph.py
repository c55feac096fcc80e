"""A graph as the host holds it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from ..golden.sorting import Numbers

Weight = int | Decimal


class Attributes(NamedTuple):
    """What a NetworkX graph says of itself, of each vertex, and of each edge in order."""

    graph: Mapping[Any, Any]
    vertices: Mapping[Hashable, Mapping[Any, Any]]
    edges: Sequence[Mapping[Any, Any]]


@dataclass
class Graph:
    """Vertices are numbered in order of appearance, and edges stay in the order given."""

    names: list[Hashable]
    ends: Numbers
    weights: list[Weight]
    # How the input was read.
    format: str | None = None
    end_columns: tuple[str, str] | None = None
    weight_column: str | None = None
    notes: list[str] = field(default_factory=list)
    # What a result gives back.
    has_floats: bool = False  # whether the weights came as floats, even if all are whole
    attributes: Attributes | None = None
