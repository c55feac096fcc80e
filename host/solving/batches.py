"""Streaming a graph's edges through a core, in as many packets as it takes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.design import Design, capacity
from ...hdl.errors import ConfigError
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.stream.config import STREAM
from ...sim.engine import Answer, Engine, Progress
from ..errors import VerificationError
from .check import check
from .planning import smallest_side

CHECKING = "checking against the golden model"

_Record = tuple[int, int, int]


class Batch(NamedTuple):
    """One packet, and the core's checked answer."""

    design: Design
    edges: Numbers  # their positions in the graph
    packet: list[int]
    answer: Answer
    in_forest: Mask
    labels: Numbers


def run_batches(
    design: Design, engine: Engine, ends: Numbers, keys: list[int], progress: Progress
) -> Iterator[Batch]:
    """The last batch has the graph's forest, since a forest of forests is that of the whole."""
    room, forest, taken = capacity(design), np.zeros(0, np.int64), 0
    while True:
        # Carried edges go first, as they came first, so ties fall as they would in one packet.
        fresh = np.arange(taken, min(len(ends), taken + room - len(forest)))
        batch = _run(design, engine, np.concatenate([forest, fresh]), ends, keys, progress)
        yield batch
        forest, taken = batch.edges[batch.in_forest], taken + len(fresh)
        if taken == len(ends):
            return
        if len(forest) == room:
            raise ConfigError(f"the forest alone fills a {design.title}{_advice(design, ends)}")


def _advice(design: Design, ends: Numbers) -> str:
    edges = min(len(ends), len(np.unique(ends)))
    if design.method == STREAM:
        return f"'s packet; it takes a core with --max-edges {edges} or more"
    side = smallest_side(edges, len(design.shape))
    return f"; {'use' if isinstance(design, Program) else 'build the board with'} a side of {side}"


def _run(
    design: Design,
    engine: Engine,
    edges: Numbers,
    ends: Numbers,
    keys: list[int],
    progress: Progress,
) -> Batch:
    progress("packing the edges", None)
    is_stream = design.method == STREAM
    limit = design.shape[0] if is_stream else 1 << design.inputs.fields[0].bits
    ends, vertices = ends[edges], None
    if ends.max(initial=0) >= limit:
        # Too high for the core: number the vertices of this batch in order of appearance.
        numbers: dict[int, int] = {}
        renumbered = [numbers.setdefault(vertex, len(numbers)) for vertex in ends.ravel().tolist()]
        ends, vertices = np.array(renumbered).reshape(-1, 2), np.array(list(numbers))
        if len(numbers) > limit:
            raise ConfigError(
                f"{len(numbers):,} vertices have edges: too many for a {design.title}"
            )
    records = [(u, v, keys[edge]) for (u, v), edge in zip(ends.tolist(), edges, strict=True)]
    # A packet needs a beat; the self-loop that pads short packets serves for the empty graph.
    packet = design.inputs.pack(records or [(0, 0, 0)])
    progress("starting the engine (the emulator compiles on its first run)", None)
    (answer,) = engine(design, [packet], progress)
    progress(CHECKING, None)
    results = design.outputs.unpack(answer.beats)
    in_forest, labels = (_by_vertex if is_stream else _by_edge)(results, records)
    check(ends, [key for _, _, key in records], in_forest, labels)
    labels = labels if vertices is None else vertices[labels]
    return Batch(design, edges, packet, answer, in_forest, labels)


def _by_edge(results: list[tuple[int, ...]], records: list[_Record]) -> tuple[Mask, Numbers]:
    labels, in_forest = np.array(results)[: len(records)].T
    return in_forest == 1, labels


def _by_vertex(results: list[tuple[int, ...]], records: list[_Record]) -> tuple[Mask, Numbers]:
    """The stream core's answer, as a verdict and a label for each edge."""
    in_forest, label_of = np.zeros(len(records), bool), {}
    for label, holds_edge, vertex, position, weight in results:
        label_of[vertex] = label
        if holds_edge:
            if position >= len(records) or weight != records[position][2]:
                raise VerificationError(f"the core gave vertex {vertex} an edge that was not sent")
            in_forest[position] = True
    for u, v, _ in records:
        if u not in label_of or label_of[u] != label_of.get(v):
            raise VerificationError(f"the core did not give vertices {u} and {v} one label")
    return in_forest, np.array([label_of[u] for u, _, _ in records], np.int64)
