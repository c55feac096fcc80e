"""METIS: line i lists the neighbours of vertex i, and is blank if there are none."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...graph import Graph
from ..builder import Builder
from ..cells import is_count
from ..source import Source


class _Header(NamedTuple):
    line: int
    vertices: int
    edges: int
    skipped: int  # numbers about the vertex itself, before its neighbours
    step: int  # numbers for each neighbour


def read(source: Source) -> Graph:
    builder, header = Builder(source), _header(source)
    top, vertices, edges, skipped, step = header
    builder.count(str(edges), "edges", top)
    unmatched: Counter[tuple[str, str, str]] = Counter()
    for vertex, (line, words) in enumerate(_rows(source, header), 1):
        if len(words) < skipped or (len(words) - skipped) % step:
            raise source.error("a weight is missing", line)
        for at in range(skipped, len(words), step):
            u, v = str(vertex), builder.vertex(words[at], vertices, line)
            weight = words[at + 1] if step == 2 else ""
            if unmatched[v, u, weight]:
                unmatched[v, u, weight] -= 1
                if not unmatched[v, u, weight]:
                    del unmatched[v, u, weight]
            else:
                unmatched[u, v, weight] += 1
                builder.add(u, v, weight, line)
    builder.expect(edges, len(builder), "edges", top)
    for u, v, _ in unmatched:
        if u != v:
            line, _ = next(islice(_rows(source, header), int(u) - 1, None))
            raise source.error(f"vertex {u} lists {v}, which does not list it back", line)
    return builder.finish(range(1, vertices + 1))


def resembles(source: Source) -> bool:
    """It has no signature. But it lists every edge twice, which nothing does by chance.

    This keeps no rows and tries one edge first, so a large table costs little.
    """
    header = _header(source)

    def lists() -> Iterator[list[str]]:
        return (words[header.skipped :: header.step] for _, words in _rows(source, header))

    u, v = next(((u, listed[0]) for u, listed in enumerate(lists(), 1) if listed), (0, ""))
    back = next(islice(lists(), int(v) - 1, None), []) if is_count(v) and int(v) else []
    is_mutual = any(is_count(word) and int(word) == u for word in back)
    return is_mutual and header.edges <= sum(map(len, lists())) <= 2 * header.edges


def _header(source: Source) -> _Header:
    top, text = next(source.content("%"), (1, ""))
    words, builder = text.split(maxsplit=4), Builder(source)
    flags = "".join(words[2:3])
    if not 2 <= len(words) <= 4 or not is_count(words[1]) or not re.fullmatch("[01]{0,3}", flags):
        raise source.error("expected METIS's `VERTICES EDGES [FORMAT]`; or use --format", top)
    sizes, vertex_weights, weighted = map(int, flags.zfill(3))
    ncon = builder.count(words[3], "weights", top) if words[3:] else 0
    skipped = sizes + vertex_weights * (ncon or 1)  # METIS itself reads 0 as 1
    vertices = builder.count(words[0], "vertices", top)
    return _Header(top, vertices, int(words[1]), skipped, 1 + weighted)


def _rows(source: Source, header: _Header) -> Iterator[tuple[int, list[str]]]:
    """The line and the words of each vertex."""

    def lines() -> Iterator[tuple[int, str]]:
        below = islice(source.lines(), header.line, None)
        return (numbered for numbered in below if not numbered[1].lstrip().startswith("%"))

    # If there is text past the last vertex's line, blank lines cannot all be vertices.
    may_overrun = source.text.count("\n") > header.line + header.vertices
    if may_overrun and any(text.strip() for _, text in islice(lines(), header.vertices, None)):
        found = sum(1 for _ in islice(source.content("%"), 1, header.vertices + 2))
        if found != header.vertices:
            amount = "more" if found > header.vertices else found
            raise source.error(f"{header.vertices} vertices declared, {amount} found", header.line)
        return ((line, text.split()) for line, text in lines() if text.strip())
    return ((line, text.split()) for line, text in islice(lines(), header.vertices))
