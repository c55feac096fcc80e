"""Graphs that are Python objects. Those with rows and columns go on as tables."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...graph import Attributes, Graph
from ..source import Source
from ..tables import frames, read_table
from .arrays import from_array, from_pandas, from_sparse
from .dicts import from_mapping
from .graphs import edge_view, from_attributes, from_igraph, note_multigraph_keys


def read_object(source: Source, given: Any) -> Graph:
    source.unit = "row"
    library = type(given).__module__.partition(".")[0]
    if hasattr(given, "is_multigraph"):
        graph = from_attributes(source, given, edges := given.edges(data=True))
        graph.attributes = Attributes(given.graph, given.nodes, [data for _, _, data in edges])
        return graph
    if hasattr(given, "get_edgelist"):
        return from_igraph(source, given)
    if library == "networkx" and (view := edge_view(given)) is not None:
        return from_attributes(source, (), view(data=True))
    if hasattr(given, "tocoo"):
        return from_sparse(source, given)
    if isinstance(given, np.ndarray):
        return from_array(source, given if np.ma.isMaskedArray(given) else np.asarray(given))
    if hasattr(given, "iloc"):
        return from_pandas(source, given.to_frame() if given.ndim == 1 else given)
    if hasattr(given, "iter_rows"):
        source.room.check_edges(len(given))
        return read_table(source, frames.from_polars(given))
    if isinstance(given, Mapping):
        try:
            return from_mapping(source, given)
        except TypeError as error:
            raise source.error(f"this dict is not a graph: {error}") from None
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        raise source.error(f"a {type(given).__name__} is not a graph")
    note_multigraph_keys(source, rows := frames.listed(source, given))
    return read_table(source, frames.from_rows(source, rows))
