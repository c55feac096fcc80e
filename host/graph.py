"""A graph as the host holds it."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal

from ..golden.sorting import Numbers

Weight = int | Decimal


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
