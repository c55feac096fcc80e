"""Pajek networks. NetworkX's reader skips some kinds of section, and unlisted vertices."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ...graph import Graph
from ..builder import Builder
from ..cells import is_numeric
from ..source import Source
from ..squares import add_square
from ..tables.matrix import square_of
from ..tables.matrix_shape import is_zero
from ..tables.table import Row
from .attributes import unique_names

_WORD = re.compile(r'"([^"]*)"|(\S+)')
# A project file also has data about the vertices, each part with a `*Vertices` of its own.
_OTHER_PARTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(source: Source) -> Graph:
    builder, count, first_mode, labels = Builder(source), None, 0, {}
    for (line, (kind, *sizes)), section in groupby(_rows(source), lambda pair: pair[0]):
        rows = (row for _, row in section if row.cells)
        if count is None:
            if kind != "*vertices" or not sizes:
                break
            count = builder.count(sizes[0], "vertices", line)
            if sizes[1:] and sizes[1].isdigit():
                first_mode = builder.count(sizes[1], "vertices", line)
            for line, words in rows:
                labels[builder.vertex(words[0], count, line)] = "".join(words[1:2])
        elif kind == "*matrix":
            _add_matrix(builder, rows, count, first_mode, line)
        elif kind in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
            _add_edges(builder, rows, count, is_list=kind.endswith("list"))
        else:
            raise source.error(f"expected edges or arcs of one network, not {kind[:40]!r}", line)
    if count is None:
        raise source.error("expected `*Vertices N` first")
    graph = builder.finish(range(1, count + 1))
    labels = {number: labels.get(number) or number for number in map(str, graph.names)}
    graph.names = list(unique_names(labels, source).values())
    return graph


def _add_edges(builder: Builder, rows: Iterable[Row], count: int, is_list: bool) -> None:
    for line, words in rows:
        words = words[1:] if words[0].endswith(":") else words  # the relation's number
        if len(words) < 2 - is_list:
            raise builder.source.error("an edge needs two vertices", line)
        if is_list:  # where Pajek ignores a number's sign
            u, *others = (builder.vertex(word.removeprefix("-"), count, line) for word in words)
            for v in others:
                builder.add(u, v, "", line)
        else:
            # Drawing options come in pairs, after the weight if there is one.
            weighted = len(words) == 3 or (len(words) > 3 and is_numeric(words[2]))
            u, v = builder.vertex(words[0], count, line), builder.vertex(words[1], count, line)
            builder.add(u, v, words[2] if weighted else "", line)


def _add_matrix(
    builder: Builder, section: Iterable[Row], count: int, first_mode: int, line: int
) -> None:
    """A two-mode network has a row for each vertex of one kind, and a column for the others."""
    rows, entries = [], 0
    for row in section:
        rows.append(row)
        entries += sum(text != "0" and not is_zero(text) for text in row.cells)
        builder.source.room.check_edges(entries // 2)
    shape = len(rows), *{len(row.cells) for row in rows}
    height, width = first_mode or count, count - first_mode
    if shape == (count, count) or not (count or rows):
        builder.source.options = builder.source.options._replace(format="pajek")  # no distances
        add_square(builder, square_of(builder.source, [str(n + 1) for n in range(count)], rows))
    elif shape == (height, width):
        for u, (line, cells) in enumerate(rows, 1):
            for v, text in enumerate(cells, first_mode + 1):
                if not is_zero(text):
                    builder.add(str(u), str(v), text, line)
    else:
        raise builder.source.error(f"expected a {height}×{width} matrix", line)


def _rows(source: Source) -> Iterator[tuple[Row, Row]]:
    """Each row of the network under its heading. An empty row opens each section."""
    heading, in_network = None, True
    for line, text in source.content("%#/"):
        words = [q or bare for q, bare in _WORD.findall(text)] if '"' in text else text.split()
        kind = words[0].lower()
        if kind in _OTHER_PARTS:
            in_network = False
        elif kind == "*network":
            if heading and not in_network:
                source.note("only the first network of the project was read", line)
                return
            in_network = True
        elif in_network and (kind == "*vertices" or (heading and kind.startswith("*"))):
            heading = Row(line, [kind, *words[1:]])
            yield heading, Row(line, [])
        elif in_network and heading:  # what stands above `*Vertices` is a title
            yield heading, Row(line, words)
