"""Node-link JSON, as NetworkX, D3, Vega, vis.js and Cytoscape write it."""

import json
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...graph import Graph
from ..builder import AttributedEdge, Builder
from ..source import Source
from ..tables.end_names import are_usual_end_names, named_ends
from .attributes import finish, note_undeclared

_SHAPE = (
    'this is not node-link JSON, which is {"nodes": [{"id": "a"}, ...], '
    '"links": [{"source": "a", "target": "b"}, ...]}'
)
_ID_KEYS = ("id", "key", "name", "label")
_NESTED = ("attributes", "data", "metadata", "properties")  # where some writers put a weight


def read(source: Source) -> Graph:
    # Parsed, a large file would take ten times its size in memory.
    source.room.check_edges(min(map(source.text.count, ('"source":', '"target":'))))
    try:
        document = json.loads(source.text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise source.error(f"not well-formed JSON: {error.msg}", error.lineno) from None
    except (ValueError, ArithmeticError, RecursionError):
        raise source.error("the JSON has too large a number, or is nested too deeply") from None
    graph = from_document(source, document)
    # Names from a file are text, unless that would merge 1 and "1". JSON allows half a character.
    names = [str(name).encode(errors="backslashreplace").decode() for name in graph.names]
    if len(set(names)) == len(names):
        graph.names = list(names)
    else:
        source.note('ids such as 1 and "1" were read as two vertices')
    return graph


def from_document(source: Source, document: Any) -> Graph:
    """Of parsed JSON, or a dict like it. Ids stay the Python values that they are."""
    nodes, links = _lists(source, document)
    keys = _end_keys(links[0]) if links else ()
    if not all(isinstance(link, Mapping) and keys and link.keys() >= {*keys} for link in links):
        raise source.error(_SHAPE)
    source.room.check_edges(len(links))
    source.unit = "edge"
    ends = [_name(source, link[end]) for link in links for end in keys]
    names = [_name(source, node, place) for place, node in enumerate(nodes)]
    if _are_places(source, nodes, names, ends):
        if len(set(names)) < len(names):
            source.note("names repeat, so vertices go by their places among the nodes")
            names = list(range(len(names)))
        ends = [names[end] for end in ends]
    elif len(set(names)) < len(names):
        source.note("nodes with the same id were read as one vertex")

    builder, texts = Builder(source, names), set()
    spellings = {str(name): name for name in names}  # "1" is 1, unless both are nodes
    ends = [end if end in builder.numbers else spellings.setdefault(str(end), end) for end in ends]
    edges: list[AttributedEdge] = []
    for place, link in enumerate(links):
        data = _attributes(link, keys)
        texts.update(key for key, value in data.items() if isinstance(value, str | bool))
        edges.append((ends[2 * place], ends[2 * place + 1], data, place + 1))
    if nodes:
        note_undeclared(builder, edges)
    graph = finish(builder, edges, texts)
    graph.format = "json"
    return graph


def _lists(source: Source, document: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(document, Mapping):
        document = document.get("elements") or document
    if isinstance(document, list):  # of edges, among which Cytoscape may put nodes
        items = list(map(_unwrapped, document))
        pairs = zip(items, document, strict=True)
        nodes = [item for item, whole in pairs if item is not whole and not _end_keys(item)]
        return nodes, [item for item in items if not nodes or _end_keys(item)]
    if isinstance(document, Mapping):
        if document.get("links") and document.get("edges"):
            raise source.error('there are both "links" and "edges"; remove one')
        nodes = document.get("nodes", [])
        links = document.get("links") or document.get("edges", document.get("links"))
        if isinstance(nodes, list) and isinstance(links, list):
            return list(map(_unwrapped, nodes)), list(map(_unwrapped, links))
    raise source.error(_SHAPE)


def _unwrapped(item: Any) -> Any:
    """Cytoscape keeps the id or the ends under `data`."""
    inner = item.get("data") if isinstance(item, Mapping) else None
    is_wrapped = isinstance(inner, Mapping) and inner.keys() & {"id", "source"}
    return inner if is_wrapped and not (item.keys() & _ID_KEYS or _end_keys(item)) else item


def _end_keys(link: Any) -> list[str]:
    keys = [key for key in link if isinstance(key, str)] if isinstance(link, Mapping) else []
    if {"source", "target"} <= {*keys}:
        return ["source", "target"]
    ends = [keys[place] for place in named_ends(keys) or ()]
    return ends if ends and are_usual_end_names(*ends) else []


def _name(source: Source, node: Any, place: int | None = None) -> Any:
    """D3 puts whole nodes at a link's ends, and NetworkX writes a tuple as a list."""
    if isinstance(node, Mapping):
        node = next((node[key] for key in _ID_KEYS if key in node), node.get("index", place))
    if isinstance(node, list):
        node = tuple(part if isinstance(part, Hashable) else str(part) for part in node)
    if node is None or not isinstance(node, Hashable):
        raise source.error("a node, or an end of a link, has no id")
    return node


def _are_places(source: Source, nodes: list[Any], names: list[Any], ends: list[Any]) -> bool:
    """Whether the links count into the list of nodes, and do not give ids."""
    if not all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        return False
    if not any(not isinstance(node, Mapping) or "id" in node or "key" in node for node in nodes):
        return True
    if set(ends) <= set(names) or set(map(str, ends)) <= set(map(str, names)):
        return False
    if any(str(name).isdigit() for name in names):
        source.note("the links do not match the ids, so they were read as places from 0")
    return True


def _attributes(link: Mapping[Any, Any], ends: Sequence[str]) -> dict[str, Any]:
    data = {str(key): value for key, value in link.items() if key not in ends}
    for key in _NESTED:
        if isinstance(data.get(key), Mapping):
            data = {str(name): value for name, value in data.pop(key).items()} | data
    return data
