"""What a run gives back."""

from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from . import weights
from .graph import Weight


class Edge(NamedTuple):
    u: Hashable
    v: Hashable
    weight: Weight


class Cycles(NamedTuple):
    load: int
    compute: int
    unload: int


@dataclass(frozen=True)
class Result:
    """A forest and labels that the mesh found and the golden model confirmed."""

    forest: list[Edge]  # in input order
    labels: dict[Hashable, Hashable]  # each vertex to one vertex of its component
    edges: int
    side: int
    dims: int
    algorithm: str
    method: str  # what `auto` chose; otherwise the algorithm
    engine: str
    cycles: Cycles
    phases: dict[str, int]

    @property
    def vertices(self) -> int:
        return len(self.labels)

    @property
    def components(self) -> int:
        return len(set(self.labels.values()))

    @property
    def weight(self) -> Decimal:
        return weights.total(edge.weight for edge in self.forest)

    def to_json(self) -> dict[str, Any]:
        return {
            "vertices": self.vertices,
            "edges": self.edges,
            "components": self.components,
            "weight": weights.text(self.weight),
            "forest": [[str(u), str(v), weights.text(weight)] for u, v, weight in self.forest],
            "labels": {str(vertex): str(label) for vertex, label in self.labels.items()},
            "side": self.side,
            "dims": self.dims,
            "algorithm": self.algorithm,
            "method": self.method,
            "engine": self.engine,
            "cycles": self.cycles._asdict(),
            "phases": self.phases,
            "verified": True,  # a run that fails the check raises instead
        }
