"""Coarsening and tree labeling in the emulator, in the whole mesh and in aligned blocks of it."""

import random

import numpy as np
import pytest

from meshforest.golden import coarsening, tree_labeling
from meshforest.hdl.mesh.microcode.algorithms.coarsening import coarsen
from meshforest.hdl.mesh.microcode.algorithms.edges import Edges
from support.graphs import hard_graphs, random_forest
from support.routines import Blocks, label_without_pipeline


@pytest.mark.parametrize("seed", range(3))
def test_tree_labeling_matches_the_golden_model(blocks, seed):
    rng = random.Random(seed)
    forests = np.array([random_forest(blocks.size, rng) for _ in range(blocks.count)])
    for given, got in blocks.run(label_without_pipeline, forests):
        assert (got[:, 1] == tree_labeling.label_trees(given[:, :2])).all()


def test_tree_labeling_of_a_tree_that_needs_every_level():
    # Each vertex gets a child, and the edges move to the children: a level only undoes that.
    tree = []
    for size in (2**level for level in range(8)):
        tree = [(u + size, v + size) for u, v in tree] + [(v, v + size) for v in range(size)]
    given = np.array([[(u, v, 9) for u, v in [*tree, (200, 200)]]])
    edges, levels = given[0, :, :2], 0
    while coarsening.is_live(edges).any():
        edges, levels = tree_labeling.form_subtrees(edges), levels + 1
    assert levels == 8
    ((_, got),) = Blocks(16, 2, 8).run(label_without_pipeline, given)
    assert (got[:, 1] == 0).all()


@pytest.mark.parametrize("front_bits_fewer", [0, 1])
def test_coarsening_matches_the_golden_model(blocks, front_bits_fewer):
    def coarsen_in_front(asm, region, words):
        coarsen(asm, region, Edges(*words), max(1, len(region) - front_bits_fewer), 0)

    for name, edges in hard_graphs(blocks.config.pes).items():
        padded = np.array(edges + [(0, 0, 0)] * (blocks.config.pes - len(edges))) * (1, 1, 0)
        given = padded.reshape(blocks.count, blocks.size, 3)
        for block in given if front_bits_fewer else ():  # one round halves what the next can choose
            block[:, :2] = coarsening.coarsen(block[:, :2])[0]
        for block, got in blocks.run(coarsen_in_front, given):
            assert (got == np.column_stack(coarsening.coarsen(block[:, :2]))).all(), name
