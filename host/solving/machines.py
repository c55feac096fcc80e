"""What a graph runs on: a simulated core that is made for it, or the core that a board holds."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

import numpy as np

from ...hdl.design import Design, capacity
from ...sim.engine import Engine, Progress
from ...sim.engines import engine_named
from ..board.connection import Connection
from ..board.link import Link
from ..graph import Graph
from .planning import BOARD, Request, choose_engine, design_for, estimate

ASSEMBLING = "planning and assembling the microcode"


class Machine(NamedTuple):
    design: Design
    engine: str
    run: Engine
    board: str | None = None


@contextmanager
def machine_for(
    request: Request, graph: Graph, key_bits: int, progress: Progress, notify: Callable[[str], None]
) -> Iterator[Machine]:
    if request.port:
        progress("asking the board for its core", None)
        with closing(Link(request.port)) as link:
            board = Connection(link)
            board.check_suits(request, key_bits)
            yield Machine(board.core, BOARD, board.run, board.core.board)
        return
    progress(ASSEMBLING, None)
    vertices, edges = int(np.count_nonzero(np.bincount(graph.ends.ravel()))), len(graph.ends)
    design = design_for(request, vertices, edges, key_bits)
    engine, fallback = choose_engine(request.engine, design)
    delay = estimate(design, engine, edges, _likely_batches(design, graph))
    for notice in filter(None, (fallback, delay)):
        notify(notice)
    yield Machine(design, engine, engine_named(engine))


def _likely_batches(design: Design, graph: Graph) -> int:
    edges = capacity(design)
    fresh = max(1, edges // 8, edges - len(graph.names))
    return 1 + -(-max(0, len(graph.ends) - edges) // fresh)
