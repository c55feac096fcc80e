"""Choosing the design and the engine for a graph."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...hdl.beats import DEFAULT_WORD_BITS
from ...hdl.design import Design, workers
from ...hdl.errors import ConfigError
from ...hdl.mesh.config import Config
from ...hdl.mesh.microcode.algorithms.programs import ALGORITHMS, forest_program
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.stream.config import DEFAULT_MAX_EDGES, STREAM, StreamConfig
from ...sim import netlist
from ...sim.rtl import harness, icarus
from .. import limits

FOREST_ALGORITHMS = (*ALGORITHMS, STREAM)
BOARD = "board"

# The options that only one kind of design has, each with the value that leaves it out.
_MESH_OPTIONS = {"side": 0, "dims": 2, "tile": 0, "link_words": 1, "beat_edges": 1, "base_side": 0}
_MESH_OPTIONS |= {"early_exit": True, "word_bits": 0, "registers": 0, "weight_words": 1}
_STREAM_OPTIONS = {"vertices": 0, "weight_bits": 0, "max_edges": 0}
_IN_ITS_PLACE = {"side": "; its size is --vertices", "weight_words": "; use --weight-bits"}

# Above this, Verilator's build and run take minutes.
_MAX_AUTO_VERILATOR_PES = 32 * 32
# Rough, for estimates only; docs/performance.md has the measurements.
_PE_CYCLES_A_SECOND = {
    "emulator": 3e9,
    "netlist": 5e9,
    "verilator": 7e6,
    "lockstep": 1e5,
    "icarus": 2e4,
    "amaranth": 7e3,
}


class Request(NamedTuple):
    """How the user wants a graph solved. A size left at 0 follows from the graph."""

    algorithm: str = "auto"
    engine: str = "auto"
    side: int = 0
    dims: int = 2
    tile: int = 0
    link_words: int = 1
    beat_edges: int = 1
    base_side: int = 0
    early_exit: bool = True
    vertices: int = 0
    port: str | None = None


def check_applies(options: Mapping[str, Any]) -> None:
    """Refuse an option of the mesh for the stream core, and the reverse."""
    is_stream = options["algorithm"] == STREAM
    for name, unset in (_MESH_OPTIONS if is_stream else _STREAM_OPTIONS).items():
        if options.get(name, unset) != unset:
            flag = "--" + "no-" * (unset is True) + name.replace("_", "-")
            if not is_stream:
                raise ConfigError(f"{flag} applies only to --algorithm stream")
            advice = _IN_ITS_PLACE.get(name, "")
            raise ConfigError(
                f"{flag} does not apply to --algorithm stream, which has no mesh{advice}"
            )


def room_for(request: Request) -> limits.Room:
    """What a reader may refuse at once, since no design that this request allows could hold it."""
    if request.algorithm not in FOREST_ALGORITHMS:
        known = ", ".join(FOREST_ALGORITHMS)
        raise ConfigError(f"algorithm must be one of {known}, not {request.algorithm!r}")
    if (request.engine == BOARD) != bool(request.port):
        raise ConfigError("--engine board and --port go together: give both, or neither")
    if request.engine == BOARD:
        return limits.Room()  # only the board knows
    check_applies(request._asdict())
    if request.algorithm == STREAM:
        most = _most_cells(request.engine)
        cells = StreamConfig(vertices=request.vertices or most).vertices
        return limits.Room(forest_edges=cells - 1, advice=f", too many for {cells:,} cells")
    # With a side, any number of edges runs in batches; without one, they must fit one mesh.
    smallest = Config(side=2, dims=request.dims).pes
    if request.side:
        config = Config(side=request.side, dims=request.dims)
        advice = f", which is all that a {config.shape} mesh holds; use a larger --side"
        return limits.Room(forest_edges=config.pes, advice=advice)
    pes, limit = smallest, limits.MAX_PES.get(request.engine, limits.MAX_PES["emulator"])
    while pes * smallest <= limit:
        pes *= smallest
    advice = " for one mesh of this engine; with --side it runs in batches, if its forest fits"
    return limits.Room(edges=pes, advice=advice)


def design_for(request: Request, vertices: int, edges: int, key_bits: int) -> Design:
    """The smallest design that the request allows for a graph of this size."""
    if request.algorithm == STREAM:
        # Sizes are rounded up, so that like graphs share a built simulator.
        most = _most_cells(request.engine)
        if max(vertices, request.vertices) > most:
            raise ConfigError(
                f"{max(vertices, request.vertices):,} cells are over the engine's limit of "
                f"{most:,}; a mesh takes larger graphs"
            )
        return StreamConfig(
            vertices=request.vertices or _power_of_two(vertices),
            weight_bits=key_bits + -key_bits % DEFAULT_WORD_BITS,
            max_edges=max(DEFAULT_MAX_EDGES, _power_of_two(edges)),
        )
    side = request.side or smallest_side(edges, request.dims, request.beat_edges)
    shape = {name: getattr(request, name) for name in ("dims", "tile", "link_words", "beat_edges")}
    config = Config(side=side, **shape)
    _check_size(request.engine, config)
    config = replace(config, weight_words=-(-key_bits // config.word_bits))
    program = forest_program(config, request.algorithm, request.early_exit, request.base_side)
    program.check_fit()
    return program


def smallest_side(edges: int, dims: int, beat_edges: int = 1) -> int:
    """The side at which the mesh holds the edges, and a face holds a beat."""
    side = Config(side=2, dims=dims).side
    lanes = beat_edges if isinstance(beat_edges, int) else 1  # `Config` names what is wrong
    while side**dims < edges or side ** (dims - 1) < lanes:
        side *= 2
    return side


def choose_engine(engine: str, design: Design) -> tuple[str, str | None]:
    """The engine to run, and a notice if `auto` has to take a lesser one."""
    if isinstance(design, Program):
        return _mesh_engine(engine, design)
    chosen = _stream_engine(engine)
    is_lesser = engine == "auto" and chosen != "verilator"
    return chosen, f"using {chosen}, which is slow: there is no C++ compiler" if is_lesser else None


def estimate(design: Design, engine: str, edges: int, batches: int) -> str | None:
    """A notice, if the run may take minutes."""
    cycles = batches * sum(design.phases.values()) + edges
    minutes = cycles * workers(design) / _PE_CYCLES_A_SECOND[engine] / 60
    if minutes < 1.5:
        return None
    return f"estimate: at most about {minutes:,.0f} minutes in the {engine} engine"


def _mesh_engine(engine: str, program: Program) -> tuple[str, str | None]:
    _check_size(engine, program.config)
    if engine != "auto":
        return engine, None
    if harness.compiler() is None:
        reason = "there is no C++ compiler"
    elif program.config.pes <= _MAX_AUTO_VERILATOR_PES:
        return "verilator", None
    elif not (reason := netlist.refusal(program)):
        return "netlist", None
    return "emulator", f"using the emulator, not RTL: {reason}"


def _check_size(engine: str, config: Config) -> None:
    engine = "emulator" if engine == "auto" else engine  # no other takes more
    if engine not in limits.MAX_PES:
        raise ConfigError(
            f"engine must be one of auto, {', '.join(limits.MAX_PES)}, not {engine!r}"
        )
    if config.pes > limits.MAX_PES[engine]:
        widest_beat = config.beat_edges > (config.side // 2) ** (config.dims - 1)
        smaller = "--beat-edges allows a smaller mesh" if widest_beat else "--side runs in batches"
        raise ConfigError(
            f"a {config.shape} mesh is over {engine}'s limit of {limits.MAX_PES[engine]:,} PEs; "
            f"a smaller {smaller}"
        )


def _stream_engine(engine: str) -> str:
    if engine == "auto":
        return (
            "verilator" if harness.compiler() else "icarus" if icarus.is_installed() else "amaranth"
        )
    if engine not in limits.MAX_CELLS:
        known = ", ".join(limits.MAX_CELLS)
        raise ConfigError(f"the stream core's engines are auto, {known}, not {engine!r}")
    return engine


def _most_cells(engine: str) -> int:
    return limits.MAX_CELLS[_stream_engine(engine)]


def _power_of_two(least: int) -> int:
    return max(2, 1 << (least - 1).bit_length())
