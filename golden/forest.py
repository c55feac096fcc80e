"""The paper's minimum spanning forest algorithm, steps 1 to 3.

Any numbers of coarsenings and blocks give the same forest. The mesh plans its own for speed. Here
the caller may choose the top level's, and the levels below take the paper's for two dimensions.
The mesh's shortcuts give the same answer too, so they are left out.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .coarsening import Mask, coarsen, is_live
from .sorting import Numbers, rank_order
from .tree_labeling import label_trees

ROUNDS, BLOCKS = 5, 4


def solve(
    ends: Numbers, weights: Sequence[Any], rounds: int = ROUNDS, blocks: int = BLOCKS
) -> tuple[Mask, Numbers]:
    """For each edge as given: whether it is in the forest, and its component's smallest vertex."""
    order = rank_order(weights)
    coarse, chosen = reduce_vertices(ends[order], rounds)
    survivors = solve_survivors(coarse, solve_blocks(coarse, blocks))
    # Step 1 has named each edge's supervertex, so only the forest between those needs labeling.
    trees = label_trees(keep_chosen(coarse, survivors))
    in_forest, labels = np.zeros(len(ends), bool), np.zeros(len(ends), ends.dtype)
    in_forest[order], labels[order] = chosen | survivors, name_components(ends[order], trees)
    return in_forest, labels


def find_forest(edges: Numbers) -> Mask:
    if not is_live(edges).any():
        return np.zeros(len(edges), bool)
    coarse, chosen = reduce_vertices(edges, ROUNDS)
    return chosen | solve_survivors(coarse, solve_blocks(coarse, BLOCKS))


def reduce_vertices(edges: Numbers, rounds: int) -> tuple[Numbers, Mask]:
    """Step 1: the edges between supervertices, and the edges chosen on the way."""
    chosen = np.zeros(len(edges), bool)
    for _ in range(rounds):
        edges, newly_chosen = coarsen(edges)
        chosen |= newly_chosen
    return edges, chosen


def solve_blocks(edges: Numbers, blocks: int) -> Mask:
    """Step 2: the forest of each block's own edges. A block is a run of ranks."""
    return np.concatenate([find_forest(block) for block in np.array_split(edges, blocks)])


def solve_survivors(edges: Numbers, candidates: Mask) -> Mask:
    """Step 3: the forest of the blocks' forests is the forest of the whole."""
    chosen = np.zeros(len(edges), bool)
    chosen[candidates] = find_forest(edges[candidates])
    return chosen


def name_components(edges: Numbers, trees: Numbers) -> Numbers:
    """For each edge, the smallest vertex among the edges that share its tree's label."""
    smallest = np.full(len(edges), edges.max(initial=0))
    np.minimum.at(smallest, trees, edges.min(axis=1))
    return smallest[trees]


def keep_chosen(edges: Numbers, kept: Mask) -> Numbers:
    """The edges, with all but the kept ones made self-loops."""
    return np.where(kept[:, None], edges, edges[:, [0, 0]])
