"""Which part of the graph is drawn, and where."""

from typing import Any

import networkx as nx
import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers

MAX_VERTICES, MAX_EDGES = 400, 1024
_MAX_SPRUNG = 100  # vertices; more of them are clearer on a circle
_MAX_COMPARED = 36  # vertices, up to which several layouts are tried
_ASPECT = 1.4

Places = dict[int, Any]


def lay_out(ends: Numbers, in_forest: Mask) -> tuple[Places, Numbers]:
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
    # The forest sets the shape, unless fewer edges cross when they all do.
    pairs = ends[edges]
    lengths = (3, 1.3, 1) if len(vertices) <= _MAX_COMPARED else (3,)
    layouts = [_sprung(vertices, forest, pairs, length) for length in lengths]
    return min(layouts, key=lambda places: _clutter(places, pairs)), edges


def _sprung(vertices: list[int], forest: nx.Graph, pairs: Numbers, length: float) -> Places:
    """Edges outside the forest have that length. A hub, which is then removed, joins its trees."""
    skeleton = nx.empty_graph(vertices)
    skeleton.add_edges_from(pairs.tolist(), length=length)
    skeleton.add_edges_from(forest.edges, length=1)
    if len(trees := list(nx.connected_components(forest))) > 1:
        skeleton.add_edges_from(((-1, min(tree)) for tree in trees), length=1)
    start = dict(zip(skeleton, _by_distances(skeleton), strict=True))
    places = nx.kamada_kawai_layout(skeleton, pos=start, weight="length")
    points = np.array([places[vertex] for vertex in vertices])
    low, high = points.min(axis=0), points.max(axis=0)
    points = (2 * points - low - high) / np.maximum(high - low, 0.5 * (high - low).max())
    return dict(zip(vertices, points * (_ASPECT, 1), strict=True))


def _by_distances(graph: nx.Graph) -> Any:
    """Classical scaling, with the longer axis first. From a circle, the springs often tangle."""
    squares = nx.floyd_warshall_numpy(graph, weight="length") ** 2
    centring = np.eye(len(graph)) - 1 / len(graph)
    values, vectors = np.linalg.eigh(-centring @ squares @ centring / 2)
    axes = (vectors * np.sqrt(abs(values)))[:, :-3:-1]
    apart = np.array(list(nx.circular_layout(graph).values())) / 10  # twins would share a place
    return axes * np.where(axes[0] > 0, -1, 1) + apart


def _clutter(places: Places, pairs: Numbers) -> float:
    """Edges that cross, and vertices that lie close to an edge."""
    lines = np.array(
        [[complex(*places[end]) for end in pair] for pair in pairs if len({*pair}) > 1]
    )
    start, stop = lines.reshape(-1, 2).T[:, :, None]

    def seen_from_edges(points: Any) -> Any:
        return (points - start) / (stop - start)  # each edge then runs from 0 to 1

    parts = seen_from_edges(start.T).imag * seen_from_edges(stop.T).imag < -1e-9
    seen = seen_from_edges(np.array([complex(*point) for point in places.values()]))
    distances = abs(seen.imag * (stop - start))[abs(seen.real - 0.5) < 0.49]
    return (parts & parts.T).sum() / 2 + 3 * (1 - distances / 0.16).clip(min=0).sum()
