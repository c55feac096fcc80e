"""Streaming a graph's edges through a core, in as many packets as it takes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.design import Design, capacity
from ...hdl.errors import ConfigError
from ...hdl.progress import Progress
from ...sim.engine import Answer
from ..cores import kind_of
from ..limits import joined_vertices
from .check import check
from .machines import Machine

CHECKING = "checking against the golden model"


class Batch(NamedTuple):
    """One packet, and the core's checked answer."""

    design: Design
    edges: Numbers  # their positions in the graph
    packet: list[int]
    answer: Answer
    in_forest: Mask
    labels: Numbers


def run_batches(
    machine: Machine, ends: Numbers, keys: list[int], progress: Progress
) -> Iterator[Batch]:
    """The last batch has the graph's forest, since a forest of forests is that of the whole."""
    design = machine.design
    room, forest, taken = capacity(design), np.zeros(0, np.int64), 0
    # The last batch has every vertex with a neighbour, and at least an edge for every two.
    joined = joined_vertices(ends)
    if joined > kind_of(design).vertex_limit(design):
        raise _too_many_vertices(design, ends)
    if joined > 2 * room:
        raise _overfull(machine, ends)
    while True:
        # Carried edges go first, as they came first, so ties fall as they would in one packet.
        fresh = np.arange(taken, min(len(ends), taken + room - len(forest)))
        within = (
            progress if len(fresh) == len(ends) else _share(progress, machine, fresh, len(ends))
        )
        batch = _run(machine, np.concatenate([forest, fresh]), ends, keys, within)
        yield batch
        forest, taken = batch.edges[batch.in_forest], taken + len(fresh)
        if taken == len(ends):
            return
        if len(forest) == room:
            raise _overfull(machine, ends)


def _share(progress: Progress, machine: Machine, fresh: Numbers, edges: int) -> Progress:
    """One batch's progress as that of the whole graph. Only the first has steps worth naming."""

    def report(activity: str, done: float | None) -> None:
        if done is not None:
            share = (int(fresh[0]) + done * len(fresh)) / edges
            progress(f"running the batches on the {machine.engine} engine", share)
        elif fresh[0] == 0:
            progress(activity, None)

    return report


def _overfull(machine: Machine, ends: Numbers) -> ConfigError:
    design, most = machine.design, min(len(ends), len(np.unique(ends)))
    return ConfigError(kind_of(design).overfull(design, most, bool(machine.board)))


def _too_many_vertices(design: Design, ends: Numbers) -> ConfigError:
    vertices = len(np.unique(ends))
    return ConfigError(f"{vertices:,} vertices have edges: too many for a {design.title}")


def _run(
    machine: Machine, edges: Numbers, ends: Numbers, keys: list[int], progress: Progress
) -> Batch:
    progress("packing the edges", None)
    design, kind = machine.design, kind_of(machine.design)
    limit = kind.vertex_limit(design)
    all_ends, ends, vertices = ends, ends[edges], None
    if ends.max(initial=0) >= limit:
        # Too high for the core: number the vertices of this batch in order of appearance.
        numbers: dict[int, int] = {}
        renumbered = [numbers.setdefault(vertex, len(numbers)) for vertex in ends.ravel().tolist()]
        ends, vertices = np.array(renumbered).reshape(-1, 2), np.array(list(numbers))
        if len(numbers) > limit:
            raise _too_many_vertices(design, all_ends)
    records = [(u, v, keys[edge]) for (u, v), edge in zip(ends.tolist(), edges, strict=True)]
    # A packet needs a beat; the self-loop that pads short packets serves for the empty graph.
    packet = design.inputs.pack(records or [(0, 0, 0)])
    (answer,) = machine.run(design, [packet], progress)
    progress(CHECKING, None)
    in_forest, labels = kind.decode(design.outputs.unpack(answer.beats), records)
    check(ends, [key for _, _, key in records], in_forest, labels)
    labels = labels if vertices is None else vertices[labels]
    return Batch(design, edges, packet, answer, in_forest, labels)
