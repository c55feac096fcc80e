"""The page of a report that is asked for after its run, as in a notebook."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..graph import Graph
from ..solving.batches import Batch
from ..solving.reporting import Reporter
from ..solving.result import Result
from ..solving.simulation import Recorded
from .requests import Views, check_viewable


def forest_reporter(title: str, graph: Graph, result: Result, batch: Batch) -> Reporter:
    """It holds only the last batch's edges, since a result may outlive a far larger graph."""
    try:
        check_viewable("report()", result.algorithm, result.engine)
    except InputError as error:
        return _refusing(str(error))
    weights = [graph.weights[edge] for edge in batch.edges.tolist()]
    last = Graph(graph.names, graph.ends[batch.edges], weights)
    batch = batch._replace(edges=np.arange(len(weights)))

    def replay(result: Result) -> str:
        within = replace(result, forest_indices=np.flatnonzero(batch.in_forest).tolist())
        return _page(lambda views: views.of_forest(title, last, within, batch))

    return Reporter(replay)


def program_reporter(title: str, run: Recorded) -> Reporter:
    return Reporter(lambda: _page(lambda views: views.of_program(title, run)))


def _refusing(reason: str) -> Reporter:
    def replay(result: Result) -> str:
        raise InputError(reason)

    return Reporter(replay)


def _page(write: Callable[[Views], None]) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        write(Views(report=(path := Path(scratch, "report.html"))))
        return path.read_text("utf-8")
