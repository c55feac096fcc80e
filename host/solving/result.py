"""What a run gives back."""

import html
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ...sim.engine import Cycles
from ..graph import Weight
from ..input import weights
from ..words import count
from . import clustering

_EDGES_SHOWN = 5


class Edge(NamedTuple):
    u: Hashable
    v: Hashable
    weight: Weight


@dataclass(frozen=True, repr=False)
class Result:
    """A forest and labels that a core found and the golden model confirmed."""

    forest: list[Edge]  # in input order
    labels: dict[Hashable, Hashable]  # each vertex to one vertex of its component
    edges: int
    side: int
    dims: int
    algorithm: str
    method: str  # what `auto` chose; otherwise the algorithm
    engine: str
    batches: int
    cycles: Cycles  # summed over the batches
    phases: dict[str, int]
    forest_indices: list[int]  # of the forest's edges among the input's, from 0
    maximum: bool = False  # whether it is the maximum forest
    board: str | None = None  # for that engine: its name, or "simulated"
    banks: int = 0  # of the stream core, if it had any

    @property
    def vertices(self) -> int:
        return len(self.labels)

    @property
    def components(self) -> int:
        return len(set(self.labels.values()))

    @property
    def weight(self) -> Decimal:
        return weights.total(edge.weight for edge in self.forest)

    def linkage(self) -> np.ndarray:
        """SciPy's matrix of single linkage. Its first clusters are the vertices of `labels`."""
        if self.maximum:
            raise ValueError("a linkage needs the minimum forest, but this is the maximum one")
        return clustering.linkage(list(self.labels), self.forest)

    def clusters(self, k: int) -> np.ndarray:
        """For each vertex of `labels`, which of `k` clusters it is in, from 0."""
        return clustering.clusters(list(self.labels), self.forest, k, self.maximum)

    def to_networkx(self) -> Any:
        """The forest on all vertices, with `weight` on edges and `label` on nodes."""
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from((vertex, {"label": label}) for vertex, label in self.labels.items())
        graph.add_weighted_edges_from((u, v, _plain(weight)) for u, v, weight in self.forest)
        return graph

    def to_scipy(self) -> Any:
        """The forest as a CSR array with one entry an edge. Rows follow the order of `labels`."""
        from scipy.sparse import csr_array

        row = {vertex: place for place, vertex in enumerate(self.labels)}
        places = [row[edge.u] for edge in self.forest], [row[edge.v] for edge in self.forest]
        values = [_plain(edge.weight) for edge in self.forest]
        kind = "int64" if all(isinstance(v, int) and abs(v) < 2**63 for v in values) else float
        return csr_array((values, places), (len(row), len(row)), kind)

    def to_json(self) -> dict[str, Any]:
        return {
            "vertices": self.vertices,
            "edges": self.edges,
            "components": self.components,
            "weight": weights.text(self.weight),
            "forest": [[str(u), str(v), weights.text(weight)] for u, v, weight in self.forest],
            "forest_indices": list(self.forest_indices),
            "labels": {str(vertex): str(label) for vertex, label in self.labels.items()},
            "side": self.side,
            "dims": self.dims,
            "banks": self.banks,
            "algorithm": self.algorithm,
            "method": self.method,
            "engine": self.engine,
            "board": self.board,
            "batches": self.batches,
            "cycles": self.cycles._asdict(),
            "phases": self.phases,
            "verified": True,  # a run that fails the check raises instead
        }

    def __repr__(self) -> str:
        return f"<Result: {self._headline()}>"

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        rows = [_html_row("th", "index", "u", "v", "weight")]
        for index, (u, v, weight) in zip(
            self.forest_indices[:_EDGES_SHOWN], self.forest, strict=False
        ):
            rows.append(_html_row("td", index, u, v, weights.text(weight)))
        caption = f"{len(rows) - 1} of {count(len(self.forest), 'forest edge')}"
        table = f"<table><caption>{caption}</caption>{''.join(rows)}</table>"
        return f"<p><b>Result:</b> {self._headline()}</p>{table}"

    def _headline(self) -> str:
        return (
            f"weight {shortened(weights.text(self.weight))}, "
            f"{count(self.vertices, 'vertex')}, {count(self.edges, 'edge')}, "
            f"{count(self.components, 'component')}"
        )


def shortened(value: object, width: int = 60) -> str:
    """For summaries: a name or a weight may be of any length."""
    text = str(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def _html_row(tag: str, *cells: object) -> str:
    row = "".join(f"<{tag}>{html.escape(shortened(cell))}</{tag}>" for cell in cells)
    return f"<tr>{row}</tr>"


def _plain(weight: Weight) -> int | float:
    return float(weight) if isinstance(weight, Decimal) or abs(weight) > 2**64 else weight
