"""How a format is known: by its first lines, or else by its extension."""

import re
from itertools import islice, pairwise

from ..cells import is_numeric
from ..source import Source
from .dimacs import GRAPH_KINDS, OTHER_KINDS

_TITLE = r"(.*\n){0,5}?"
_SIGNATURES = {
    "mtx": r"([%#].*\n)*?%+\s*MatrixMarket",
    "gexf": r"(<[?!][^<]*)*<(\w+:)?gexf\b",
    "graphml": r"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "pajek": rf"([%#/].*\n)*(\*(network|vertices)\b|{_TITLE}\*vertices[ \t]+\d)",
    # `p q 1 2` may be an edge, so an unknown kind needs a line of DIMACS after it.
    "dimacs": rf"([c%#].*\n)*p[ \t]+(({'|'.join(GRAPH_KINDS + OTHER_KINDS)})([ \t]+\d+){{2,3}}\n"
    r"|[a-z]+[ \t]+\d+[ \t]+\d+\n(c.*\n)*[aen][ \t]+\d)",
    "gml": r"((#|(creator|version|comment)\s).*\n)*graph\s*\[",
    "json": r'\{\s*["}]|\[\s*[\[{]',
    "stp": r"(#.*\n)*(33D32945\s+STP|section\s+(comment\n(.*\n){0,20}?end\n|graph\nnodes\s))",
    "tsplib": r"(.*\n){0,30}?dimension[ \t:]+\d+\n(.*\n){0,30}?[a-z_]+_section\b",
    # NetworkX writes an edge from a vertex called `graph` as `graph b {'weight': 2}`.
    "DOT": r"((#|//).*\n|/\*([^*]|\*(?!/))*\*/\s*)*(strict\s+)?(di)?graph(\s+(\w+|\".*\"))?\s*\{"
    r"(?!\}|['\"][^'\"]*['\"]: )",
    "UCINET DL": r"dl[\s,]+(n[rcm]?|format)(\s*=|\s.*\n(.*\n)*?data:)",
    "TNTP": r"(~.*\n)*<(number of \w+|first thru node|end of metadata)>|~\s*init.node\s",
}
_EXTENSIONS = {
    "dimacs": ".gr .col .clq .dimacs .cnf",
    "metis": ".graph .metis",
    "graphml": ".graphml",
    "gml": ".gml",
    "json": ".json .cyjs",
    "gexf": ".gexf",
    "sif": ".sif",
    "stp": ".stp",
    "tsplib": ".tsp .atsp .vrp",
    "DOT": ".dot .gv",
    "UCINET DL": ".dl",
    "LGL": ".lgl",
    "TNTP": ".tntp",
}
_NOT_READ = ("DOT", "UCINET DL", "LGL", "TNTP")
_IF_EDGE_LIST = "if it is an edge list already, use --format edgelist"


def stated_format(source: Source) -> str | None:
    """A format that is known but not read is refused by name."""
    lines = [text.strip()[:200] for _, text in islice(source.content(""), 2000)]
    start = "\n".join(lines) + "\n"
    found = [name for name, sign in _SIGNATURES.items() if re.match(sign, start, re.IGNORECASE)]
    found += [name for name, suffixes in _EXTENSIONS.items() if source.suffix in suffixes.split()]
    format = found[0] if found else _lgl(source, lines)
    if format in _NOT_READ:
        raise source.error(
            f"the format {format} is not read; save the graph as an edge list or GraphML, "
            f"or {_IF_EDGE_LIST}"
        )
    return format


def _lgl(source: Source, lines: list[str]) -> str | None:
    """LGL puts `# VERTEX` above rows of `NEIGHBOUR [WEIGHT]`, much like comments above edges."""
    heads = [text[1:].split() for text in lines if text[0] == "#"]
    rows = [re.split(r"[\s,;]+", text) for text in lines if text[0] != "#"]
    if not rows or lines[0][0] != "#" or any(len(head) != 1 for head in heads):
        return None
    if any(len(row) > 2 or not all(map(is_numeric, row[1:])) for row in rows):
        return None
    vertices, neighbours = {head[0] for head in heads}, {row[0] for row in rows}
    has_groups = any(above[0] != "#" == below[0] for above, below in pairwise(lines))
    if all(len(row) == 1 for row in rows) or (has_groups and vertices & neighbours):
        return "LGL"
    are_named_alike = any(map(is_numeric, vertices)) == any(map(is_numeric, neighbours))
    if are_named_alike:
        source.note(
            "lines that start with # were read as comments, but in LGL, which is not read, "
            f"they name vertices; {_IF_EDGE_LIST}"
        )
    return None
