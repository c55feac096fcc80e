"""Whole programs. Each takes one edge for each PE, and answers the edges in the same order."""

from dataclasses import replace
from functools import lru_cache, partial

from ....arguments import text, truth, wrong_kind
from ....beats import BeatField
from ....errors import ConfigError
from ....parameters import whole_number
from ...config import Config, is_power_of_two
from ...geometry import is_ring_side, row_major, z_order
from ..assembler.collector import collector_paused
from ..assembler.operations import Assembler
from ..assembler.program import Program, link
from ..routines.hilbert import z_to_hilbert
from ..routines.scanning import number
from ..routines.sorting import sort
from ..routines.transfer import load, unload
from .choosing import Chooser, Method, check_algorithm
from .costs import Costs
from .edges import Job
from .planner import possible_rounds

ORDERS = ("z", "hilbert")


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
    if not isinstance(config, Config):
        raise wrong_kind("config", "a Config, such as Config(side=16)", config)
    choices = {"base_side": base_side, "rounds": rounds}
    plan = [0 if value is None else whole_number(name, value) for name, value in choices.items()]
    check_algorithm(config, text("algorithm", algorithm))
    return _forest_program(config, algorithm, truth("early_exit", early_exit), *plan)


@lru_cache(maxsize=32)
def _forest_program(
    config: Config, algorithm: str, early_exit: bool, base_side: int, rounds: int
) -> Program:
    if base_side and algorithm not in ("stout", "hybrid"):
        raise ConfigError(f"only stout and hybrid have a base side; {algorithm} does not")
    if base_side and not (is_power_of_two(base_side) and base_side < config.side):
        raise ConfigError(
            f"base side must be a power of two below the side ({config.side}), not {base_side}"
        )
    if base_side and not is_ring_side(config, base_side):
        raise ConfigError(
            f"with fold {config.fold}, base side is 1, or {max(config.patch)} or more, "
            f"not {base_side}"
        )
    if rounds and algorithm != "stout":
        raise ConfigError(f"only stout has a choice of rounds; {algorithm} does not")
    if rounds and rounds not in possible_rounds(config):
        first, last = possible_rounds(config)[0], possible_rounds(config)[-1]
        choice = f"{first} to {last}" if first < last else first
        raise ConfigError(f"on a {config.shape} mesh, rounds is {choice}, not {rounds!r}")
    assemble = partial(program_of, config, early_exit=early_exit)
    chooser = Chooser(Costs(config), assemble, config.weight_words, True, base_side, rounds)
    return replace(chooser.choose(algorithm)[1], name=algorithm)


@collector_paused()
def program_of(config: Config, method: Method, early_exit: bool = True) -> Program:
    """Load the edges, run the method, and unload its answers."""
    asm = Assembler(config, early_exit)
    # Any vertex will do as the pipeline's label, which spares it two sorts.
    own_label = ["label"] * (method.name != "pipeline")
    with (
        asm.fields("u", "v", "origin", *own_label) as (u, v, origin, *labels),
        asm.fields(*["weight"] * config.weight_words) as weight,
    ):
        label = labels[0] if labels else v
        load(asm, (u, v, *weight))
        asm.show("loaded")
        method.emit(asm, Job(u, v, weight, origin, label))
        unload(asm, (label, origin))
    results = BeatField("label", config.label_bits), BeatField("in_forest", 1)
    return link(asm, method.name, _edge_fields(config), results, method.ring_side)


@lru_cache(maxsize=32)
def sort_program(config: Config, order: str = "z") -> Program:
    """The program that only sorts the edges, by weight and position, along a curve."""
    if order not in ORDERS or (order == "hilbert" and config.dims != 2):
        raise ConfigError(f"order must be z, or hilbert in 2 dimensions, not {order!r}")
    asm = Assembler(config)
    with (
        asm.fields("u", "v", "position") as (u, v, position),
        asm.fields(*["weight"] * config.weight_words) as weight,
    ):
        load(asm, (u, v, *weight))
        with asm.phase("number"):
            number(asm, row_major(config), position)
        with asm.phase("sort"):
            sort(asm, z_order(config), ((*weight, position, u, v),), len(weight) + 1)
        if order == "hilbert":
            with asm.phase("hilbert"):
                z_to_hilbert(asm, z_order(config), (*weight, position, u, v))
        unload(asm, (u, v, *weight))
    return link(asm, "sort", _edge_fields(config), _edge_fields(config))


def _edge_fields(config: Config) -> tuple[BeatField, ...]:
    # Padding is the self-loop (0, 0), which no algorithm chooses and which joins nothing.
    label = config.label_bits
    return BeatField("u", label), BeatField("v", label), BeatField("weight", config.weight_bits)
