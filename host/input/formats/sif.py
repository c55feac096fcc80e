"""Cytoscape's SIF: a line is `SOURCE RELATION TARGET...`, or a vertex alone."""

import re

from ...graph import Graph
from ...limits import SAMPLE
from ..builder import Builder
from ..cells import is_count, is_numeric
from ..columns import Column
from ..names import unify_names
from ..source import Source
from ..tables.end_names import named_ends, resembles_vertices, surely_names_ends
from ..tables.table import Row

_RELATION_NAMES = "interaction interactiontype relation relationship type edge edgetype"


def read(source: Source) -> Graph:
    # Names may hold spaces only in a file that is split by tabs.
    has_tabs = "\t" in source.text and re.search(r"\S *\t[\t ]*\S", source.text)
    builder, relations, spaced, head = Builder(source), set(), {}, []
    for line, text in source.content("#"):
        u, *rest = filter(None, map(str.strip, text.split("\t" if has_tabs else " ")))
        if len(rest) == 1:
            cause = "expected `SOURCE RELATION TARGET`; for an edge list, use --format edgelist"
            raise source.error(cause, line)
        if rest:
            relations.add(rest[0])
            if len(head) < SAMPLE:
                head.append(Row(line, [u, *rest]))
        else:
            builder.add_vertex(u)
            if len(words := u.split()) > 2:
                spaced.setdefault(words[1], line)
        for v in rest[1:]:
            builder.add(u, v, "", line)
    if lines := [line for word, line in spaced.items() if word in relations]:
        source.note("this line has no tabs, as others do, so it was read as one name", lines[0])
    if not len(builder):
        source.note("no line is `SOURCE RELATION TARGET`, so there are no edges")
    elif not source.options.format and (doubt := _table_doubt(head)):
        source.note(f"{doubt}; if this is SIF after all, use --format sif", head[0].line)
    unify_names(builder)
    return builder.finish()


def _table_doubt(rows: list[Row]) -> str | None:
    """What suggests an edge list, and how to read it as one."""
    top, ends = rows[0].cells, "--format edgelist --source 1 --target 3"
    is_pair = (
        named_ends(top) == (0, 2) and len(top[0]) > 1 and not resembles_vertices(top, rows[1:])
    )
    is_header = is_pair or surely_names_ends(top) or Column(0, top[1], []).is_named(_RELATION_NAMES)
    if is_header and all(row.cells[1] != top[1] for row in rows[1:]):
        options = ends if named_ends(top) in (None, (0, 2)) else "--format edgelist"
        return f"this was read as an edge; if it is a header, use {options} --header names"
    if Column(2, None, [row.cells[2] for row in rows]).has_fractions:
        return "column 3 was read as vertices; if it holds weights, use --format edgelist"
    if all(is_numeric(row.cells[1]) for row in rows):
        advice = f"if they are vertices, use --format edgelist; if weights, {ends} --weight 2"
        return f"the numbers in column 2 were read as relations; {advice}"
    scored = [row.cells for row in rows if len(row.cells) > 3 and is_numeric(row.cells[-1])]
    is_even = len(scored) == len(rows) > 1 and len(set(map(len, scored))) == 1
    if is_even or any(not is_numeric(cells[2]) or not is_count(cells[-1]) for cells in scored):
        advice = f"if they are weights, use {ends} --weight {len(scored[0])}"
        return f"the numbers in the last column were read as vertices; {advice}"
    return None
