"""Which method does a job, and with which plan, in the registers that there are."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from ....errors import ConfigError
from ...config import Config
from ..assembler.collector import collector_paused
from ..assembler.image import Image
from ..assembler.operations import Assembler
from . import methods
from .costs import Costs
from .edges import Job
from .planner import SPARE_WORDS, Strategy, best_strategy, least_cycles, ring_sides

ALGORITHMS = ("auto", "stout", "boruvka", "pipeline", "hybrid")
MAX_PLANNED_BITS = 90  # a side of 2^30 in three dimensions, whose plan takes about a minute

_Image = TypeVar("_Image", bound=Image)


class Method(NamedTuple):
    """An algorithm with all its choices made."""

    name: str
    ring_side: int
    emit: Callable[[Assembler, Job], None]


def check_algorithm(config: Config, algorithm: str) -> None:
    if algorithm not in ALGORITHMS:
        raise ConfigError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}")
    if algorithm in ("auto", "stout") and config.index_bits > MAX_PLANNED_BITS:
        raise ConfigError(
            f"{algorithm} is planned for up to 2^{MAX_PLANNED_BITS} PEs, not 2^{config.index_bits}"
        )


def stout_method(strategy: Strategy) -> Method:
    return Method("stout", strategy.ring_side, partial(methods.stout, strategy=strategy))


class Chooser(Generic[_Image]):
    """`assemble` makes the microcode around a method, whose cycles and registers then count.

    ring_side, rounds: of `stout` and `hybrid`, or 0 to leave them open. The pipeline needs a ring
                       through the whole mesh, whatever `ring_side` says.
    """

    def __init__(
        self,
        costs: Costs,
        assemble: Callable[[Method], _Image],
        weight_words: int,
        labels: bool,
        ring_side: int = 0,
        rounds: int = 0,
    ) -> None:
        self._costs, self._assemble, self._weight_words = costs, assemble, weight_words
        self._labels, self._ring_side, self._rounds = labels, ring_side, rounds

    @collector_paused()
    def choose(self, algorithm: str) -> tuple[Method, _Image]:
        """If nothing fits the registers, this is what comes nearest."""
        config = self._costs.config
        if algorithm == "auto":
            return self._fastest()
        if algorithm == "stout":
            return self._stout()
        if algorithm == "pipeline":
            method = Method(algorithm, config.side, methods.pipeline)
        elif algorithm == "boruvka":
            method = Method(algorithm, 1, methods.boruvka)
        else:
            side = self._hybrid_side()
            method = Method(algorithm, side, partial(methods.hybrid, base_side=side))
        return method, self._assemble(method)

    def fastest_of(self, algorithms: tuple[str, ...]) -> tuple[Method, _Image]:
        return min(map(self.choose, algorithms), key=_merit)

    def none_beats(self, cycles: int) -> bool:
        """Whether just a part of each coarsening method takes this long. It assembles none."""
        costs = self._costs
        cycles -= costs.ranking(self._weight_words)
        if cycles <= costs.step_1(1):
            return True
        # `boruvka` coarsens at least as often as `hybrid`.
        rounds = methods.hybrid_rounds(costs.config, self._hybrid_side())
        return cycles <= costs.step_1(rounds) and cycles <= least_cycles(
            costs, self._ring_side, self._labels
        )

    def _fastest(self) -> tuple[Method, _Image]:
        method, image = self.choose("pipeline")
        if image.fits and self.none_beats(image.worst_case):
            return method, image
        return self.fastest_of(ALGORITHMS[1:])

    def _stout(self) -> tuple[Method, _Image]:
        """With fewer spare words it parks more, which is slower but may take fewer registers."""
        tried, spare_words = [], SPARE_WORDS
        while True:
            strategy = best_strategy(
                self._costs, self._ring_side, self._rounds, self._labels, spare_words
            )
            method = stout_method(strategy)
            tried.append((method, image := self._assemble(method)))
            if image.fits or not spare_words:
                return min(tried, key=_merit)
            spare_words = max(0, spare_words - image.excess)

    def _hybrid_side(self) -> int:
        """The largest side, below the mesh's, at which the pipeline beats one coarsening."""
        costs, bits = self._costs, self._costs.config.index_bits
        return self._ring_side or ring_sides(costs, lambda _: costs.coarsening(bits))[-1]


def _merit(choice: tuple[Method, Image]) -> tuple[int, int]:
    _, image = choice
    return max(0, image.excess), image.worst_case
