"""Rows and columns, from any origin, as an edge list or a matrix."""

from ...graph import Graph
from ..source import Source
from ..squares import DISTANCES
from . import adjacency, edge_list, matrix
from .table import Table

_READERS = {"edgelist": edge_list.read, "adjacency": adjacency.read}
_READERS |= {"matrix": matrix.read, DISTANCES: matrix.read}
FORMATS = tuple(_READERS)


def read_table(source: Source, table: Table) -> Graph:
    format = source.options.format
    if format is None:
        format = "matrix" if matrix.recognises(source, table) else "edgelist"
    if format not in _READERS:
        raise source.error(f"a table's format is {', '.join(FORMATS)}, not {format}")
    if format != "edgelist":
        source.refuse_options(("source", "target"), f"the format {format}")
    graph = _READERS[format](source, table)
    graph.format = graph.format or format
    return graph
