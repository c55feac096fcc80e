"""What a graph runs on: a simulated core that is made for it, or the core that a board holds."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

import numpy as np

from ...hdl.design import Design, capacity
from ...hdl.progress import Progress
from ...sim.engine import Engine, engine_named
from ..cores import kind_for
from ..cores.kind import Notify
from ..cores.options import BOARD, Request
from ..graph import Graph


class Machine(NamedTuple):
    design: Design
    engine: str
    run: Engine
    board: str | None = None


@contextmanager
def machine_for(
    request: Request, graph: Graph, key_bits: int, progress: Progress, notify: Notify
) -> Iterator[Machine]:
    if request.port:
        from ..board.connection import Connection
        from ..board.link import Link

        progress("asking the board for its core", None)
        with closing(Link(request.port)) as link:
            board = Connection(link)
            board.check_suits(request, key_bits)
            yield Machine(board.core, BOARD, board.run, board.core.board)
        return
    kind = kind_for(request.algorithm)
    vertices, edges = int(np.count_nonzero(np.bincount(graph.ends.ravel()))), len(graph.ends)
    design = kind.design_for(request, vertices, edges, key_bits, progress)
    engine, fallback = kind.choose_engine(request.engine, design)
    delay = kind.estimate(design, engine, edges, _likely_batches(design, graph))
    for notice in filter(None, (fallback, delay)):
        notify(notice)
    yield Machine(design, engine, engine_named(engine))


def _likely_batches(design: Design, graph: Graph) -> int:
    edges = capacity(design)
    fresh = max(1, edges // 8, edges - len(graph.names))
    return 1 + -(-max(0, len(graph.ends) - edges) // fresh)
