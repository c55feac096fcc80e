"""The counts of vertices and edges that may lead an edge list in a file."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..builder import Builder
from ..cells import is_count, is_numeric
from ..source import Source
from .first_edge import IF_EDGE
from .table import Table, trimmed


class Counts(NamedTuple):
    rows: int  # that they take
    vertices: str | None
    edges: str | None
    line: int


def find_counts(source: Source, table: Table) -> Counts | None:
    wanted = source.options.header == "counts"
    is_series = bool(table.head) and table.head[0].cells == ["", "", "0"]  # pandas' header
    if not wanted and (source.options.header or not table.is_file or is_series):
        return None
    lines = [" ".join(trimmed(row.cells)).split() for row in table.head[:2]]
    if not lines or not all(map(is_count, lines[0])) or len(lines[0]) > 3:
        if wanted:
            raise source.error("--header counts needs `N`, `N M` or `N M p` in the first row")
        return None
    top, line = lines[0], table.head[0].line
    if len(top) == 1 and len(lines[-1]) == 1 < len(lines):
        return Counts(2, top[0], lines[1][0], line)
    if len(top) == 1:
        return _one_count(source, table, top[0])

    widths = {len(trimmed(row.cells)) for row in table.head[1:]}
    is_mtx = source.suffix == ".mtx"
    if len(top) == 3 and top[0] == top[1]:  # Matrix Market without its banner
        is_sure = is_mtx and _survey(table, top[0], top[2]).has_room  # so a wrong count is refused
        if is_sure or (widths == {2} and _fits(table, top[0], top[2])):
            return Counts(1, top[0], top[2], line)
    counts = Counts(1, top[0], top[1], line)
    if wanted:
        return counts
    if len(top) == 2 and widths and min(widths) > 2:
        survey = _survey(table, top[0], top[1])
        return counts if survey.has_room or (survey.adds_up and int(top[1]) > 2) else None

    # The first row has the shape of an edge, so only its numbers speak for counts.
    if top == ["1", "0"] or not _fits(table, top[0], top[1]):
        return None
    if len(top) == 3 and int(top[1]) <= int(top[0]):
        source.note("this was read as an edge; if it holds counts, use --header counts", line)
        return None
    if not is_mtx:
        source.note(f"this was read as counts of vertices and edges; {IF_EDGE}", line)
    return counts


def declare_vertices(builder: Builder, counts: Counts) -> range:
    """Check the counts against the edges. The vertices are 0 to N − 1, or 1 to N if N appears."""
    if counts.edges:
        hint = f"; {IF_EDGE}" if counts.vertices and counts.rows == 1 else ""
        edges = builder.count(counts.edges, "edges", counts.line)
        builder.expect(edges, len(builder), "edges", counts.line, hint)
    names = {name: str(name) for name in builder.numbers}
    if not counts.vertices or (names and not any(map(is_numeric, names.values()))):
        return range(0)  # vertices with names cannot be declared
    vertices = builder.count(counts.vertices, "vertices", counts.line)
    first = int(str(vertices) in names.values() and (counts.rows == 1 or "0" not in names))
    for name, text in names.items():
        if not (is_count(text) and first <= int(text) < first + vertices):
            builder.vertex(text, vertices, builder.line_of(name) or counts.line, first)  # refuses
    builder.rename({name: str(int(text)) for name, text in names.items()})
    return range(first, first + vertices)


def _one_count(source: Source, table: Table, count: str) -> Counts:
    survey, line = _survey(table, count, count), table.head[0].line
    if survey.adds_up and not survey.has_room:
        return Counts(1, None, count, line)
    if survey.adds_up and survey.vertices < int(count):
        source.note(
            f"{count} was read as the number of vertices; if it counts edges, remove it", line
        )
    return Counts(1, count, None, line)


class _Survey(NamedTuple):
    """How the rows below the first agree with N vertices and M edges."""

    adds_up: bool
    has_room: bool
    vertices: int


def _fits(table: Table, vertices: str, edges: str) -> bool:
    """The sample goes first, since it rules out nearly every first edge."""
    sample = replace(table, rows=lambda: iter(table.head))
    return _survey(sample, vertices, edges).has_room and all(_survey(table, vertices, edges)[:2])


def _survey(table: Table, vertices: str, edges: str) -> _Survey:
    names, rows, has_room = set(), 0, True
    for _, cells in islice((row for row in table.rows() if any(row[1])), 1, None):
        rows += 1
        if has_room:
            names.update(ends := cells[:2])
            is_beyond = any(is_count(end) and int(end) > int(vertices) for end in ends)
            has_room = not is_beyond and len(names) <= int(vertices)
        elif rows > int(edges):
            break
    return _Survey(rows == int(edges), has_room and not {"0", vertices} <= names, len(names))
