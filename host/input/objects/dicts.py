"""The several things that a dict may be."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from ...graph import Graph
from ..columns import Column
from ..formats import node_link
from ..source import Source
from ..tables import frames, read_table
from ..tables.adjacency import without_mirrors
from ..tables.end_names import surely_names_ends
from .graphs import from_attributes


def from_mapping(source: Source, given: Mapping) -> Graph:
    """Node-link data; columns by name; {(u, v): weight}; {u: {v: weight}}; or {u: [v, w]}."""
    inner = given["elements"] if isinstance(given.get("elements"), Mapping) else given
    if isinstance(inner.get("nodes"), list) and inner.keys() & {"links", "edges"}:
        source.refuse_options(("format", "source", "target", "header"), "a node-link dict")
        return node_link.from_document(source, given)
    values = list(given.values())
    are_dicts = all(isinstance(value, Mapping) for value in values)
    are_lists = all(isinstance(v, Collection) and not isinstance(v, str | Mapping) for v in values)
    if given and are_dicts and _names_ends(given) and not _names_vertices(given):
        rows = dict.fromkeys(row for column in values for row in column)  # a frame's `to_dict()`
        columns = [[column.get(row) for row in rows] for column in values]
        return read_table(source, frames.from_columns(list(given), columns))
    if given and are_dicts and all(map(_names_ends, values)) and not _names_vertices(given):
        return read_table(source, frames.from_rows(source, values))  # and `to_dict("index")`
    if given and are_lists and _are_columns(source, given):
        return read_table(source, frames.from_columns(list(given), values))

    if are_lists:
        arcs = [(u, *_neighbour(v, given), 0) for u, listed in given.items() for v in listed]
    elif are_dicts and not _has_pair_keys(given):
        edges = ((u, v, w) for u, listed in given.items() for v, w in listed.items())
        arcs = [(u, v, weight, 0) for u, v, w in edges for weight in _parallel(w)]
    elif all(isinstance(key, tuple) and len(key) == 2 for key in given):
        pairs = without_mirrors((u, v, weight, 0) for (u, v), weight in given.items())
        return from_attributes(source, (), (_attributed(*arc[:3]) for arc in pairs))
    else:
        raise source.error("a dict is a graph as {u: {v: weight}}, {(u, v): weight} or {u: [v]}")
    return from_attributes(source, given, (_attributed(*arc[:3]) for arc in without_mirrors(arcs)))


def _names_ends(names: Iterable[Any]) -> bool:
    return surely_names_ends(list(map(str, names)))


def _names_vertices(given: Mapping) -> bool:
    """Whether a key is also a neighbour, as a column's name never is."""
    cells = (cell for listed in given.values() for cell in listed)
    return any(isinstance(cell, tuple | list) or cell in given for cell in cells)


def _are_columns(source: Source, given: Mapping) -> bool:
    """As opposed to lists of neighbours."""
    options, names = source.options, list(map(str, given))
    is_asked = options.format == "edgelist" or options.source or options.target
    if not is_asked and (options.format == "adjacency" or _names_vertices(given)):
        source.options = options._replace(format=None) if options.format == "adjacency" else options
        return False
    is_even = len({len(value) for value in given.values()}) == 1
    has_weight = len(names) > 2 and any(Column(0, name, []).is_named_measure for name in names)
    if is_asked or _names_ends(names) or (has_weight and is_even):
        if not is_even:
            raise source.error("the columns differ in length")
        return True
    if is_even and len(given) > 1 and all(isinstance(name, str) for name in given):
        source.note("the lists were read as neighbours; if they are columns, use --format edgelist")
    return False


def _parallel(weight: Any) -> Iterable[Any]:
    """A MultiGraph has a dict of attributes for each key."""
    edges = list(weight.values()) if isinstance(weight, Mapping) else []
    return edges if edges and all(isinstance(edge, Mapping) for edge in edges) else [weight]


def _neighbour(entry: Any, vertices: Mapping) -> tuple[Any, Any]:
    """`v`, or `(v, weight)`."""
    is_pair = isinstance(entry, tuple | list) and len(entry) == 2
    if not is_pair or (isinstance(entry[1], Hashable) and tuple(entry) in vertices):
        return entry, {}
    return entry[0], entry[1]


def _has_pair_keys(given: Mapping) -> bool:
    """The vertices of a grid are pairs too, but so are their neighbours."""
    inner = [name for attributes in given.values() for name in attributes]
    are_pairs = all(isinstance(key, tuple) and len(key) == 2 for key in given)
    return bool(inner) and are_pairs and all(isinstance(name, str) for name in inner)


def _attributed(u: Hashable, v: Hashable, weight: Any) -> tuple[Any, Any, Mapping]:
    return u, v, weight if isinstance(weight, Mapping) else {"weight": weight}
