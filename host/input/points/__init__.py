"""Points, as the complete graph of their Euclidean distances. docs/clustering.md has the rules."""

from typing import Any

import numpy as np

from ...graph import Graph
from ..complete import complete_graph
from ..source import Source
from .coordinates import Points, from_table
from .files import read_table
from .objects import from_object

FORMAT = "points"


def read_points(source: Source, given: Any, is_file: bool) -> Graph:
    source.refuse_options(("source", "target", "weight"), "points")
    if source.options.header == "counts":
        raise source.error("--header counts does not apply to points")
    points = (
        from_table(source, read_table(source, given)) if is_file else from_object(source, given)
    )
    graph = complete_graph(source, points.names, _distances(source, points))
    graph.format, graph.weight_column = FORMAT, f"distances in {_axes(points)}"
    return graph


def _distances(source: Source, points: Points) -> np.ndarray:
    from scipy.spatial.distance import is_valid_dm, pdist  # slow to import, and seldom needed

    source.room.check_complete(len(points.names))
    if len(points.names) > 2 and is_valid_dm(points.coordinates):
        source.note("each row was read as a point; if these are distances, use --format matrix")
    return pdist(points.coordinates)


def _axes(points: Points) -> str:
    """For the summary, which shows the user what was read."""
    count = points.coordinates.shape[1]
    return ", ".join(points.axes) or f"{count} coordinate{'s' * (count > 1)}"
