"""From a graph to a checked result: stream its edges through a mesh, in batches if need be."""

import re
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..golden.coarsening import Mask
from ..golden.sorting import Numbers
from ..hdl.config import Config, ConfigError
from ..hdl.microcode.algorithms.programs import forest_program
from ..hdl.microcode.assembler.program import Program
from ..sim.engine import Answer, Cycles, Progress, silent
from ..sim.engines import engine_named
from .check import check
from .graph import Graph, InputError, InputWarning
from .input import DECIMALS, FORMATS, HEADERS, read_graph
from .input.weights import keys, negated
from .planning import check_size, choose_engine, estimate, room_for, smallest_side
from .result import Edge, Result

ASSEMBLING = "planning and assembling the microcode"
_CHECKING = "checking against the golden model"


class Batch(NamedTuple):
    """One run of the mesh."""

    program: Program
    edges: Numbers  # their positions in the graph
    packet: list[int]
    answer: Answer
    in_forest: Mask
    labels: Numbers


def solve(
    graph: Any,
    *,
    maximum: bool = False,
    side: int | None = None,
    dims: int = 2,
    tile: int | None = None,
    link_words: int = 1,
    beat_edges: int = 1,
    algorithm: str = "auto",
    base_side: int | None = None,
    early_exit: bool = True,
    engine: str = "auto",
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    decimal: str | None = None,
    header: str | None = None,
) -> Result:
    """The minimum spanning forest and components of a graph, found on a simulated mesh.

    `graph` is a file, a table, a matrix or a graph object. The options are those of
    `meshforest run`, and what that gives as a notice is an `InputWarning` here.
    """
    reading = {"format": format, "source": source, "target": target, "weight": weight}
    try:
        room = room_for(side or 0, dims, engine)
        read = read_graph(graph, room, decimal=decimal, header=header, **reading)
    except InputError as error:
        raise InputError(_as_arguments(str(error))) from None
    for note in read.notes:
        warnings.warn(_as_arguments(note), InputWarning, stacklevel=2)
    mesh: dict[str, Any] = {
        "side": side or 0,
        "dims": dims,
        "tile": tile or 0,
        "link_words": link_words,
        "beat_edges": beat_edges,
        "base_side": base_side or 0,
    }
    return solve_graph(
        read, maximum=maximum, algorithm=algorithm, early_exit=early_exit, engine=engine, **mesh
    )[0]


def _as_arguments(message: str) -> str:
    """Advice for the command line, such as `--weight none`, as `weight="none"`."""
    flag = r"--(format|source|target|weight|decimal|header)\b"
    values = "|".join([*FORMATS, *DECIMALS, *HEADERS])
    message = re.sub(rf"{flag} ({values})\b", r'\1="\2"', message)
    return re.sub(rf"{flag}( (?=COLUMN))?", r"\1=", message)


def solve_graph(
    graph: Graph,
    *,
    maximum: bool = False,
    side: int = 0,
    dims: int = 2,
    tile: int = 0,
    link_words: int = 1,
    beat_edges: int = 1,
    algorithm: str = "auto",
    base_side: int = 0,
    early_exit: bool = True,
    engine: str = "auto",
    progress: Progress = silent,
    notify: Callable[[str], None] = lambda notice: None,
) -> tuple[Result, Batch]:
    """The result, and the last batch, which is the only one if the graph fits the mesh."""
    count, ends = len(graph.ends), graph.ends
    side = side or smallest_side(count, dims, beat_edges)
    config = Config(side=side, dims=dims, tile=tile, link_words=link_words, beat_edges=beat_edges)
    check_size(engine, config)
    progress("turning the weights into keys", None)
    weight_keys, key_bits = keys(graph.weights, descending=maximum)
    config = replace(config, weight_words=-(-key_bits // config.word_bits))
    progress(ASSEMBLING, None)
    program = forest_program(config, algorithm, early_exit, base_side)
    program.check_fit()
    engine, fallback = choose_engine(engine, program)
    room = max(config.pes // 8, config.pes - len(graph.names))
    batches = 1 + -(-max(0, count - config.pes) // max(1, room))
    for notice in filter(None, (fallback, estimate(program, engine, batches))):
        notify(notice)

    # The forest of a union of forests is the forest of the whole. Carried edges go first, as they
    # came first, so ties fall as they would in one run.
    forest, taken, batches, phases = np.zeros(0, np.int64), 0, 0, Counter[str]()
    while True:
        fresh = np.arange(taken, min(count, taken + config.pes - len(forest)))
        batch = _run_batch(
            program, engine, np.concatenate([forest, fresh]), ends, weight_keys, progress
        )
        forest, taken, batches = batch.edges[batch.in_forest], taken + len(fresh), batches + 1
        phases.update(batch.answer.phases)
        if taken == count:
            break
        if len(forest) == config.pes:
            needed = smallest_side(min(count, len(np.unique(ends))), dims)
            raise ConfigError(
                f"the forest alone fills a {config.shape} mesh; use a side of {needed}"
            )

    progress(_CHECKING, None)
    names = graph.names
    label_of = np.arange(len(names))  # a vertex with no edge needs no PE
    label_of[ends[batch.edges]] = batch.labels[:, None]
    # Against the weights themselves, so that the keys are checked too.
    order = [negated(weight) for weight in graph.weights] if maximum else graph.weights
    check(ends, order, np.isin(np.arange(count), forest), label_of[ends[:, 0]])

    result = Result(
        forest=[Edge(names[ends[e, 0]], names[ends[e, 1]], graph.weights[e]) for e in forest],
        labels={name: names[label] for name, label in zip(names, label_of, strict=True)},
        edges=count,
        side=config.side,
        dims=dims,
        algorithm=program.name,
        method=program.method,
        engine=engine,
        batches=batches,
        cycles=Cycles.of(phases),
        phases=dict(phases),
        forest_indices=forest.tolist(),
        maximum=maximum,
    )
    return result, batch


def _run_batch(
    program: Program,
    engine: str,
    edges: Numbers,
    ends: Numbers,
    keys: list[int],
    progress: Progress,
) -> Batch:
    progress("packing the edges", None)
    ends, vertices = ends[edges], None
    if ends.max(initial=0) >> program.config.label_bits:
        # Too many vertices for a word: number those of this batch in order of appearance.
        numbers: dict[int, int] = {}
        renumbered = [numbers.setdefault(vertex, len(numbers)) for vertex in ends.ravel().tolist()]
        ends, vertices = np.array(renumbered).reshape(-1, 2), np.array(list(numbers))
    records = [(u, v, keys[edge]) for (u, v), edge in zip(ends.tolist(), edges, strict=True)]
    # A packet needs a beat; the self-loop that pads short packets serves for the empty graph.
    packet = program.inputs.pack(records or [(0, 0, 0)])
    compiles = ", which Numba compiles on the first run" * (engine == "emulator")
    progress(f"starting the {engine} engine{compiles}", None)
    (answer,) = engine_named(engine)(program, [packet], progress)
    progress(_CHECKING, None)
    labels, chosen = np.array(program.outputs.unpack(answer.beats))[: len(records)].T
    check(ends, [key for _, _, key in records], chosen == 1, labels)
    return Batch(
        program,
        edges,
        packet,
        answer,
        chosen == 1,
        labels if vertices is None else vertices[labels],
    )
