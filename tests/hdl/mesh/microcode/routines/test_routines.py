"""Each routine in the emulator, in the whole mesh and in aligned blocks of it."""

from dataclasses import replace
from itertools import accumulate, groupby

import numpy as np
import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.geometry import backwards, indices, mirrored, ring_order, row_major
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.mesh.microcode.routines.concentrating import concentrate, distribute
from meshforest.hdl.mesh.microcode.routines.routing import compact, lookup
from meshforest.hdl.mesh.microcode.routines.scanning import Combine, reduce, scan, spread
from meshforest.hdl.mesh.microcode.routines.sorting import sort
from meshforest.hdl.mesh.microcode.routines.tables import translate
from support.routines import routine_program, run_in_z_order, z_places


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


def test_compact_keeps_order(blocks):
    def body(asm, region, fields):
        compact(asm, region, fields[0], fields[1:2])

    for given, got in blocks.run(body, blocks.random(3, 1000) % (3, 1000, 1)):
        kept = given[given[:, 0] != 0, 1]
        assert (got[: len(kept), 1] == kept).all()


def test_translate_takes_values_from_the_table_and_leaves_other_names(blocks):
    given = blocks.random(3, 2 * blocks.size)
    given[:, :, 1] = given[:, :, 0] * 7 + 1
    given[:, ::3, :2] = 65535
    for block, got in blocks.run(lambda asm, at, w: translate(asm, at, w[:2], w[2]), given):
        table = dict(block[:, :2].tolist())
        assert got[:, 2].tolist() == [table.get(name, name) for name in block[:, 2]]


@pytest.mark.parametrize("link_words", [1, 2, 4])
def test_two_records_a_pe_sort_into_the_mirrored_order(blocks, link_words):
    def body(asm, region, fields):
        sort(asm, mirrored(region), (fields[:3], fields[3:]), 2)

    blocks.config = replace(blocks.config, link_words=link_words)
    places = [int(f"{place:0{blocks.bits}b}"[::-1], 2) for place in range(blocks.size)]
    for given, got in blocks.run(body, blocks.random(6, 4) * 21845):
        given, got = given.reshape(-1, 3).tolist(), got[places].reshape(-1, 3).tolist()
        assert [record[:2] for record in got] == sorted(record[:2] for record in given)
        assert sorted(got) == sorted(given)


def test_the_mirrored_sort_takes_9_sides_a_word_and_not_14():
    def per_side(order):
        def body(asm, mesh, words):
            sort(asm, order(mesh), (words[:1], words[1:]), 1)

        return round(routine_program(Config(side=2**20), 2, body).worst_case / 2**20, 1)

    assert (per_side(mirrored), per_side(tuple)) == (9, 14)


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_concentrate_keeps_the_order_and_distribute_undoes_it(blocks, share):
    def there_and_back(asm, region, words):
        concentrate(asm, region, words[0], words[1:2])
        asm.copy(words[2], words[1])
        distribute(asm, region, words[0], words[1:2])

    records = blocks.random(3, 2**16)
    records[..., 0] = records[..., 0] < share * 2**16
    for given, got in blocks.run(there_and_back, records):
        chosen = given[given[:, 0] == 1, 1]
        assert (got[: len(chosen), 2] == chosen).all() and (got[:, 1] == given[:, 1]).all()
