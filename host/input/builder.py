"""What every reader shares: it collects vertices and edges, within the limits, into a graph."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from ...golden.sorting import Numbers
from .. import limits
from ..graph import Graph
from .cells import as_text, is_count
from .columns import UNWEIGHTED, Column, choose_weight, find_column
from .numbering import Numbering
from .numbers import is_blank, read_weights
from .source import Source

# The ends of an edge, its attributes by name, and its line.
AttributedEdge = tuple[Hashable, Hashable, Mapping[str, Any], int]
_CHECK_EVERY = 2**17  # edges
_MANY = 500  # names


class Builder:
    """Weights stay as given until the end, since only all of them show what a comma means."""

    def __init__(self, source: Source, vertices: Iterable[Hashable] = ()) -> None:
        self.source = source
        self.numbers = Numbering(zip(dict.fromkeys(vertices), count()))
        self._ends, self._lines = array("q"), array("q")
        self._weights: list[Any] = []
        self._next_check = min(_CHECK_EVERY, source.room.edges + 1)

    def __len__(self) -> int:
        return len(self._lines)

    def count(self, text: str, what: str, line: int) -> int:
        """A declared number of `what`: vertices, edges, or anything else that a file counts."""
        if not is_count(text):
            raise self.source.error(
                f"the number of {what} is {text[:40]!r}, not a whole number", line
            )
        limit = limits.MAX_VERTICES if what == "vertices" else limits.MAX_EDGES
        if int(text) > limit:
            raise self.source.error(f"{int(text):,} {what} are over the limit of {limit:,}", line)
        if what == "edges":
            self.source.room.check_edges(int(text))
        return int(text)

    def expect(self, declared: int, found: int, what: str, line: int, hint: str = "") -> None:
        if declared != found:
            raise self.source.error(f"{declared} {what} declared, {found} found{hint}", line)

    def vertex(self, text: str, vertices: int, line: int, first: int = 1) -> str:
        """The name of a vertex that is given by its number."""
        if not is_count(text) or not first <= int(text) < first + vertices:
            last = first + vertices - 1
            raise self.source.error(f"vertex {text[:40]!r} is not from {first} to {last}", line)
        return str(int(text))

    def add_vertex(self, name: Hashable) -> None:
        self.numbers.setdefault(name, len(self.numbers))

    def add(self, u: Hashable, v: Hashable, weight: Any, line: int) -> None:
        """The weight is text or a Python number. A blank one is 1."""
        self.add_all((u, v), (weight,), (line,))

    def add_all(self, ends: Iterable[Any], weights: Iterable[Any], lines: Iterable[int]) -> None:
        """Many edges at once, with two ends for each in turn."""
        if self.source.text and isinstance(ends, list) and len(ends) > _MANY:
            self._ends.frombytes(self.numbers.of_texts(ends).tobytes())
        else:
            self._ends.extend(map(self.numbers.__getitem__, ends))
        self._weights.extend(weights)
        self._lines.extend(lines)
        if len(self._lines) >= self._next_check:
            self.source.room.check_edges(len(self))
            self.source.room.check_forest(self._all_ends())
            self._next_check = min(2 * len(self), self.source.room.edges + 1)

    def add_with_attributes(self, edges: Sequence[AttributedEdge]) -> str | None:
        """Add edges that have named attributes; gives the name of the weight."""
        columns = attribute_columns(edges)
        if self.source.options.weight is None:
            column = choose_weight(self.source, columns)
        else:
            column = find_column(self.source, "weight", columns) if edges else None
        weight = column.name if column else None
        for u, v, attributes, line in edges:
            self.add(u, v, attributes.get(weight, "") if weight else "", line)
        return weight

    def line_of(self, name: Hashable) -> int | None:
        """The line of a vertex's first edge."""
        number = self.numbers[name]
        return self._lines[self._ends.index(number) // 2] if number in self._ends else None

    def rename(self, names: Mapping[Any, Hashable]) -> None:
        """Vertices that get one name become one vertex."""
        if names:
            old, self.numbers = self.numbers, Numbering()
            new = np.array([self.numbers[names.get(name, name)] for name in old])
            self._ends = array("q", new[self._all_ends()].astype(np.int64).tobytes())

    def finish(self, declared: Iterable[object] = (), column: str | None = None) -> Graph:
        """`declared` are further vertices. `column` names the weights, if there was a choice."""
        wanted = self.source.options.weight
        if wanted not in (None, UNWEIGHTED) and column is None and len(self):
            raise self.source.error(f"there is no weight column {wanted!r}; leave out --weight")
        for name in declared:
            self.add_vertex(str(name))
        graph = Graph(list(self.numbers), self._all_ends(), [], notes=self.source.notes)
        if column is None and (wanted == UNWEIGHTED or all(map(is_blank, self._weights))):
            graph.weights = [1] * len(self)
        else:
            are_floats = (issubclass(k, float | np.floating) for k in set(map(type, self._weights)))
            graph.has_floats = self.source.has_floats or any(are_floats)
            blanks = read_weights(self.source, self._weights, self._lines)
            graph.weights, graph.weight_column = self._weights, column or "the file's own"
            if blanks and column:
                doubt = f"a missing weight was read as 1 ({len(blanks):,} of {len(self):,} edges)"
                self.source.note(doubt, blanks[0])
        return graph

    def _all_ends(self) -> Numbers:
        return np.array(self._ends, np.int64).reshape(-1, 2)


def attribute_columns(edges: Sequence[AttributedEdge]) -> list[Column]:
    cells: dict[str, list[str]] = {}
    for _, _, attributes, _ in edges:
        for name, value in attributes.items():
            sample = cells.setdefault(name, [])
            if len(sample) < limits.SAMPLE and not is_blank(value):
                sample.append(as_text(value))
    return [Column(place, *named) for place, named in enumerate(cells.items())]
