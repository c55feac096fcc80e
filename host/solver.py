"""From a graph to a checked result: choose a mesh, stream the edges through it, decode."""

import numpy as np

from ..hdl.config import Config, ConfigError
from ..hdl.microcode.program import LOAD, UNLOAD
from ..hdl.microcode.programs import forest_program
from ..sim import verilator
from ..sim.engine import Progress, silent
from ..sim.engines import engine_named
from .check import check
from .graph import Graph
from .result import Cycles, Edge, Result
from .weights import keys

# Above this, Verilator's build and run take minutes.
_MAX_AUTO_VERILATOR_PES = 32 * 32


def solve_graph(
    graph: Graph,
    *,
    side: int = 0,
    dims: int = 2,
    tile: int = 0,
    algorithm: str = "auto",
    base_side: int = 0,
    early_exit: bool = True,
    engine: str = "auto",
    progress: Progress = silent,
) -> Result:
    weight_keys, key_bits = keys(graph.weights)
    shape = Config(side=side or smallest_side(len(graph.ends), dims), dims=dims, tile=tile)
    if len(graph.ends) > shape.pes:
        needed = smallest_side(len(graph.ends), dims)
        raise ConfigError(f"{len(graph.ends):,} edges need a side of {needed}, not {side}")
    weight_words = -(-key_bits // shape.word_bits)
    config = Config(side=shape.side, dims=dims, tile=tile, weight_words=weight_words)
    program = forest_program(config, algorithm, early_exit, base_side)
    engine = choose_engine(config)[0] if engine == "auto" else engine

    # A packet needs a beat; the self-loop that pads short packets serves for the empty graph.
    records = [(*ends, key) for ends, key in zip(graph.ends, weight_keys, strict=True)]
    packet = program.inputs.pack(records or [(0, 0, 0)])
    (answer,) = engine_named(engine)(program, [packet], progress)
    answers = np.array(program.outputs.unpack(answer.beats))[: len(records)]
    labels, in_forest = answers[:, 0], answers[:, 1] == 1

    ends = np.array(graph.ends, np.int64).reshape(-1, 2)
    check(ends, graph.weights, in_forest, labels, dims)

    names = list(graph.numbers)
    label_of = np.arange(len(names))
    label_of[ends] = labels[:, None]
    return Result(
        forest=[
            Edge(names[ends[edge, 0]], names[ends[edge, 1]], graph.weights[edge])
            for edge in np.flatnonzero(in_forest)
        ],
        labels={name: names[label] for name, label in zip(names, label_of, strict=True)},
        edges=len(records),
        side=config.side,
        dims=dims,
        algorithm=program.name,
        method=program.method,
        engine=engine,
        cycles=Cycles(answer.phases[LOAD], answer.compute_cycles, answer.phases[UNLOAD]),
        phases=answer.phases,
    )


def smallest_side(edges: int, dims: int) -> int:
    side = Config(side=2, dims=dims).side
    while side**dims < edges:
        side *= 2
    return side


def choose_engine(config: Config) -> tuple[str, str | None]:
    """The engine for `auto`, and the reason if that is not Verilator."""
    if config.pes > _MAX_AUTO_VERILATOR_PES:
        return "emulator", f"a {config.shape} mesh is slow to build in Verilator"
    if verilator.compiler() is None:
        return "emulator", "there is no C++ compiler for Verilator"
    return "verilator", None
