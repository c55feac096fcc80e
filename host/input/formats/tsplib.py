"""TSPLIB: a complete graph, with weights that are listed or computed from coordinates."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, combinations

from ...graph import Graph
from ..builder import Builder
from ..source import Source
from .distances import DISTANCES

Rows = Iterator[tuple[int, list[str]]]
_KEYWORD = re.compile(r"\s*([A-Za-z_]+)[\s:]*(.*)")
_COORDINATE = re.compile(r"[+-]?(\d{1,30}(\.\d*)?|\.\d+)([eE][+-]?0?\d\d?)?", re.ASCII)
# The columns that row i of n lists. A triangle by columns is the other triangle by rows.
_LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda i, n: range(i + 1, n)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda i, n: range(i)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda i, n: range(i, n)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda i, n: range(i + 1)),
}


def read(source: Source) -> Graph:
    builder, facts = Builder(source), {}
    for line, text in source.content("#"):
        if keyword := _KEYWORD.match(text):
            key, value = keyword[1].upper(), keyword[2].strip().upper()
            facts[key] = value
            if key == "DIMENSION":
                size = builder.count(value, "vertices", line)
                source.room.check_edges(size * (size - 1) // 2)
    if "EDGE_DATA_SECTION" in facts:
        raise source.error("TSPLIB's EDGE_DATA_SECTION is not read; save it as an edge list")
    if "DIMENSION" not in facts:
        raise source.error("expected TSPLIB's `DIMENSION: N`")
    size, kind = int(facts["DIMENSION"]), facts.get("EDGE_WEIGHT_TYPE", "")
    if kind in DISTANCES:
        _add_distances(builder, size, kind)
        return builder.finish()
    if kind != "EXPLICIT":
        known = ", ".join(DISTANCES)
        raise source.error(f"EDGE_WEIGHT_TYPE is {kind[:40]!r}, not one of EXPLICIT, {known}")
    _add_listed(builder, size, facts.get("EDGE_WEIGHT_FORMAT", ""))
    return builder.finish(range(1, size + 1))


def _section(source: Source, name: str) -> Rows:
    inside = False
    for line, text in source.content("#"):
        if keyword := _KEYWORD.match(text):
            inside, text = keyword[1].upper() == name, keyword[2]
        if inside and text:
            yield line, text.split()


def _add_distances(builder: Builder, size: int, kind: str) -> None:
    from scipy.spatial.distance import pdist  # slow to import, and seldom needed

    source, (axes, metric, rounded), points = builder.source, DISTANCES[kind], {}
    for line, (name, *point) in _section(source, "NODE_COORD_SECTION"):
        if len(point) != axes or not all(map(_COORDINATE.fullmatch, point)):
            raise source.error(f"expected a node's number and {axes} coordinates", line)
        name = builder.vertex(name, size + 1, line, first=0)  # some files count from 0
        if name in points:
            raise source.error(f"node {name} is listed twice", line)
        points[name] = list(map(float, point))
        builder.add_vertex(name)
    builder.expect(size, len(points), "nodes", 0, " in NODE_COORD_SECTION")
    lengths = rounded(pdist([*points.values()], metric)) if points else []
    ends = chain.from_iterable(combinations(points, 2))
    builder.add_all(ends, map(int, lengths), [0] * len(lengths))


def _add_listed(builder: Builder, size: int, layout: str) -> None:
    source = builder.source
    if layout not in _LAYOUTS:
        known = ", ".join(_LAYOUTS)
        raise source.error(f"EDGE_WEIGHT_FORMAT is {layout[:40]!r}, not one of {known}")
    columns = [_LAYOUTS[layout](row, size) for row in range(size)]
    found = sum(len(words) for _, words in _section(source, "EDGE_WEIGHT_SECTION"))
    builder.expect(sum(map(len, columns)), found, "weights", 0, " in EDGE_WEIGHT_SECTION")
    weights = ((n, w) for n, words in _section(source, "EDGE_WEIGHT_SECTION") for w in words)
    names, rows = [str(row + 1) for row in range(size)], []
    for i in range(size):
        rows.append([])
        for j, (line, weight) in zip(columns[i], weights, strict=False):
            rows[i].append(weight)
            is_mirror = layout == "FULL_MATRIX" and j < i and rows[j][i] == weight
            if i != j and not is_mirror:
                builder.add(names[i], names[j], weight, line)
