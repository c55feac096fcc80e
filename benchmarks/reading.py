"""Time and memory to read an edge list, for docs/input.md."""

import random
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from publishing import publish, table

from meshforest import ConfigError
from meshforest.host.cores import room_for
from meshforest.host.cores.options import Request
from meshforest.host.input import read_graph


def measure(edges: int) -> list[str]:
    rng = random.Random(0)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "edges.txt"
        with path.open("w") as file:
            for _ in range(edges):
                print(rng.randrange(edges // 4), rng.randrange(edges // 4), rng.random(), file=file)
        before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
        try:
            assert len(read_graph(path, room_for(Request())).ends) == edges
            outcome = "read"
        except ConfigError:
            outcome = "refused"
        seconds = time.process_time() - start
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return [f"{edges:,}", outcome, f"{seconds:.2f}", f"{grown / 1024:.0f}"]


if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        rows = list(fresh.map(measure, (100_000, 1_000_000, 3_000_000)))
    publish("input.md", "reading", table(["Edges", "Outcome", "CPU seconds", "MB"], rows))
