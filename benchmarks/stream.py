"""`make bench`: the stream core beside the fastest CPU method for each shape of graph.

Name sizes, as in `stream.py 64 256`, to route those cores anew.
"""

import sys

import numpy as np
from clocks import routed_clock, update_clock
from cpu import SHAPES, check, on_cpu, random_graph
from publishing import publish, table, verdict_of

from meshforest import StreamConfig, solve
from meshforest.hdl.stream.wired.sizes import CYCLES_TO_ASK


def rows_for(vertices: int, count: int, graphs: int) -> tuple[list[str], list[str]]:
    """One row for latency, and one for throughput."""
    rng = np.random.default_rng(0)
    pool = [random_graph(rng, vertices, count) for _ in range(graphs)]
    methods = on_cpu(pool, vertices)
    check(methods, pool[:2], vertices)
    result = solve(pool[0], algorithm="stream", vertices=vertices, format="edgelist", weight=3)
    assert result.forest_indices == methods[0].forests[0].tolist()
    mhz = routed_clock(StreamConfig(vertices=vertices))

    def row(cycles: int, times: dict[str, float]) -> list[str]:
        name = min(times, key=times.__getitem__)
        cpu = times[name] * 1e6
        core = f"{cycles / mhz:.2f}" if mhz else "–"
        verdict = "–" if not mhz else verdict_of(cycles / mhz, cpu)
        return [f"{vertices}, {count:,}", f"{cycles:,}", core, name, f"{cpu:.2f}", verdict]

    period = result.cycles.load + CYCLES_TO_ASK + result.cycles.unload
    return (
        row(sum(result.cycles), {method.name: method.latency for method in methods}),
        row(period, {method.name: method.per_graph for method in methods}),
    )


def main() -> None:
    for vertices in sys.argv[1:]:
        update_clock(StreamConfig(vertices=int(vertices)))
    header = ["Vertices, edges", "Cycles", "Core µs", "Fastest CPU method", "CPU µs", "Faster"]
    latency, throughput = zip(*(rows_for(*shape) for shape in SHAPES), strict=True)
    publish("performance.md", "stream-throughput", table(header, throughput))
    publish("performance.md", "stream-latency", table(header, latency))


if __name__ == "__main__":
    main()
