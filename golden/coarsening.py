"""The paper's coarsening, steps a to c."""

import numpy as np
from numpy.typing import NDArray

from .sorting import Numbers
from .tree_labeling import find_roots

Mask = NDArray[np.bool_]


def is_live(edges: Numbers) -> Mask:
    return edges[:, 0] != edges[:, 1]


def coarsen(edges: Numbers) -> tuple[Numbers, Mask]:
    """The edges between supervertices, and which edges were chosen for the forest.

    A supervertex is named by the rank of its lightest edge.
    """
    selected = select_lightest(edges)
    chosen = is_live(edges) & (selected == np.arange(len(edges))[:, None]).any(axis=1)
    return rename_endpoints(selected, label_supervertices(selected, chosen)), chosen


def select_lightest(edges: Numbers) -> Numbers:
    """Step a: each end is renamed to its lightest live edge, or else to its first self-loop."""
    count = len(edges)
    preference = np.arange(count) + count * ~is_live(edges)
    vertices, numbered = np.unique(edges, return_inverse=True)
    numbered = numbered.reshape(edges.shape)
    lightest = np.full(len(vertices), 2 * count)
    np.minimum.at(lightest, numbered, preference[:, None])
    return lightest[numbered] % count


def label_supervertices(selected: Numbers, is_selected: Mask) -> Numbers:
    """Step b: the table of each rank's root. An edge that nothing selected has no row, and so its
    rank stands for itself. The others point at the lighter of those that their ends selected.
    """
    return find_roots(np.where(is_selected, selected.min(axis=1), np.arange(len(selected))))


def rename_endpoints(selected: Numbers, table: Numbers) -> Numbers:
    """Step c: each end takes the root of the edge that it selected as its name."""
    return np.sort(table[selected], axis=1)
