"""DIMACS: shortest paths (.gr), colouring (.col), cliques (.clq) and flows."""

from ...graph import Graph
from ..builder import Builder
from ..source import Source

GRAPH_KINDS = ("sp", "edge", "edges", "col", "clq", "max", "min", "asn", "mat", "tw", "ds", "cep")
# Formulas and hypergraphs, whose lines may look like edges.
OTHER_KINDS = ("cnf", "wcnf", "dnf", "gcnf", "sat", "hs", "htd")
# Facts about vertices and about how the graph was made, which a forest does not need.
_OTHER_LINES = ("n", "d", "v", "x")
_FLOW_FIELDS = ("low", "capacity", "cost")
_FLOW_LINE = (5,), "`a U V LOW CAPACITY COST`"
_EDGE_LINE = (2, 3), "`a U V WEIGHT` or `e U V`"


def read(source: Source) -> Graph:
    builder, lines = Builder(source), source.content("cC#%")
    top, text = next(lines, (0, ""))
    words = text.lower().split()
    letter, kind, counts = "".join(words[:1]), "".join(words[1:2]), words[2:]
    if letter == "p" and kind in OTHER_KINDS:
        raise source.error(f"`p {kind}` is a DIMACS problem that is not a graph", top)
    if letter != "p" or len(counts) != 2:
        raise source.error("expected `p KIND VERTICES EDGES` first", top)
    if kind not in GRAPH_KINDS:
        source.note(f"the unknown DIMACS problem {kind[:40]!r} was read as a graph", top)
    vertices = builder.count(counts[0], "vertices", top)
    edges, flows = builder.count(counts[1], "edges", top), []
    widths, shape = _FLOW_LINE if kind == "min" else _EDGE_LINE
    for line, text in lines:
        words = text.split()
        if (letter := words[0].lower()) in _OTHER_LINES:
            continue
        words = words[1:] if letter in ("a", "e") else words  # PACE files have no letter
        if len(words) not in widths:
            raise source.error(f"expected {shape}", line)
        u, v = (builder.vertex(word, vertices, line) for word in words[:2])
        if kind == "min":
            flows.append((u, v, dict(zip(_FLOW_FIELDS, words[2:], strict=True)), line))
        else:
            builder.add(u, v, "".join(words[2:]), line)
    column = builder.add_with_attributes(flows)
    if edges == 2 * len(builder) > 0:
        doubt = f"{edges} edges declared, {len(builder)} found, so each was taken to count twice"
        source.note(f"{doubt}; check that the file is whole", top)
    else:
        builder.expect(edges, len(builder), "edges", top)
    return builder.finish(range(1, vertices + 1), column)
