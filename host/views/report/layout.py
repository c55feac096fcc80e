"""Which part of the graph is drawn, and where."""

from typing import Any

import networkx as nx
import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers

MAX_VERTICES, MAX_EDGES = 400, 1024
_MAX_SPRUNG = 100  # vertices; more of them are clearer on a circle


def lay_out(ends: Numbers, in_forest: Mask) -> tuple[dict[int, Any], Numbers]:
    """A place for each vertex that is drawn, and the edges that are.

    Vertices are taken in the order of a walk through the forest, so neighbours in it stay close.
    """
    forest = nx.empty_graph(ends.max(initial=-1) + 1)
    forest.add_edges_from(ends[in_forest].tolist())
    vertices = list(nx.dfs_preorder_nodes(forest))[:MAX_VERTICES]
    among = np.flatnonzero(np.isin(ends, vertices).all(axis=1))
    edges = np.sort(among[np.argsort(~in_forest[among], kind="stable")[:MAX_EDGES]])
    if not 2 < len(vertices) <= _MAX_SPRUNG:
        # Every other one stands further in, or the edges between neighbours would be hidden.
        circle = nx.circular_layout(nx.empty_graph(vertices)).items()
        return {v: point * (1 - n % 2 / 8) for n, (v, point) in enumerate(circle)}, edges
    # The forest sets the shape, and a hub that is then removed holds its trees together.
    skeleton = nx.empty_graph(vertices)
    skeleton.add_edges_from(forest.edges, length=1)
    for u, v in ends[~in_forest].tolist():
        if not skeleton.has_edge(u, v):
            skeleton.add_edge(u, v, length=1.3 if len(vertices) <= 12 else 3)
    if len(trees := list(nx.connected_components(forest))) > 1:
        skeleton.add_edges_from(((-1, min(tree)) for tree in trees), length=1)
    places = nx.kamada_kawai_layout(skeleton, weight="length")
    points = np.array([places[vertex] for vertex in vertices])
    low, high = points.min(axis=0), points.max(axis=0)
    points = (2 * points - low - high) / np.maximum(high - low, 0.6 * (high - low).max())
    return dict(zip(vertices, points, strict=True)), edges
