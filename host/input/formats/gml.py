"""GML. NetworkX's reader refuses repeated edges and labels, which real files have."""

import html
import re
from decimal import Decimal
from typing import NamedTuple

from ...graph import Graph
from ..builder import Builder
from ..source import Source
from .attributes import finish, unique_names

_TOKEN = re.compile(r'#.*|"[^"]*"|[\[\]\n]|[^\s\[\]]+')
_EDGE = re.compile(r"edge\s*\[")
_NUMBER = re.compile(r"[+-]?([0-9]{1,40}(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")


class _Block(NamedTuple):
    name: str
    line: int
    values: dict[str, str]
    blocks: list["_Block"]


def read(source: Source) -> Graph:
    source.room.check_edges(sum(1 for _ in _EDGE.finditer(source.text)))
    document, texts = _parse(source)
    graphs = [block for block in document.blocks if block.name == "graph"]
    if len(graphs) != 1:
        raise source.error(f"expected one GML graph, but found {len(graphs)}")
    nodes: dict[str, str] = {}
    for name, line, values, _ in graphs[0].blocks:
        if name == "node":
            if (node := _take(values, "id")) is None or node in nodes:
                raise source.error("a node needs an id of its own", line)
            nodes[node] = _take(values, "label") or _take(values, "name") or node
    names = unique_names(nodes, source)
    edges = []
    for name, line, values, _ in graphs[0].blocks:
        if name == "edge":
            u, v = _take(values, "source"), _take(values, "target")
            if u not in names or v not in names:
                raise source.error("an edge needs a source and a target among the nodes", line)
            edges.append((names[u], names[v], values, line))
    return finish(Builder(source, names.values()), edges, texts)


def _take(values: dict[str, str], key: str) -> str | None:
    """`ID` stands in for a missing `id`, but beside one it is an attribute like any other."""
    spellings = [key] if key in values else [other for other in values if other.lower() == key]
    return values.pop(spellings[0]) if spellings else None


def _value(key: str, token: str) -> str:
    """An id without quotes is a number, so 1, 01, +1 and 1.0 are one node."""
    if key in ("id", "source", "target") and _NUMBER.fullmatch(token):
        number = Decimal(token)
        return str(int(number)) if number == int(number) else f"{number:f}".rstrip("0")
    return html.unescape(token.strip('"'))


def _parse(source: Source) -> tuple[_Block, set[str]]:
    """The outermost block, and the attributes of edges that are only ever in quotes."""
    stack, key, line = [_Block("", 1, {}, [])], None, 1
    quoted, bare = set(), set()
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        line += token.count("\n")
        if token[0] in "#\n":
            continue
        if token == "]" and key is None and len(stack) > 1:
            stack.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            raise source.error(f"{token[:40]!r} is out of place", line)
        else:
            if token == "[":
                stack.append(_Block(key.lower(), line, {}, []))
                stack[-2].blocks.append(stack[-1])
            else:
                stack[-1].values[key] = _value(key.lower(), token)
                if stack[-1].name == "edge":
                    (quoted if token[0] == '"' else bare).add(key)
            key = None
    if key is not None or len(stack) > 1:
        raise source.error("the file ends inside a list", line)
    return stack[0], quoted - bare
