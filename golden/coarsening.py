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

    A supervertex is named by the rank of the lightest edge that this round selected in it.
    """
    choices = select_lightest(edges)
    chosen = is_live(edges) & (choices == np.arange(len(edges))[:, None]).any(axis=1)
    return rename_endpoints(choices, label_supervertices(choices, chosen)), chosen


def select_lightest(edges: Numbers) -> Numbers:
    """Step a: each end is renamed to its lightest live edge, or else to its first self-loop."""
    count = len(edges)
    preference = np.arange(count) + count * ~is_live(edges)
    vertices, numbered = np.unique(edges, return_inverse=True)
    numbered = numbered.reshape(edges.shape)
    lightest = np.full(len(vertices), 2 * count)
    np.minimum.at(lightest, numbered, preference[:, None])
    return lightest[numbered] % count


def label_supervertices(choices: Numbers, is_selected: Mask) -> Numbers:
    """Step b: the table of each rank's root. An edge that nothing selected has no row, and so its
    rank stands for itself. The others point at the lighter of those that their ends selected.
    """
    return find_roots(np.where(is_selected, choices.min(axis=1), np.arange(len(choices))))


def rename_endpoints(choices: Numbers, table: Numbers) -> Numbers:
    """Step c: each end takes the root of the edge that it selected, and the smaller goes first."""
    return np.sort(table[choices], axis=1)
