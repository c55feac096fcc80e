"""From a graph to a checked result: choose a design and an engine, and run the edges through."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ...hdl.progress import Progress, silent
from ...sim.engine import Cycles
from ..cores.kind import Notify
from ..cores.mesh import as_program
from ..cores.options import Request
from ..graph import Attributes, Graph
from ..input.weights import keys, negated
from .batches import CHECKING, Batch, run_batches
from .check import check
from .machines import machine_for
from .result import Edge, Result
from .simulation import add_activity


def solve_graph(
    graph: Graph,
    request: Request,
    maximum: bool = False,
    progress: Progress = silent,
    notify: Notify = lambda notice: None,
    activity: bool = False,
) -> tuple[Result, Batch]:
    """The result, and the last batch, which is the only one if the graph fits the core."""
    count, ends, names = len(graph.ends), graph.ends, graph.names
    progress("turning the weights into keys", None)
    weight_keys, key_bits = keys(graph.weights, descending=maximum)
    batch, batches, phases, counted = None, 0, Counter[str](), None
    with machine_for(request, graph, key_bits, progress, notify) as machine:
        design = machine.design
        for batch in run_batches(machine, ends, weight_keys, progress):
            phases.update(batch.answer.phases)
            batches += 1
            if activity:
                program = as_program(design)
                counted = add_activity(counted or {}, program, batch.packet, batch.answer, progress)
    assert batch

    progress(CHECKING, None)
    forest = batch.edges[batch.in_forest]
    label_of = np.arange(len(names))  # a vertex with no edge needs no hardware
    label_of[ends[batch.edges]] = batch.labels[:, None]
    # Against the weights themselves, so that the keys are checked too.
    order = [negated(weight) for weight in graph.weights] if maximum else graph.weights
    check(ends, order, np.isin(np.arange(count), forest), label_of[ends[:, 0]])

    result = Result(
        forest=[Edge(names[ends[e, 0]], names[ends[e, 1]], graph.weights[e]) for e in forest],
        labels={name: names[label] for name, label in zip(names, label_of, strict=True)},
        edges=count,
        side=design.shape[0],
        dims=len(design.shape),
        algorithm=design.name,
        method=design.method,
        engine=machine.engine,
        batches=batches,
        cycles=Cycles.of(phases),
        phases=dict(phases),
        forest_indices=forest.tolist(),
        maximum=maximum,
        board=machine.board,
        banks=design.parameters.get("banks", 0),
        activity=counted,
        fold=design.parameters.get("fold", 1),
        _has_floats=graph.has_floats or Decimal in set(map(type, graph.weights)),
        _attributes=_forest_attributes(graph, forest.tolist()),
    )
    return result, batch


def _forest_attributes(graph: Graph, forest: list[int]) -> Attributes | None:
    """Copies, so that a later change to the user's graph does not reach the result."""
    if (given := graph.attributes) is None:
        return None
    vertices = {name: _making_way(data, "label") for name, data in given.vertices.items()}
    edges = [given.edges[index] for index in forest]
    if graph.weight_column != "weight":
        return Attributes(dict(given.graph), vertices, [_making_way(e, "weight") for e in edges])
    return Attributes(dict(given.graph), vertices, list(map(dict, edges)))


def _making_way(data: Mapping[Any, Any], name: str) -> dict[Any, Any]:
    """The result has its own attribute of this name, so the user's moves to one that is free."""
    moved = f"input_{name}"
    while moved in data:
        moved = f"input_{moved}"
    return {moved if key == name else key: value for key, value in data.items()}
