"""Whole programs. Each takes one edge a beat, and answers edge i with beat i."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from ..beats import Beat, BeatField
from ..config import Config, ConfigError
from ..geometry import Region, row_major, z_order
from .assembler import Assembler
from .coarsening import Edges, coarsen, leave_if_few_live, rounds_to_finish
from .forest import find_forest
from .hilbert import z_to_hilbert
from .program import Program
from .routing import share_minimum
from .scanning import number
from .schedule import Field, Record
from .sorting import sort
from .transfer import load, unload
from .tree_labeling import label_trees

ALGORITHMS = ("boruvka", "stout")
ORDERS = ("z", "hilbert")


@lru_cache(maxsize=32)
def forest_program(config: Config, algorithm: str = "boruvka", early_exit: bool = True) -> Program:
    """The program that gives each edge its component's label, and says if it is in the forest."""
    if algorithm not in ALGORITHMS:
        raise ConfigError(f"algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}")
    asm = Assembler(config, early_exit)
    {"boruvka": _boruvka, "stout": _stout}[algorithm](asm)
    results = BeatField("label", config.label_bits), BeatField("in_forest", 1)
    return link(asm, algorithm, _edge_fields(config), results)


@lru_cache(maxsize=32)
def sort_program(config: Config, order: str = "z") -> Program:
    """The program that only sorts the edges, by weight and position, along a curve."""
    if order not in ORDERS or (order == "hilbert" and config.dims != 2):
        raise ConfigError(f"order must be z, or hilbert in 2 dimensions, not {order!r}")
    asm = Assembler(config)
    with asm.fields("u", "v") as ends, _loaded(asm, ends) as (*weight, position):
        with asm.phase("number"):
            number(asm, row_major(config), position)
        with asm.phase("sort"):
            sort(asm, z_order(config), ((*weight, position, *ends),), len(weight) + 1)
        if order == "hilbert":
            with asm.phase("hilbert"):
                z_to_hilbert(asm, z_order(config), (*weight, position, *ends))
        unload(asm, (*ends, *weight))
    return link(asm, "sort", _edge_fields(config), _edge_fields(config))


def link(
    asm: Assembler,
    name: str,
    inputs: tuple[BeatField, ...],
    outputs: tuple[BeatField, ...],
    ring_side: int = 1,
) -> Program:
    incoming, outgoing = Beat(inputs, asm.config.word_bits), Beat(outputs, asm.config.word_bits)
    return Program(
        name, asm.config, asm.finish(), incoming, outgoing, asm.registers_needed, ring_side
    )


def _boruvka(asm: Assembler) -> None:
    """Coarsen until no edge is live."""
    mesh = z_order(asm.config)
    with _ranked_edges(asm, mesh) as (edges, origin), asm.fields("label") as (label,):
        with asm.phase("rank"):
            asm.copy(label, edges.u)
            asm.minimum(label, edges.v)
        with asm.loop(rounds_to_finish(asm.config.pes)):
            coarsen(asm, mesh, edges)
            with asm.phase("check"):
                leave_if_few_live(asm, mesh, edges, 0)
        with asm.phase("components"):
            share_minimum(asm, mesh, ((edges.u, label),))
        _deliver(asm, mesh, origin, label, edges.chosen)


def _stout(asm: Assembler) -> None:
    """The paper's forest algorithm, and then its tree labeling on the forest."""
    mesh = z_order(asm.config)
    with _ranked_edges(asm, mesh) as (edges, origin), asm.fields("given_u", "given_v") as given:
        with asm.phase("rank"):
            asm.copy_record(given, (edges.u, edges.v))
        find_forest(asm, mesh, edges)
        label = edges.u._replace(name="label")
        with asm.phase("components"):
            asm.copy(given[1], given[0], where=asm.equal(edges.chosen, 0))
            label_trees(asm, mesh, given[0], given[1], label)
        _deliver(asm, mesh, origin, label, edges.chosen)


@contextmanager
def _ranked_edges(asm: Assembler, mesh: Region) -> Iterator[tuple[Edges, Field]]:
    """Load the edges and sort them. From here on an edge's place stands for its weight."""
    with asm.fields("u", "v", "chosen", "origin") as (u, v, chosen, origin):
        with _loaded(asm, (u, v)) as (*weight, position), asm.phase("rank"):
            number(asm, row_major(asm.config), position)
            number(asm, mesh, origin, shift=1)
            sort(asm, mesh, ((*weight, position, origin, u, v),), len(weight) + 1)
            asm.copy(chosen, 0)
        yield Edges(u, v, chosen), origin


@contextmanager
def _loaded(asm: Assembler, ends: Record) -> Iterator[Record]:
    """Load the edges; gives the sort key, whose last word is left for the position."""
    with asm.fields(*["weight"] * asm.config.weight_words, "position") as key:
        load(asm, (*ends, *key[:-1]))
        yield key


def _deliver(asm: Assembler, order: Region, origin: Field, label: Field, chosen: Field) -> None:
    """Send results back to where their edges came in, with `chosen` in the low bit of `origin`."""
    with asm.phase("deliver"):
        asm.toggle(origin, origin, 1, where=~asm.equal(chosen, 0))
        sort(asm, order, ((origin, label),), 1)
    unload(asm, (label, origin))


def _edge_fields(config: Config) -> tuple[BeatField, ...]:
    # Padding is the self-loop (0, 0), which no algorithm chooses and which joins nothing.
    label = config.label_bits
    return BeatField("u", label), BeatField("v", label), BeatField("weight", config.weight_bits)
