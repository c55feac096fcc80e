"""What the planner pays for each of its moves."""

from collections.abc import Callable
from functools import cache, partial

from ...config import Config
from ...geometry import Region, z_order
from ..assembler.operations import Assembler
from ..routines.parking import parking_lot
from ..routines.sorting import sort
from .coarsening import after_coarsening, bits_to_hold, coarsen, table_bits
from .edges import Edges
from .forest import BLOCKS_WORDS, Plan, Storage, solve_blocks, solve_survivors
from .pipeline import kruskal_in_blocks
from .shortcuts import finish_on_ring, leave_if_few_live
from .tree_labeling import label_trees


class Costs:
    """The cycles of each move in a block of 2^bits PEs, counted by assembling it."""

    def __init__(self, config: Config) -> None:
        self.config, self._mesh = config, z_order(config)
        self._asm = Assembler(config)  # one for all, so that their routines are assembled once
        self._round = cache(self._count_round)
        self.splitting = cache(self._splitting)
        self.labeling = cache(self._labeling)
        self.gathering_trees = cache(self._gathering_trees)
        self.checking = cache(self._checking)
        self.pipeline = cache(self._pipeline)

    def coarsening(self, bits: int, forest_edges: int = 0) -> int:
        """Few forest edges make it cheaper. With 0, there is one for each PE."""
        return self._round(bits, bits_to_hold(bits, forest_edges or 1 << bits))

    def ranking(self, weight_words: int) -> int:
        """The sort by weight. With no weight there is none."""
        with self._asm.fields(*["word"] * (weight_words + 3)) as record:
            ranked = partial(sort, self._asm, self._mesh, (record,), weight_words + 1)
            return self._asm.count(ranked) if weight_words else 0

    def step_1(self, rounds: int) -> int:
        """Coarsening the whole mesh so many times."""
        left = (after_coarsening(self.config.pes, done) for done in range(rounds))
        return sum(self.coarsening(self.config.index_bits, forest_edges) for forest_edges in left)

    def _count_round(self, bits: int, least_bits: int) -> int:
        def round_(asm: Assembler, block: Region, edges: Edges) -> None:
            coarsen(asm, block, edges, table_bits(asm, block, edges, 1 << least_bits), 0)

        return self._count(bits, round_)

    def _splitting(self, bits: int, spare_words: int) -> int:
        """Steps 2 and 3, without their recursion."""

        def split(asm: Assembler, block: Region, edges: Edges) -> None:
            with asm.fields(*["saved"] * BLOCKS_WORDS) as spare, parking_lot(asm, 2) as lot:
                for step in (solve_blocks, solve_survivors):
                    step(asm, block, edges, Plan(0), Storage(spare[:spare_words], lot))

        return self._count(bits, split)

    def _labeling(self, bits: int) -> int:
        """One level of steps i to v."""
        return self._count(
            bits, lambda asm, at, edges: label_trees(asm, at, *edges[:2], bits, 1, 1)
        )

    def _gathering_trees(self, bits: int) -> int:
        """Taking the edges for tree labeling to a block at the front, and their labels back."""
        return self._on_mesh(lambda asm, at, edges: label_trees(asm, at, *edges[:2], bits, 0, 1))

    def _checking(self) -> int:
        """The count of live edges between two rounds."""
        return self._on_mesh(lambda asm, _, edges: leave_if_few_live(asm, edges))

    def finishing_on_ring(self, most: int, ring_side: int, labels: bool) -> int:
        return self._on_mesh(
            lambda asm, _, edges: finish_on_ring(asm, edges, most, ring_side, labels)
        )

    def _on_mesh(self, move: Callable[[Assembler, Region, Edges], None]) -> int:
        return self._count(self.config.index_bits, move)

    def _pipeline(self, bits: int, ring_side: int, labels: bool) -> int:
        return self._count(
            bits, lambda asm, _, edges: kruskal_in_blocks(asm, ring_side, edges, 1 << bits, labels)
        )

    def _count(self, bits: int, move: Callable[[Assembler, Region, Edges], None]) -> int:
        with self._asm.fields(*Edges._fields) as fields:
            return self._asm.count(lambda: move(self._asm, self._mesh[:bits], Edges(*fields)))
