"""Whole programs. Each takes one edge for each PE, and answers the edges in the same order."""

from dataclasses import replace
from functools import lru_cache

from ....beats import BeatField
from ....errors import ConfigError
from ....parameters import whole_number
from ...config import Config, is_power_of_two
from ...geometry import ring_order, row_major, z_order
from ..assembler.operations import Assembler
from ..assembler.program import Program, link
from ..routines.hilbert import z_to_hilbert
from ..routines.scanning import number
from ..routines.sorting import sort
from ..routines.transfer import unload
from . import methods
from .planner import Costs, Strategy, best_strategy, least_cycles, possible_rounds, ring_sides

ALGORITHMS = ("auto", "stout", "boruvka", "pipeline", "hybrid")
ORDERS = ("z", "hilbert")
MAX_PLANNED_BITS = 90  # a side of 2^30 in three dimensions, whose plan takes about a minute


def forest_program(
    config: Config,
    algorithm: str = "auto",
    early_exit: bool = True,
    base_side: int = 0,
    rounds: int = 0,
) -> Program:
    """The program that gives each edge its component's label, and says if it is in the forest.

    `base_side` is the side of the blocks that `stout` and `hybrid` hand to the pipeline. With 1
    they never do. `rounds` is how often `stout` coarsens the whole mesh. With 0, either is chosen
    by counted cycles.
    """
    choices = {"base_side": base_side, "rounds": rounds}
    plan = [0 if value is None else whole_number(name, value) for name, value in choices.items()]
    if algorithm not in ALGORITHMS:
        raise ConfigError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}")
    return _forest_program(config, algorithm, bool(early_exit), *plan)


@lru_cache(maxsize=32)
def _forest_program(
    config: Config, algorithm: str, early_exit: bool, base_side: int, rounds: int
) -> Program:
    if algorithm in ("auto", "stout") and config.index_bits > MAX_PLANNED_BITS:
        raise ConfigError(
            f"{algorithm} is planned for up to 2^{MAX_PLANNED_BITS} PEs, not 2^{config.index_bits}"
        )
    if base_side and algorithm not in ("stout", "hybrid"):
        raise ConfigError(f"only stout and hybrid have a base side; {algorithm} does not")
    if base_side and not (is_power_of_two(base_side) and base_side < config.side):
        raise ConfigError(
            f"base side must be a power of two below the side ({config.side}), not {base_side}"
        )
    if rounds and algorithm != "stout":
        raise ConfigError(f"only stout has a choice of rounds; {algorithm} does not")
    if rounds and rounds not in possible_rounds(config):
        first, last = possible_rounds(config)[0], possible_rounds(config)[-1]
        choice = f"{first} to {last}" if first < last else first
        raise ConfigError(f"on a {config.shape} mesh, rounds is {choice}, not {rounds!r}")
    if algorithm == "auto":
        return replace(_fastest(config, early_exit), name="auto")
    if algorithm == "stout":
        return stout_program(config, best_strategy(Costs(config), base_side, rounds), early_exit)

    asm = Assembler(config, early_exit)
    if algorithm == "pipeline":
        ring_side = config.side
        methods.pipeline(asm, ring_order(config, ring_side))
    elif algorithm == "boruvka":
        ring_side = 1
        methods.boruvka(asm)
    else:
        ring_side = base_side or _hybrid_base_side(Costs(config))
        methods.hybrid(asm, ring_side)
    return _link_forest(asm, algorithm, ring_side)


def stout_program(config: Config, strategy: Strategy, early_exit: bool = True) -> Program:
    asm = Assembler(config, early_exit)
    methods.stout(asm, strategy)
    return _link_forest(asm, "stout", strategy.ring_side)


@lru_cache(maxsize=32)
def sort_program(config: Config, order: str = "z") -> Program:
    """The program that only sorts the edges, by weight and position, along a curve."""
    if order not in ORDERS or (order == "hilbert" and config.dims != 2):
        raise ConfigError(f"order must be z, or hilbert in 2 dimensions, not {order!r}")
    asm = Assembler(config)
    with (
        asm.fields("u", "v", "position") as (u, v, position),
        methods.loaded(asm, (u, v)) as weight,
    ):
        with asm.phase("number"):
            number(asm, row_major(config), position)
        with asm.phase("sort"):
            sort(asm, z_order(config), ((*weight, position, u, v),), len(weight) + 1)
        if order == "hilbert":
            with asm.phase("hilbert"):
                z_to_hilbert(asm, z_order(config), (*weight, position, u, v))
        unload(asm, (u, v, *weight))
    return link(asm, "sort", _edge_fields(config), _edge_fields(config))


def _fastest(config: Config, early_exit: bool) -> Program:
    """The method with the lowest worst case, of those that fit the register file."""
    pipeline = forest_program(config, "pipeline", early_exit, 0)
    if _beats_the_others(pipeline):
        return pipeline  # which also needs the fewest registers
    programs = (forest_program(config, name, early_exit, 0) for name in ALGORITHMS[1:])
    fitting = (program for program in programs if program.fits)
    return min(fitting, key=lambda program: program.worst_case, default=pipeline)


def _beats_the_others(pipeline: Program) -> bool:
    """Whether it takes fewer cycles than just a part of each, which saves assembling them."""
    config, costs = pipeline.config, Costs(pipeline.config)
    cycles = pipeline.worst_case - sort_program(config).phases["sort"]  # they all start with that
    if cycles <= costs.step_1(1):
        return True
    # `boruvka` coarsens at least as often as `hybrid`.
    rounds = methods.hybrid_rounds(config, _hybrid_base_side(costs))
    return cycles <= costs.step_1(rounds) and cycles <= least_cycles(costs)


def _hybrid_base_side(costs: Costs) -> int:
    """The largest side, below the mesh's, at which the pipeline costs less than a coarsening."""
    return ring_sides(costs, lambda bits: costs.coarsening(costs.config.index_bits))[-1]


def _link_forest(asm: Assembler, name: str, ring_side: int) -> Program:
    results = BeatField("label", asm.config.label_bits), BeatField("in_forest", 1)
    return link(asm, name, _edge_fields(asm.config), results, ring_side)


def _edge_fields(config: Config) -> tuple[BeatField, ...]:
    # Padding is the self-loop (0, 0), which no algorithm chooses and which joins nothing.
    label = config.label_bits
    return BeatField("u", label), BeatField("v", label), BeatField("weight", config.weight_bits)
