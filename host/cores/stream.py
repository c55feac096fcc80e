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
from ...hdl.stream.config import CYCLES_TO_ASK, DEFAULT_MAX_EDGES, STREAM, StreamConfig
from ...sim import tools
from ..errors import InputError, VerificationError
from ..limits import Room
from .kind import Kind, Notify, Reach, Record
from .options import Option, Request

_IN_ITS_PLACE = {"side": "; its size is --vertices", "weight_words": "; use --weight-bits"}
_IN_ITS_PLACE |= {"order": "; it is for --algorithm sort"}


class StreamKind(Kind):
    name = "the stream core"
    algorithms = (STREAM,)
    options = (
        Option(
            "vertices", "cells of the stream core", default="required for it",
            with_graph="as the graph needs",
        ),
        Option(
            "weight_bits", "width of the stream core's weights", default=f"{DEFAULT_WORD_BITS}",
            is_for_runs=False,
        ),
        Option(
            "max_edges", "the stream core's longest packet", default=f"{DEFAULT_MAX_EDGES:,}",
            is_for_runs=False,
        ),
    )  # fmt: skip
    size = "vertices"
    engines: ClassVar = {
        "verilator": Reach(8192, 7e6),
        "icarus": Reach(1024, 2e4),
        "amaranth": Reach(256, 7e3),
    }
    board_clock, export_clock = 75, 150
    # A packet must fit the board's buffer, and a larger graph runs in batches.
    board_defaults: ClassVar = {"max_edges": 8192}

    def design(self, request: Request, progress: Progress) -> StreamConfig:
        return StreamConfig(**request.given)

    def room(self, request: Request) -> Room:
        most = self._most_cells(request.engine)
        cells = StreamConfig(vertices=request.given.get("vertices", most)).vertices
        return Room(forest_edges=cells - 1, advice=f", too many for {cells:,} cells")

    def design_for(
        self, request: Request, vertices: int, edges: int, key_bits: int, progress: Progress
    ) -> StreamConfig:
        asked, most = request.given.get("vertices", 0), self._most_cells(request.engine)
        if max(vertices, asked) > most:
            raise ConfigError(
                f"{max(vertices, asked):,} cells are over the engine's limit of {most:,}; "
                "a mesh takes larger graphs"
            )
        # Sizes are rounded up, so that like graphs share a built simulator.
        return StreamConfig(
            vertices=asked or _power_of_two(vertices),
            weight_bits=key_bits + -key_bits % DEFAULT_WORD_BITS,
            max_edges=max(DEFAULT_MAX_EDGES, _power_of_two(edges)),
        )

    def choose_engine(self, engine: str, design: Design) -> tuple[str, str | None]:
        chosen = self._engine(engine)
        if engine == "auto" and chosen != "verilator":
            return chosen, f"using {chosen}, which is slow: there is no C++ compiler"
        return chosen, None

    def _engine(self, engine: str) -> str:
        if engine == "auto":
            return "verilator" if tools.compiler() else "icarus" if tools.icarus() else "amaranth"
        if engine not in self.engines:
            known = ", ".join(self.engines)
            raise ConfigError(f"the stream core's engines are auto, {known}, not {engine!r}")
        return engine

    def _most_cells(self, engine: str) -> int:
        return self.engines[self._engine(engine)].workers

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
        return "array", f"{design.shape[0]} cells"

    def overfull(self, design: Design, edges: int, is_board: bool) -> str:
        return (
            f"the forest alone fills a {design.title}'s packet; "
            f"it takes a core with --max-edges {edges} or more"
        )

    def wider_weights(self, design: Design, key_bits: int) -> str:
        return f"--weight-bits {key_bits}"

    def counts(self, design: Design, notify: Notify) -> dict[str, int]:
        streams = {"load": design.max_beats, "unload": design.max_answer_beats}
        return streams | {"registers": 0, "microcode_words": 0}

    def describe_cycles(self, design: Design, report: Mapping[str, Any]) -> list[str]:
        stages = {"load": "m", "compute": f"{report['worst_case']:,}", "unload": "V"}
        return [
            f"{design.title}: cycles for m edges whose highest vertex is V − 1",
            *(f"  {name:12}{cycles:>20}" for name, cycles in stages.items()),
            f"graphs follow each other every m + V + {CYCLES_TO_ASK} cycles",
        ]


def _power_of_two(least: int) -> int:
    return max(2, 1 << (least - 1).bit_length())
