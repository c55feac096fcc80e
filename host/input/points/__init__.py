"""Points, as the complete graph of their distances. docs/clustering.md has the rules."""

import re
from functools import partial
from typing import Any

from ...graph import Graph
from ..source import Source
from ..squares import complete_graph
from ..tables.table import Table
from ..tables.text import find_separator, split_text
from .coordinates import from_table
from .metrics import distances
from .objects import from_object

FORMAT = "points"
_NUMBER = r"[+-]?\d+(,\d+)?([eE][+-]?\d+)?"
_SPACED_NUMBERS = re.compile(rf"\s*([^\s,]+\s+)?{_NUMBER}(\s+{_NUMBER})+\s*")
_SHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")


def read(source: Source, given: Any) -> Graph:
    """Of a table, or of a Python object."""
    if source.options.header == "counts":
        raise source.error("--header counts does not apply to points")
    points = from_table(source, given) if isinstance(given, Table) else from_object(source, given)
    source.room.check_complete(len(points.names))
    lengths, points = distances(source, points)
    graph, count = complete_graph(source, points.names, lengths), points.coordinates.shape[1]
    axes = ", ".join(points.axes) or f"{count} coordinate{'s' * (count > 1)}"
    graph.format, graph.has_floats = FORMAT, True
    graph.weight_column = f"{source.options.metric or ''} distances in {axes}".lstrip()
    return graph


def split_points(source: Source) -> Table:
    for line, text in source.lines():
        if found := _SHEET_ERROR.match(text):  # or its point would be skipped as a comment
            raise source.error(f"column 1 holds the spreadsheet error {found[0]}", line)
    return split_text(source, partial(_separator, source.options.decimal))


def _separator(decimal: str | None, sample: list[str]) -> str | None:
    """Unlike an edge, a point may have a decimal comma in its first cells, as in `1,5 2,5`."""
    separator = find_separator(sample)
    if separator != "," or any('"' in text for text in sample):
        return separator
    is_spaced = all(map(_SPACED_NUMBERS.fullmatch, sample[1:] or sample))
    return None if is_spaced or decimal == "comma" else separator
