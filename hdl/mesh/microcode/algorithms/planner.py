"""Chooses how often each level of the recursion coarsens, and how far it splits.

A block whose forest has at most so many edges left has three moves: coarsen once, split and then
solve the survivors, or run the pipeline. The assembler counts the cycles of each, and a memoised
search finds the cheapest sequence.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...config import Config
from ...geometry import is_ring_side
from ..assembler.collector import collector_paused
from .coarsening import after_coarsening
from .costs import Costs
from .forest import BLOCKS_WORDS, SURVIVORS_WORDS, Plan

# Registers in which levels keep their words without parking. Parking costs cycles, so these go to
# the outer levels, where most of the time is spent.
SPARE_WORDS = 6
# For fewer edges than this, a shortcut is not worth its microcode, and the cycles of its branch.
_LEAST_SHORTCUT = 64


class Strategy(NamedTuple):
    """All the choices of one `stout` program."""

    plan: Plan
    tree_bits: int  # the forest that step 1 leaves fits a block of 2^tree_bits PEs
    tree_levels: int  # of tree labeling, before the pipeline takes what is left
    ring_side: int
    spare_words: int
    few_edges: int = 0  # so many live edges leave step 1, and finish on the ring
    last_rounds: int = 0  # that finish the forest after step 1, if few supervertices are left


@collector_paused()
def best_strategy(
    costs: Costs,
    ring_side: int = 0,
    rounds: int = 0,
    labels: bool = True,
    spare_words: int = SPARE_WORDS,
) -> Strategy:
    """The cheapest strategy with this ring and so many rounds at the top. 0 leaves either open.

    Whoever sets the rounds wants to see the paper's steps, and so gets no shortcuts past them.
    """
    cycles, strategy = _cheapest(costs, ring_side, rounds, labels, spare_words)
    if rounds:
        return strategy
    # A shortcut must be quicker than the steps that it replaces, or it would be the worst case.
    rounds, checking = strategy.plan.rounds, costs.checking()
    budget = cycles - costs.step_1(rounds) - (rounds + 1) * checking
    few_edges = _few_edges(costs, strategy.ring_side, labels, budget)
    return strategy._replace(few_edges=few_edges, last_rounds=_last_rounds(costs, rounds, budget))


def _few_edges(costs: Costs, ring_side: int, labels: bool, budget: int) -> int:
    """As many as a ring holds, up to a quarter of the mesh."""
    most = min(ring_side**costs.config.dims, costs.config.pes // 4)
    while most >= _LEAST_SHORTCUT and costs.finishing_on_ring(most, ring_side, labels) > budget:
        most //= 2
    return most if most >= _LEAST_SHORTCUT else 0


def _last_rounds(costs: Costs, first_rounds: int, budget: int) -> int:
    """They finish 2^(rounds + 1) supervertices, which is at most half of what step 1 may leave."""
    bits, rounds = costs.config.index_bits, 0
    while first_rounds + rounds + 3 <= bits and costs.config.pes >= 4 * _LEAST_SHORTCUT:
        budget -= costs.coarsening(bits, (4 << rounds) - 2) + costs.checking()
        if budget < 0:
            break
        rounds += 1
    return rounds


def least_cycles(costs: Costs, ring_side: int, labels: bool) -> int:
    """Of steps 1 to 3 and tree labeling alone. No program of `stout` is as quick as that."""
    return _cheapest(costs, ring_side, 0, labels, SPARE_WORDS)[0]


def possible_rounds(config: Config) -> range:
    """After fewer, two blocks' forests do not fit half of the mesh. After more, nothing is left."""
    return range(min(2, config.index_bits - 1), config.index_bits)


def _cheapest(
    costs: Costs, ring_side: int, rounds: int, labels: bool, spare_words: int
) -> tuple[int, Strategy]:
    # The whole recursion costs about a dozen coarsenings, so a ring that costs more is no use.
    # Of the other rings, only the four largest are worth the time of a search.
    useful = ring_sides(costs, lambda bits: 12 * costs.coarsening(bits))[-4:]
    searches = (_Search(costs, side) for side in ([ring_side] if ring_side else useful))
    tried = [rounds] if rounds else possible_rounds(costs.config)
    found = (each for search in searches for each in search.strategies(tried, labels, spare_words))
    return min(found, key=_cycles)


def ring_sides(costs: Costs, alternative: Callable[[int], int]) -> list[int]:
    """1, 2, 4 and so on, below the mesh's side, while the pipeline beats `alternative(bits)`."""
    sides = [1]
    for level in range(1, costs.config.side_bits):
        if not is_ring_side(costs.config, 1 << level):
            continue
        bits = level * costs.config.dims
        if costs.pipeline(bits, 1 << level, False) >= alternative(bits):
            break
        sides.append(1 << level)
    return sides


class _Search:
    """Plans for one ring, each with its cycles."""

    def __init__(self, costs: Costs, ring_side: int) -> None:
        self._costs, self._ring_side = costs, ring_side
        self._ring_bits = costs.config.dims * (ring_side.bit_length() - 1)
        self._best = cache(self._find_best)

    def strategies(
        self, tried: Iterable[int], labels: bool, spare_words: int
    ) -> Iterator[tuple[int, Strategy]]:
        """The top level runs all three steps and tree labeling, whatever else would be faster."""
        bits, least = self._costs.config.index_bits, float("inf")
        for rounds in tried:
            forest_edges = after_coarsening(1 << bits, rounds)
            if (step_1 := self._costs.step_1(rounds) + rounds * self._costs.checking()) >= least:
                return
            tree_bits = forest_edges.bit_length()
            labeling, levels = self._best_labeling(tree_bits) if labels else (0, 0)
            labeling += labels * self._costs.gathering_trees(tree_bits)
            for cycles, plan in self._splits(bits, forest_edges, spare_words, True):
                least = min(least, cycles := step_1 + cycles + labeling)
                plan = replace(plan, rounds=rounds)
                yield cycles, Strategy(plan, tree_bits, levels, self._ring_side, spare_words)

    def _find_best(
        self, bits: int, forest_edges: int, spare: int, has_ring: bool
    ) -> tuple[int, Plan]:
        """`has_ring` says that no other block with live edges shares this one's ring."""
        if not forest_edges:
            return 0, Plan(bits)
        options = list(self._splits(bits, forest_edges, spare, has_ring))
        if has_ring and bits <= self._ring_bits:
            pipeline = self._costs.pipeline(bits, self._ring_side, False)
            options.append((pipeline, Plan(bits, ring_side=self._ring_side)))
        coarsening = self._costs.coarsening(bits, forest_edges)
        if all(coarsening < cycles for cycles, _ in options):
            cycles, plan = self._best(bits, after_coarsening(forest_edges), spare, has_ring)
            plan = replace(plan, rounds=plan.rounds + 1, forest_edges=forest_edges)
            options.append((coarsening + cycles, plan))
        return min(options, key=_cycles)

    def _splits(
        self, bits: int, forest_edges: int, spare: int, has_ring: bool
    ) -> Iterator[tuple[int, Plan]]:
        """Steps 2 and 3, for each number of blocks whose forests fit half of this block."""
        turns, spare_below = (1, spare - BLOCKS_WORDS) if spare >= BLOCKS_WORDS else (2, spare)
        for split in range(1, bits - (forest_edges - 1).bit_length()):
            block_bits = bits - split
            survivor_bits = ((forest_edges << split) - 1).bit_length()
            step_2, blocks = self._best(
                block_bits, forest_edges, spare_below, block_bits >= self._ring_bits
            )
            step_3, survivors = self._best(
                survivor_bits, forest_edges, max(0, spare - SURVIVORS_WORDS), has_ring
            )
            moving = self._costs.splitting(bits, min(spare, BLOCKS_WORDS))
            yield moving + turns * step_2 + step_3, Plan(bits, 0, blocks, survivors)

    def _best_labeling(self, bits: int) -> tuple[int, int]:
        """Its cycles, and the levels that come before the pipeline: one at least."""
        options, cycles = [], 0
        for left in reversed(range(bits)):
            cycles += self._costs.labeling(left + 1)
            if not left:
                options.append((cycles, bits))
            elif left <= self._ring_bits:
                options.append(
                    (cycles + self._costs.pipeline(left, self._ring_side, True), bits - left)
                )
        return min(options)


def _cycles(option: tuple[int, object]) -> int:
    return option[0]
