"""The planned recursion at sides too large to run: that it is sound, and that it scales."""

from functools import cache

import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.costs import Costs
from meshforest.hdl.mesh.microcode.algorithms.planner import best_strategy
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from support.routines import stout_program

slow = pytest.mark.slow


def planned(side_bits, dims, link_words=1, base_side=0):
    return _planned(side_bits, dims, link_words, base_side)


@cache
def _planned(side_bits, dims, link_words, base_side):
    config = Config(side=2**side_bits, dims=dims, link_words=link_words)
    strategy = best_strategy(Costs(config), base_side)
    return strategy, stout_program(config, strategy)


def per_side(*parameters):
    _, program = planned(*parameters)
    return program.worst_case / program.config.side


def edges_left(forest_edges, rounds):
    for _ in range(rounds):
        forest_edges = max(0, (forest_edges + 1) // 2 - 1)
    return forest_edges


@cache
def assert_finishes(plan, forest_edges, dims):
    left = edges_left(forest_edges, plan.rounds)
    assert not plan.rounds or (plan.forest_edges or 2**plan.bits) >= min(forest_edges, 2**plan.bits)
    if plan.ring_side:
        assert 2**plan.bits <= plan.ring_side**dims
    elif plan.blocks:
        assert plan.blocks.bits < plan.bits > plan.survivors.bits
        assert left * 2 ** (plan.bits - plan.blocks.bits) <= 2**plan.survivors.bits
        assert_finishes(plan.blocks, left, dims)
        assert_finishes(plan.survivors, left, dims)
    else:
        assert left == 0


@pytest.mark.parametrize(
    ("side_bits", "dims"),
    [
        pytest.param(bits, dims, marks=[slow] * (bits * dims > 24))
        for bits in (1, 2, 5, 9, 12, 30)
        for dims in (2, 3)
    ],
)
def test_every_level_has_room_for_its_survivors_and_finishes(side_bits, dims):
    strategy, program = planned(side_bits, dims)
    plan, pes = strategy.plan, program.config.pes
    assert plan.rounds and plan.blocks and plan.survivors and strategy.tree_levels
    assert_finishes(plan, pes, dims)
    assert edges_left(pes, plan.rounds) <= 2**strategy.tree_bits


@slow
@pytest.mark.parametrize("dims", [2, 3])
@pytest.mark.parametrize("side_bits", [18, 24, 30])
def test_the_register_file_stops_growing(side_bits, dims):
    assert planned(side_bits, dims)[1].registers == 29


@pytest.mark.parametrize(
    ("side_bits", "dims", "link_words", "budget"),
    [
        pytest.param(30, 2, 1, 1300, marks=slow),
        pytest.param(30, 2, 4, 570, marks=slow),
        pytest.param(30, 3, 1, 3800, marks=slow),
        *((side_bits, 2, 1, 1330) for side_bits in (1, 2, 3, 4, 5, 9, 12)),
        (8, 2, 4, 725),
    ],
)
def test_cycles_keep_to_their_budget(side_bits, dims, link_words, budget):
    assert per_side(side_bits, dims, link_words) <= budget


def test_cycles_for_each_pe_of_the_side_level_off():
    figures = [per_side(side_bits, 2) for side_bits in (5, 9, 12)]
    assert max(figures) <= 1.02 * min(figures)  # each further round would add 4%


@slow
@pytest.mark.parametrize(
    ("link_words", "base_side"),
    [(1, 0), *(pytest.param(*other, marks=pytest.mark.sweep) for other in [(4, 0), (1, 1)])],
)
@pytest.mark.parametrize("dims", [2, 3])
def test_the_constant_converges_and_the_microcode_stays_polylogarithmic(
    dims, link_words, base_side
):
    c = {k: per_side(k, dims, link_words, base_side) for k in (12, 18, 24, 30)}
    # A factor of log(side) would add the same both times.
    assert abs(c[30] - c[24]) <= max(0.25 * abs(c[18] - c[12]), 0.001 * c[30])
    words = {k: len(planned(k, dims, link_words, base_side)[1].lines) for k in (18, 30)}
    assert words[30] <= (30 / 18) ** 2.5 * words[18]


def coarsens_below(plan):
    return any(
        part and (part.rounds or coarsens_below(part)) for part in (plan.blocks, plan.survivors)
    )


@slow
def test_the_sides_from_which_the_default_plan_coarsens_inside_and_parks():
    assert [coarsens_below(planned(bits, 2)[0].plan) for bits in (10, 11)] == [False, True]
    assert [planned(bits, 2)[1].registers for bits in (13, 14)] == [24, 29]


@slow
def test_a_smaller_register_file_gets_a_plan_with_fewer_spare_words():
    program = forest_program(Config(side=2**14, registers=24), "stout")
    assert program.fits and program.worst_case > planned(14, 2)[1].worst_case
