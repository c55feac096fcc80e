"""From a graph to a checked result: choose a design and an engine, and run the edges through."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from ...sim.engine import Cycles, Progress, silent
from ..graph import Graph, InputError, InputWarning
from ..input import DECIMALS, FORMATS, HEADERS, read_graph
from ..input.weights import keys, negated
from ..views.requests import File, Views
from .batches import CHECKING, Batch, run_batches
from .check import check
from .machines import machine_for
from .planning import Request, room_for
from .result import Edge, Result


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
    vertices: int | None = None,
    engine: str = "auto",
    port: str | os.PathLike[str] | None = None,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    decimal: str | None = None,
    header: str | None = None,
    report: File = None,
    waves: File = None,
    window: range | None = None,
) -> Result:
    """The minimum spanning forest and components of a graph, found by a simulated core or a board.

    `graph` is a file, a table, a matrix or a graph object. The options are those of
    `meshforest run`, and what that gives as a notice is an `InputWarning` here.
    """
    reading = {"format": format, "source": source, "target": target, "weight": weight}
    request = Request(
        algorithm=algorithm,
        engine=engine,
        side=side or 0,
        dims=dims,
        tile=tile or 0,
        link_words=link_words,
        beat_edges=beat_edges,
        base_side=base_side or 0,
        early_exit=early_exit,
        vertices=vertices or 0,
        port=os.fspath(port) if port else None,
    )
    views = Views(report, waves, window)
    try:
        views.check(algorithm, engine)
        read = read_graph(graph, room_for(request), decimal=decimal, header=header, **reading)
    except InputError as error:
        raise InputError(_as_arguments(str(error))) from None
    for note in read.notes:
        warnings.warn(_as_arguments(note), InputWarning, stacklevel=2)
    result, batch = solve_graph(read, request, maximum)
    title = os.path.basename(graph) if isinstance(graph, str | os.PathLike) else "A graph"
    views.of_forest(title, read, result, batch)
    return result


def _as_arguments(message: str) -> str:
    """Advice for the command line, such as `--weight none`, as `weight="none"`."""
    flag = r"--(format|source|target|weight|decimal|header|report|waves|window)\b"
    values = "|".join([*FORMATS, *DECIMALS, *HEADERS])
    message = re.sub(rf"{flag} ({values})\b", r'\1="\2"', message)
    return re.sub(rf"{flag}( (?=COLUMN))?", r"\1=", message)


def solve_graph(
    graph: Graph,
    request: Request,
    maximum: bool = False,
    progress: Progress = silent,
    notify: Callable[[str], None] = lambda notice: None,
) -> tuple[Result, Batch]:
    """The result, and the last batch, which is the only one if the graph fits the core."""
    count, ends, names = len(graph.ends), graph.ends, graph.names
    progress("turning the weights into keys", None)
    weight_keys, key_bits = keys(graph.weights, descending=maximum)
    batch, batches, phases = None, 0, Counter[str]()
    with machine_for(request, graph, key_bits, progress, notify) as machine:
        design = machine.design
        for batch in run_batches(design, machine.run, ends, weight_keys, progress):
            phases.update(batch.answer.phases)
            batches += 1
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
    )
    return result, batch
