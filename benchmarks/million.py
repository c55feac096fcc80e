"""A million edges on the stream core in Verilator, for docs/performance.md."""

import os
import resource
import tempfile
import time

import numpy as np
from publishing import publish, table

import meshforest

VERTICES, EDGES = 2**18, 10**6

if __name__ == "__main__":
    edges = np.random.default_rng(0).integers([VERTICES, VERTICES, 2**16], size=(EDGES, 3))
    with tempfile.TemporaryDirectory() as cache:
        os.environ["MESHFOREST_CACHE"] = cache
        start = time.perf_counter()
        result = meshforest.solve(edges, algorithm="stream", engine="verilator")
        seconds = time.perf_counter() - start
    peaks = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    sizes = [f"{n:,}" for n in (result.side, result.edges, result.banks, sum(result.cycles))]
    row = [*sizes, f"{seconds:.0f}", f"{sum(peak.ru_maxrss for peak in peaks) / 1024:,.0f}"]
    publish(
        "performance.md",
        "million",
        table(["Cells", "Edges", "Banks", "Cycles", "Seconds", "MB"], [row]),
    )
