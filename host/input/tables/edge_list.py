"""Edge lists: two ends in each row, and perhaps other columns."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, dropwhile, islice
from operator import itemgetter
from typing import Any

import numpy as np

from ...errors import InputError
from ...graph import Graph
from ..builder import AttributedEdge, Builder
from ..cells import as_text, is_name
from ..columns import Column
from ..names import unify_names
from ..source import Source
from .counts import declare_vertices, find_counts
from .first_edge import EDGE, judge
from .header import IF_HEADER, Header, columns_under, find_header, note_totals
from .roles import IF_ADJACENCY, IF_POINTS, Roles, assign_roles, may_be_points
from .table import Table, trimmed

_KONECT = re.compile(r"%[ \t]*(sym|asym|bip)\b")
_CHUNK = 256  # rows that are added at once
_Row = tuple[int, Sequence[Any]]


def read(source: Source, table: Table) -> Graph:
    builder, counts = Builder(source), find_counts(source, table)
    header = find_header(source, table, table.head[counts.rows if counts else 0 :], EDGE, judge)
    roles = weight = None
    if header.body:
        rows = dropwhile(lambda row: row[0] < header.body[0].line, table.rows())
        if re.match(r"\{.*\}$", header.body[0].cells[-1]) and not header.names:
            source.refuse_options(("source", "target"), "edges with attributes")
            weight = builder.add_with_attributes([_with_attributes(source, *row) for row in rows])
        else:
            roles = _add_rows(builder, table, header, rows)
            weight = roles.weight.title if roles.weight else None
            source.has_floats = bool(roles.weight and roles.weight.place in table.float_places)
        unify_names(builder)
    elif not counts:
        source.note("there are no edges")

    graph = builder.finish(declare_vertices(builder, counts) if counts else (), weight)
    if roles:
        graph.end_columns = roles.first.title, roles.second.title
        _note_stray_header(source, header, graph, roles)
    return graph


def _add_rows(builder: Builder, table: Table, header: Header, rows: Iterator[_Row]) -> Roles:
    source, konect = builder.source, _KONECT.match(builder.source.text)
    columns = columns_under(source, table, header, is_text=False)
    columns += [Column(1, None, [])] * (len(columns) == 1 and not header.names)
    # KONECT may add a time after the weight, and numbers both sides of a bipartite graph from 1.
    options = source.options
    is_chosen = options.source or options.target or options.weight
    used = columns[:3] if konect and not is_chosen else columns
    try:
        roles = assign_roles(source, used)
    except InputError as error:
        raise InputError(f"{error}" + f"; {IF_POINTS}" * may_be_points(source, used)) from None
    is_bipartite = konect and konect[1] == "bip"

    ends, notes = itemgetter(roles.first.place, roles.second.place), len(source.notes)
    last_line, last_cells = 0, [""]
    while chunk := list(islice(rows, _CHUNK)):
        cells = list(map(itemgetter(1), chunk))
        is_even = table.is_file and set(map(len, cells)) == {len(columns)}
        if not (is_even and all(names := list(chain.from_iterable(map(ends, cells))))):
            chunk = list(_regular_rows(source, header, roles, len(columns), chunk))
            cells = list(map(itemgetter(1), chunk))
            names = list(chain.from_iterable(map(ends, cells)))
        if is_bipartite:
            names[1::2] = [f"right {name}" for name in names[1::2]]
        weights = map(itemgetter(roles.weight.place), cells) if roles.weight else [""] * len(cells)
        builder.add_all(names, weights, map(itemgetter(0), chunk))
        del source.notes[notes + 1 :]  # one short row is enough to name
        last_line, last_cells = chunk[-1] if chunk else (last_line, last_cells)
    note_totals(source, last_cells[0], last_line, EDGE)
    return roles


def _regular_rows(
    source: Source, header: Header, roles: Roles, width: int, rows: Iterable[_Row]
) -> Iterator[_Row]:
    """The rows that are not blank, each with two vertices and a cell for every column."""
    advice = "" if header.names else f"; {IF_ADJACENCY}"
    for line, cells in rows:
        if len(cells) != width:
            if (found := len(trimmed(list(map(as_text, cells))))) > width:
                raise source.error(f"{found} columns, where {width} were expected", line)
            if found and len(cells) < width:
                source.note(f"this row has fewer than {width} columns{advice}", line)
            cells = [*cells, *[""] * (width - len(cells))]
        if is_name(cells[roles.first.place]) and is_name(cells[roles.second.place]):
            yield line, cells
        elif any(map(as_text, cells)):
            text = " ".join(map(as_text, cells)).strip()[:60]
            raise source.error(f"an edge needs two vertices, but found {text!r}{advice}", line)


def _with_attributes(source: Source, line: int, cells: Sequence[Any]) -> AttributedEdge:
    """NetworkX gives `(u, v, {'weight': 3})`, perhaps with a key before it, and writes the same."""
    try:
        u, v, *key, attributes = cells if len(cells) > 2 else (*cells, {})
        if isinstance(attributes, str):
            attributes = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", attributes))
        if len(key) > 1 or not (is_name(u) and is_name(v)):
            raise ValueError
        attributes = attributes if isinstance(attributes, Mapping) else {"weight": attributes}
        return u, v, {str(name): value for name, value in attributes.items()}, line
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        raise source.error("expected `u v {attributes}` with finite numbers", line) from None


def _note_stray_header(source: Source, header: Header, graph: Graph, roles: Roles) -> None:
    """What only the whole graph shows: a header that was read as an edge."""
    if header.names and {roles.first.name, roles.second.name}.issubset(graph.names):
        if roles.weight is None:
            source.note("the header's names are vertices too; remove any repeated header")
    elif not header.is_sure:
        degrees = np.bincount(graph.ends.ravel())
        if degrees[graph.ends[0]].max() == 1 and len(graph.ends) > 2:
            doubt = "this was read as an edge, though neither name appears again"
            source.note(f"{doubt}; {IF_HEADER}", header.body[0].line)
