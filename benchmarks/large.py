"""Whole runs of `stout` on large meshes, checks included, for docs/performance.md."""

import os
import random
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import graphs
import numpy as np
from publishing import publish, table

import meshforest
from meshforest.sim.bench.graphs import pairing_with_cross_edges

GRAPHS = {
    "random": graphs.random,
    "crossed path": lambda n: np.array(pairing_with_cross_edges(n, random.Random(0))),
}
RUNS = [
    ("netlist", "crossed path", 256, {}),
    ("netlist", "crossed path", 256, {"link_words": 4, "beat_edges": 256}),
    ("emulator", "random", 256, {}),
    ("emulator", "crossed path", 256, {}),
    ("emulator", "crossed path", 512, {}),
]


def measure(engine: str, graph: str, side: int, options: dict[str, int]) -> list[str]:
    """Run in a process of its own, so that the memory is this run's."""
    if engine == "emulator":
        meshforest.solve([(0, 1)], side=256, algorithm="boruvka", engine=engine)  # compiles it
    edges = GRAPHS[graph](side**2)
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as os.environ["MESHFOREST_CACHE"]:
        result = meshforest.solve(edges, algorithm="stout", engine=engine, **options)
    seconds = time.perf_counter() - start
    flags = " ".join(f"`--{name.replace('_', '-')} {value}`" for name, value in options.items())
    usage = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return [
        engine,
        f"{graph}, {side**2:,}",
        flags,
        *(f"{cycles:,}" for cycles in result.cycles),
        f"{sum(result.cycles) / side:,.0f}",
        f"{seconds:.1f}",
        f"{sum(each.ru_maxrss for each in usage) / 1024:,.0f}",
    ]


if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        rows = list(fresh.map(measure, *zip(*RUNS, strict=True)))
    header = ["Engine", "Graph, edges", "Options", "Load", "Compute", "Unload", "All three ÷ side"]
    publish("performance.md", "large", table([*header, "Seconds", "MB"], rows))
