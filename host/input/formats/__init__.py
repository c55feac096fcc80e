"""File formats that declare their own vertices and edges."""

import re
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from ...graph import Graph
from ..source import Source
from . import dimacs, gexf, gml, graphml, matrix_market, metis, node_link, pajek, sif, stp, tsplib
from .signatures import stated_format

READERS = {
    "mtx": matrix_market.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "pajek": pajek.read,
    "json": node_link.read,
    "gexf": gexf.read,
    "sif": sif.read,
    "stp": stp.read,
    "tsplib": tsplib.read,
}


def read_declared(source: Source) -> Graph | None:
    """The graph, or None if the text is a table."""
    format = source.options.format or stated_format(source)
    if format is None:
        with suppress(InputError):
            if metis.resembles(source):  # on a copy, so that a failed trial leaves no trace
                return _read(replace(source, notes=list(source.notes)), "metis")
    return _read(source, format) if format in READERS else None


def _read(source: Source, format: str) -> Graph:
    source.refuse_options(("source", "target", "header"), f"the format {format}")
    if source.options.decimal is None and not re.search(r",(?<=\d,)\d", source.text):
        # These formats write 1200 without a mark, so 1.200 is in no doubt.
        source.options = source.options._replace(decimal="point")
    graph = READERS[format](source)
    graph.format = format
    return graph
