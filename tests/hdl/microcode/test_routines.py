"""Each routine in the emulator, in the whole mesh and in aligned blocks of it."""

import random
from itertools import accumulate, groupby

import numpy as np
import pytest

from meshforest.golden import coarsening, tree_labeling
from meshforest.hdl.config import Config
from meshforest.hdl.geometry import backwards, indices, ring_order, row_major
from meshforest.hdl.microcode.coarsening import coarsen
from meshforest.hdl.microcode.edges import Edges
from meshforest.hdl.microcode.programs import sort_program
from meshforest.hdl.microcode.routing import compact, expand, lookup
from meshforest.hdl.microcode.scanning import Combine, reduce, scan, spread
from meshforest.hdl.microcode.sorting import sort
from meshforest.hdl.microcode.tree_labeling import label_trees
from support.graphs import hard_graphs, random_forest
from support.routines import routine_program, run_in_z_order, z_places

BLOCKS = [(2, 2, 2), (8, 2, 1), (8, 2, 3), (8, 2, 4), (16, 2, 8), (4, 3, 4), (4, 3, 6), (2, 5, 5)]


@pytest.fixture(params=BLOCKS, ids=lambda block: "side {} dims {} bits {}".format(*block))
def blocks(request):
    return Blocks(*request.param)


class Blocks:
    """A mesh cut into blocks of 2^bits PEs, each with its own input."""

    def __init__(self, side, dims, bits):
        self.config, self.bits, self.size = Config(side=side, dims=dims), bits, 2**bits
        self.count = self.config.pes // self.size
        self.rng = np.random.default_rng(side + bits)

    def random(self, words, below):
        return self.rng.integers(below, size=(self.count, self.size, words))

    def run(self, body, given):
        """Pairs of each block's input and output."""
        words = given.shape[-1]
        program = routine_program(
            self.config, words, lambda asm, mesh, fields: body(asm, mesh[: self.bits], fields)
        )
        got = run_in_z_order(program, given.reshape(-1, words))
        return zip(given, got.reshape(given.shape), strict=True)


@pytest.mark.parametrize("slots", [1, 2])
def test_sort_orders_keys_and_keeps_records_whole(blocks, slots):
    def body(asm, region, fields):
        sort(asm, region, (fields[:3], fields[3:])[:slots], 2)

    for given, got in blocks.run(body, blocks.random(3 * slots, 4) * 21845):
        given, got = given.reshape(-1, 3).tolist(), got.reshape(-1, 3).tolist()
        assert [record[:2] for record in got] == sorted(record[:2] for record in given)
        assert sorted(got) == sorted(given)


@pytest.mark.parametrize("config", [Config(side=8), Config(side=4, dims=3)], ids=str)
@pytest.mark.parametrize(
    "order", [row_major, lambda c: ring_order(c, c.side), lambda c: backwards(row_major(c))]
)
def test_sort_follows_any_order(config, order):
    program = routine_program(config, 1, lambda asm, _, key: sort(asm, order(config), (key,), 1))
    keys = np.random.default_rng(0).permutation(config.pes)
    got = run_in_z_order(program, keys[:, None])
    assert (got[:, 0] == indices(config, order(config))[z_places(config)]).all()


@pytest.mark.parametrize("side", [2**k for k in range(1, 9)])
def test_sort_takes_at_most_16_sides_a_word(side):
    assert sort_program(Config(side=side)).worst_case <= 16 * side * 4


@pytest.mark.parametrize("slots", [1, 2])
@pytest.mark.parametrize("combine", Combine)
def test_scan_combines_within_runs(blocks, combine, slots):
    records = blocks.random(2 * slots, 200).reshape(blocks.count, -1, 2)
    records[..., 0] = (records[..., 0] < 40).cumsum(axis=1)
    operation = {"MINIMUM": min, "MAXIMUM": max, "ADD": int.__add__}

    def body(asm, region, fields):
        scan(asm, region, (fields[:2], fields[2:])[:slots], combine)

    for given, got in blocks.run(body, records.reshape(blocks.count, blocks.size, -1)):
        runs = groupby(given.reshape(-1, 2).tolist(), lambda record: record[0])
        scans = (
            accumulate((value for _, value in run), operation[combine.name]) for _, run in runs
        )
        assert got.reshape(-1, 2)[:, 1].tolist() == [value for run in scans for value in run]


@pytest.mark.parametrize("slots", [1, 2])
def test_spread_copies_the_first_value_of_each_run(blocks, slots):
    records = blocks.random(2 * slots, 200).reshape(blocks.count, -1, 2)
    records[..., 0] = (records[..., 0] < 40).cumsum(axis=1)

    def body(asm, region, fields):
        spread(asm, region, (fields[:2], fields[2:])[:slots])

    for given, got in blocks.run(body, records.reshape(blocks.count, blocks.size, -1)):
        keys, values = given.reshape(-1, 2).T
        assert (got.reshape(-1, 2)[:, 1] == values[np.searchsorted(keys, keys)]).all()


def test_reduce_tells_every_pe(blocks):
    def body(asm, region, fields):
        reduce(asm, region, fields[0], Combine.ADD)

    for given, got in blocks.run(body, blocks.random(1, 200)):
        assert (got == given.sum()).all()


def test_lookup_finds_the_smallest_value_or_none(blocks):
    def body(asm, region, fields):
        lookup(asm, region, fields[:2], *fields[2:])

    for given, got in blocks.run(body, blocks.random(4, blocks.size) * 255):
        keys, values, queries, _ = given.T
        assert got[:, 3].tolist() == [min(values[keys == q], default=65535) for q in queries]


def test_compact_keeps_order_and_expand_undoes_it(blocks):
    def body(asm, region, fields):
        home, value, compacted = fields
        compact(asm, region, home, (value,))
        asm.copy(compacted, value)
        expand(asm, region, home, (value,))

    for given, got in blocks.run(body, blocks.random(3, 1000) % (3, 1000, 1)):
        kept = given[given[:, 0] != 0, 1]
        assert (got[: len(kept), 2] == kept).all()
        assert (got[:, 1] == given[:, 1]).all()


@pytest.mark.parametrize("seed", range(3))
def test_tree_labeling_matches_the_golden_model(blocks, seed):
    rng = random.Random(seed)
    forests = np.array([random_forest(blocks.size, rng) for _ in range(blocks.count)])
    for given, got in blocks.run(lambda asm, at, fields: label_trees(asm, at, *fields, 1), forests):
        assert (got[:, 2] == tree_labeling.label_trees(given[:, :2])).all()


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
    ((_, got),) = Blocks(16, 2, 8).run(
        lambda asm, at, words: label_trees(asm, at, *words, 1), given
    )
    assert (got[:, 2] == 0).all()


def test_coarsening_matches_the_golden_model(blocks):
    for name, edges in hard_graphs(blocks.config.pes).items():
        padded = np.array(edges + [(0, 0, 0)] * (blocks.config.pes - len(edges))) * (1, 1, 0)
        given = padded.reshape(blocks.count, blocks.size, 3)
        for block, got in blocks.run(lambda asm, at, words: coarsen(asm, at, Edges(*words)), given):
            assert (got == np.column_stack(coarsening.coarsen(block[:, :2]))).all(), name
