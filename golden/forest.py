"""The paper's minimum spanning forest algorithm, steps 1 to 3."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .coarsening import Mask, coarsen, is_live
from .sorting import Numbers, rank_order
from .tree_labeling import label_trees


def solve(ends: Numbers, weights: Sequence[Any], dims: int = 2) -> tuple[Mask, Numbers]:
    """For each edge as given: whether it is in the forest, and its component's smallest vertex."""
    order = rank_order(weights)
    in_forest = np.zeros(len(ends), bool)
    in_forest[order] = find_forest(ends[order], dims)
    return in_forest, label_trees(only(ends, in_forest))


def find_forest(edges: Numbers, dims: int) -> Mask:
    if not is_live(edges).any():
        return np.zeros(len(edges), bool)
    edges, chosen = reduce_vertices(edges, dims)
    candidates = solve_quadrants(edges, dims)
    return chosen | solve_survivors(edges, candidates, dims)


def reduce_vertices(edges: Numbers, dims: int) -> tuple[Numbers, Mask]:
    """Step 1: coarsen 2d + 1 times."""
    chosen = np.zeros(len(edges), bool)
    for _ in range(2 * dims + 1):
        edges, newly_chosen = coarsen(edges)
        chosen |= newly_chosen
    return edges, chosen


def solve_quadrants(edges: Numbers, dims: int) -> Mask:
    """Step 2: the forest of each quadrant's own edges. A quadrant is a run of ranks."""
    quadrants = np.array_split(edges, min(len(edges), 2**dims))
    return np.concatenate([find_forest(quadrant, dims) for quadrant in quadrants])


def solve_survivors(edges: Numbers, candidates: Mask, dims: int) -> Mask:
    """Step 3: the forest of the quadrants' forests is the forest of the whole."""
    chosen = np.zeros(len(edges), bool)
    chosen[candidates] = find_forest(edges[candidates], dims)
    return chosen


def only(edges: Numbers, kept: Mask) -> Numbers:
    """The edges, with all but the kept ones made self-loops."""
    return np.where(kept[:, None], edges, edges[:, [0, 0]])
