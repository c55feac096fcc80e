"""Graph objects, whose edges have attributes: NetworkX's and igraph's."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ...errors import InputError
from ...graph import Graph
from ..builder import AttributedEdge, Builder, attribute_columns
from ..columns import UNWEIGHTED, choose_weight
from ..source import Source
from ..tables import frames


def edge_view(given: Any) -> Any:
    """`G.edges` alone hides the weights, and a MultiGraph's gives keys where they would stand."""
    if type(given).__name__.endswith("EdgeView"):
        return given
    if getattr(given, "_data", None) is False and hasattr(given, "_viewer"):
        return lambda data: given._viewer(given._nbunch, data=data)
    return None


def note_multigraph_keys(source: Source, rows: list[Any]) -> None:
    seen: Counter[str] = Counter()
    for row in rows:
        is_triple = type(row) is tuple and len(row) == 3 and type(row[2]) is int
        if not is_triple or row[2] != seen[repr(row[:2])]:
            return
        seen[repr(row[:2])] += 1
    if len(rows) > 1 and source.options.weight is None:
        source.note(
            "column 3 was read as the weight, but it counts parallel edges as a MultiGraph's keys "
            "do; if so, pass the graph itself"
        )


def from_igraph(source: Source, given: Any) -> Graph:
    names = given.vs["name"] if "name" in given.vs.attributes() else range(given.vcount())
    if len(set(names)) < len(names):
        source.note("names repeat, so vertices go by their numbers")
        names = range(given.vcount())
    edges = ((names[edge.source], names[edge.target], edge.attributes()) for edge in given.es)
    return from_attributes(source, names, edges)


def from_attributes(
    source: Source, vertices: Iterable[Hashable], given: Iterable[tuple[Any, Any, Mapping]]
) -> Graph:
    """A graph object has `weight` by convention, so any other choice gets a notice."""
    source.refuse_options(("format", "source", "target", "header"), "a graph object")
    source.unit, builder, wanted = "edge", Builder(source, vertices), source.options.weight
    edges: list[AttributedEdge] = [
        (u, v, {str(name): value for name, value in attributes.items()}, place)
        for place, (u, v, attributes) in enumerate(frames.listed(source, given), 1)
    ]
    columns = attribute_columns(edges)
    if not any(column.name == "weight" for column in columns) and wanted in (None, "weight"):
        try:
            weight = None if wanted else choose_weight(Source(""), columns)
        except InputError as choice:
            source.note(f"every weight is 1, since {choice}")
            weight = None
        if weight:
            source.note(f"the weight is the attribute {weight.name!r}; if not, use --weight none")
        source.options = source.options._replace(weight=weight.name if weight else UNWEIGHTED)
    return builder.finish(column=builder.add_with_attributes(edges))
