"""The stream core, as the host sees it."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.beats import DEFAULT_WORD_BITS
from ...hdl.design import Design
from ...hdl.errors import ConfigError
from ...hdl.progress import Progress
from ...hdl.stream.banked.records import EPOCHS
from ...hdl.stream.banked.sizes import BankedSizes
from ...hdl.stream.config import DEFAULT_MAX_EDGES, MAX_VERTICES, STREAM, StreamConfig
from ...hdl.stream.wired.sizes import CYCLES_TO_ASK
from ...sim import tools
from ..errors import InputError, VerificationError
from ..limits import Room
from .kind import Kind, Notify, Reach, Record
from .options import Option, Request

_IN_ITS_PLACE = {"side": "; its size is --vertices", "weight_words": "; use --weight-bits"}
_IN_ITS_PLACE |= {"order": "; it is for --algorithm sort"}
_MOST_AUTO_WIRED = 256  # the largest wired array that has been routed
# Without banks a packet must fit the board's buffer, and a larger graph runs in batches.
_BOARD_EDGES, _BANKED_BOARD_EDGES = 8192, 2**20


class StreamKind(Kind):
    name = "the stream core"
    algorithms = (STREAM,)
    options = (
        Option(
            "vertices", "vertices that the stream core takes", default="required for it",
            with_graph="as the graph needs", swept_as="--vertices",
        ),
        Option(
            "banks", "memories for the stream core's cells; more take fewer cycles",
            default="none, so every cell is wired", swept_as="--banks",
            with_graph=f"none with --vertices or up to {_MOST_AUTO_WIRED} vertices, else by size",
        ),
        Option(
            "weight_bits", "width of the stream core's weights", default=f"{DEFAULT_WORD_BITS}",
            is_for_runs=False, swept_as="--weight-bits",
        ),
        Option(
            "max_edges", "the stream core's longest packet", default=f"{DEFAULT_MAX_EDGES:,}",
            is_for_runs=False, swept_as="--max-edges",
            on_board=f"{_BOARD_EDGES:,}, or {_BANKED_BOARD_EDGES:,} with --banks",
        ),
    )  # fmt: skip
    size = "vertices"
    engines: ClassVar = {
        "verilator": Reach(8192, 7e6),
        "icarus": Reach(1024, 2e4),
        "amaranth": Reach(256, 7e3),
    }
    board_clock, export_clock = 75, 140
    speed = "cycles_an_edge", "cycles an edge on a random graph (computed)"

    def design(self, request: Request, progress: Progress) -> StreamConfig:
        return StreamConfig(**request.given)

    def size_of(self, request: Request) -> tuple[int, str]:
        config = StreamConfig(**request.given)
        return config.workers, config.title

    def for_board(self, request: Request) -> Request:
        edges = _BANKED_BOARD_EDGES if "banks" in request.given else _BOARD_EDGES
        return request._replace(given={"max_edges": edges, **request.given})

    def room(self, request: Request) -> Room:
        self._engine(request.engine)
        sized = "vertices" in request.given
        vertices = StreamConfig(**request.given).vertices if sized else MAX_VERTICES
        return Room(forest_edges=vertices - 1, advice=f", too many for {vertices:,} cells")

    def design_for(
        self, request: Request, vertices: int, edges: int, key_bits: int, progress: Progress
    ) -> StreamConfig:
        sizes = dict(request.given)
        if "vertices" not in sizes:
            if vertices > MAX_VERTICES:
                raise ConfigError(f"{vertices:,} vertices are over the limit of {MAX_VERTICES:,}")
            # Sizes are rounded up, so that like graphs share a built simulator.
            banks = sizes.setdefault("banks", _banks_for(vertices))
            sizes["vertices"] = _power_of_two(max(vertices, 2 * banks))
        design = StreamConfig(
            **sizes,
            weight_bits=key_bits + -key_bits % DEFAULT_WORD_BITS,
            max_edges=max(DEFAULT_MAX_EDGES, _power_of_two(edges)),
        )
        if design.workers > (most := self.engines[self._engine(request.engine)].workers):
            raise ConfigError(
                f"{design.workers:,} cells are over the engine's limit of {most:,}; "
                "--banks takes larger graphs"
            )
        return design

    def estimate(self, design: Design, engine: str, edges: int, batches: int) -> str | None:
        sizes = _config_of(design).sizes
        cycles = (edges + design.max_answer_beats) * sizes.cycles_an_edge + 2 * sizes.wired
        return self._long_wait("typically about", cycles, design, engine)

    def choose_engine(self, engine: str, design: Design) -> tuple[str, str | None]:
        chosen = self._engine(engine)
        if engine == "auto" and chosen != "verilator":
            return chosen, f"using {chosen}, which is slow: {tools.lack_for_verilator()}"
        return chosen, None

    def _engine(self, engine: str) -> str:
        if engine == "auto":
            if not tools.lack_for_verilator():
                return "verilator"
            return "icarus" if tools.icarus() else "amaranth"
        if engine not in self.engines:
            known = ", ".join(self.engines)
            raise ConfigError(f"the stream core's engines are auto, {known}, not {engine!r}")
        return engine

    def vertex_limit(self, design: Design) -> int:
        return design.shape[0]

    def decode(self, answers: Sequence[Record], edges: Sequence[Record]) -> tuple[Mask, Numbers]:
        in_forest, label_of = np.zeros(len(edges), bool), {}
        for label, holds_edge, vertex, position, weight in answers:
            label_of[vertex] = label
            if holds_edge:
                if position >= len(edges) or weight != edges[position][2]:
                    raise VerificationError(
                        f"the core gave vertex {vertex} an edge that was not sent"
                    )
                in_forest[position] = True
        for u, v, _ in edges:
            if u not in label_of or label_of[u] != label_of.get(v):
                raise VerificationError(f"the core did not give vertices {u} and {v} one label")
        return in_forest, np.array([label_of[u] for u, _, _ in edges], np.int64)

    def check_microcode(self, wanted_by: str) -> None:
        raise InputError(
            f"{wanted_by} is for a mesh; the stream core is wired, and has no microcode"
        )

    def foreign(self, option: Option) -> str:
        advice = _IN_ITS_PLACE.get(option.name, "")
        return f"{option.flag} does not apply to --algorithm stream, which has no mesh{advice}"

    def size_row(self, design: Design) -> tuple[str, str]:
        config = _config_of(design)
        return "array", f"{config.vertices} cells{config.sizes.place}"

    def overfull(self, design: Design, edges: int, is_board: bool) -> str:
        return (
            f"the forest alone fills a {design.title}'s packet; "
            f"it takes a core with --max-edges {edges} or more"
        )

    def wider_weights(self, design: Design, key_bits: int) -> str:
        return f"--weight-bits {key_bits}"

    def counts(self, design: Design, notify: Notify) -> dict[str, Any]:
        streams = {"load": design.max_beats, "unload": design.max_answer_beats}
        work = {"routines": {STREAM: sum(design.phases.values())}, "activity": {}}
        return streams | {"instructions": 0, "registers": 0, "microcode_words": 0} | work

    def swept_figures(self, design: Design) -> dict[str, float]:
        return {"cycles_an_edge": round(_config_of(design).sizes.cycles_an_edge, 2)}

    def describe_cycles(self, design: Design, report: Mapping[str, Any]) -> list[str]:
        if isinstance(sizes := _config_of(design).sizes, BankedSizes):
            return [
                f"{design.title}: cycles for m edges whose highest vertex is V − 1",
                f"  at most     m + V + {report['worst_case']:,}, for any input",
                f"  typically   {sizes.cycles_an_edge:.1f} an edge (computed, on random graphs)",
                f"after a reset and every {EPOCHS} graphs, it pauses for about "
                f"{sizes.wipe_cycles:,} cycles",
                f"if no beat moves for {sizes.watchdog:,} cycles, it counts as hung",
            ]
        stages = {"load": "m", "compute": f"{report['worst_case']:,}", "unload": "V"}
        return [
            f"{design.title}: cycles for m edges whose highest vertex is V − 1",
            *(f"  {name:12}{cycles:>20}" for name, cycles in stages.items()),
            f"graphs follow each other every m + V + {CYCLES_TO_ASK} cycles",
        ]


def _config_of(design: Design) -> StreamConfig:
    """The design may be one that a board has described."""
    return StreamConfig(**design.parameters)


def _banks_for(vertices: int) -> int:
    """Three for each doubling above the wired cells, which keeps to about an edge a cycle."""
    return 3 * ((vertices - 1).bit_length() - 6) + 1 if vertices > _MOST_AUTO_WIRED else 0


def _power_of_two(least: int) -> int:
    return max(2, 1 << (least - 1).bit_length())
