"""What a run gives back."""

import html
from collections import Counter
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ...hdl.errors import ConfigError
from ...sim.engine import Activity, Cycles
from ..graph import Attributes, Weight
from ..input import weights
from ..words import count
from . import clustering
from .reporting import Report, report_from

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
    activity: Activity | None = None  # if it was asked for; summed over the batches
    fold: int = 1  # the PEs that shared a physical one
    _has_floats: bool = field(default=False, compare=False)  # among all the input's weights
    _attributes: Attributes | None = field(default=None, compare=False)  # with the forest's edges
    _reporter = None  # which `solve` sets; it is no field, so that `asdict` gives plain data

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
        try:
            return clustering.clusters(list(self.labels), self.forest, k, self.maximum)
        except ValueError as error:
            raise ConfigError(str(error)) from None

    def to_networkx(self) -> Any:
        """The forest on all vertices, with `weight` and `label` beside the input's attributes."""
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from((vertex, {"label": label}) for vertex, label in self.labels.items())
        if given := self._attributes:
            graph.graph.update(given.graph)
            graph.add_nodes_from(given.vertices.items())
            pairs = zip(self.forest, given.edges, strict=True)
            graph.add_edges_from((u, v, dict(data)) for (u, v, _), data in pairs)
        pairs = zip(self.forest, self._plain_weights(), strict=True)
        graph.add_weighted_edges_from((u, v, weight) for (u, v, _), weight in pairs)
        return graph

    def to_scipy(self) -> Any:
        """The forest as a CSR array with one entry an edge. Rows follow the order of `labels`."""
        from scipy.sparse import csr_array

        row = {vertex: place for place, vertex in enumerate(self.labels)}
        # SciPy keeps the type of the indices, and parts of it and of scikit-learn take no other.
        ends = np.array([(row[u], row[v]) for u, v, _ in self.forest], np.int32).reshape(-1, 2)
        values = self._plain_weights()
        are_ints = not self._has_floats and all(abs(value) < 2**63 for value in values)
        data = np.array(values, np.int64 if are_ints else float)
        return csr_array((data, (ends[:, 0], ends[:, 1])), (len(row), len(row)))

    def to_json(self) -> dict[str, Any]:
        name = _distinct_texts(self.labels)
        return {
            "vertices": self.vertices,
            "edges": self.edges,
            "components": self.components,
            "weight": weights.text(self.weight),
            "forest": [[name[u], name[v], weights.text(weight)] for u, v, weight in self.forest],
            "forest_indices": list(self.forest_indices),
            "labels": {name[vertex]: name[label] for vertex, label in self.labels.items()},
            "side": self.side,
            "dims": self.dims,
            "fold": self.fold,
            "banks": self.banks,
            "algorithm": self.algorithm,
            "method": self.method,
            "engine": self.engine,
            "board": self.board,
            "batches": self.batches,
            "cycles": self.cycles._asdict(),
            "phases": self.phases,
            "verified": True,  # a run that fails the check raises instead
        } | ({"activity": self.activity} if self.activity else {})

    def report(self) -> Report:
        """Replays the run, as a page that a notebook shows."""
        return report_from(self._reporter, self)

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

    def _plain_weights(self) -> list[int | float]:
        """All of one type, since a file format such as GraphML gives an attribute only one."""
        exact = [edge.weight for edge in self.forest]
        are_floats = self._has_floats or any(abs(weight) > 2**64 for weight in exact)
        return [float(Decimal(weight)) if are_floats else int(weight) for weight in exact]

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


def _distinct_texts(vertices: Collection[Hashable]) -> dict[Hashable, str]:
    """Vertices that print alike, such as 1 and "1", get their types, or places as well."""
    texts = {vertex: str(vertex) for vertex in vertices}
    uses = Counter(texts.values())
    for place, (vertex, text) in enumerate(texts.items()):
        if uses[text] > 1:
            text += f" ({type(vertex).__name__})"
            while text in uses:
                text += f" #{place}"
            texts[vertex], uses[text] = text, 1
    return texts
