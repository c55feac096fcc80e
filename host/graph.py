"""A graph as the host holds it, and the error for input that is not one."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal

Weight = int | Decimal


class InputError(ValueError):
    """Input that cannot be used. The message names the cause, and the file and line if any."""


@dataclass
class Graph:
    """Vertices are numbered in order of appearance, and edges stay in the order given."""

    numbers: dict[Hashable, int] = field(default_factory=dict)
    ends: list[tuple[int, int]] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)
    # How a file was read.
    format: str | None = None
    weight_column: str | None = None
    notes: list[str] = field(default_factory=list)

    def add_vertex(self, name: Hashable) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def add_edge(self, u: Hashable, v: Hashable, weight: Weight = 1) -> None:
        self.ends.append((self.add_vertex(u), self.add_vertex(v)))
        self.weights.append(weight)
