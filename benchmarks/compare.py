"""`make bench`: the mesh beside a CPU, and the engines beside each other. Takes six minutes."""

import os
import resource
import subprocess
import tempfile
import time
import timeit
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import numpy as np
from clocks import routed_clock, stout_at_side_8
from graphs import GRAPHS
from publishing import publish, table
from scipy.sparse import coo_array, csgraph

import meshforest
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.latency import load_cycles, unload_cycles
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from meshforest.sim.engine import engine_named

HERE = Path(__file__).parent
SIDES = (8, 16, 64, 256)
OVERTAKING_SIDES = (128, 256, 512, 1024, 2048)
# Link words, and whether a beat is a whole face.
MESHES = {
    "Default mesh": (1, False),
    "A face a beat": (1, True),
    "A face a beat and 4 link words": (4, True),
}
ENGINE_SIDES = [
    ("amaranth", 4),
    ("icarus", 8),
    ("verilator", 16),
    ("verilator", 32),
    ("netlist", 32),
    ("netlist", 128),
    ("netlist", 256),
    ("emulator", 32),
    ("emulator", 128),
    ("emulator", 256),
]


def build_cpp(folder: Path) -> Path:
    program = folder / "kruskal"
    subprocess.run(["g++", "-O3", "-march=native", HERE / "kruskal.cpp", "-o", program], check=True)
    return program


def in_cpp(program: Path, edges: np.ndarray, turns: int = 101) -> list[tuple[int, float]]:
    text = "\n".join(" ".join(map(str, edge)) for edge in edges.tolist())
    lines = subprocess.check_output([program, str(turns)], input=text, text=True).splitlines()
    return [(int(weight), float(ns) / 1e9) for weight, ns in map(str.split, lines)]


def in_scipy(edges: np.ndarray) -> tuple[int, float]:
    size = edges[:, :2].max() + 1
    # SciPy drops zero weights, so all are raised by one.
    matrix = coo_array((edges[:, 2] + 1.0, edges[:, :2].T.astype(np.int32)), (size, size)).tocsr()

    def solve() -> int:
        forest = csgraph.minimum_spanning_tree(matrix)
        csgraph.connected_components(forest, directed=False)
        return int(forest.sum()) - forest.nnz

    return solve(), min(timeit.repeat(solve, number=1, repeat=9))


def in_networkx(edges: np.ndarray) -> tuple[int, float]:
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges.tolist())

    def solve() -> int:
        list(nx.connected_components(graph))
        return sum(data["weight"] for _, _, data in nx.minimum_spanning_edges(graph))

    return solve(), min(timeit.repeat(solve, number=1, repeat=3))


def against_cpu(cpp: Path) -> str:
    rows = []
    for side in SIDES:
        cycles, times = set(), []
        for make in GRAPHS.values():
            edges = make(side**2)
            result = meshforest.solve(edges, algorithm="pipeline")
            others = [*in_cpp(cpp, edges), in_scipy(edges), in_networkx(edges)]
            assert len(edges) == side**2 and {weight for weight, _ in others} == {result.weight}
            cycles.add(result.cycles)
            times.append([seconds * 1e6 for _, seconds in others])
        (counts,) = cycles  # the pipeline's do not depend on the graph
        mhz = routed_clock(forest_program(Config(side=side), "pipeline"))
        mesh = [*(f"{count:,}" for count in counts), f"{sum(counts) / mhz:.1f}" if mhz else "–"]
        rows.append([f"{side**2:,}", *mesh, *map(span, zip(*times, strict=True))])
    cpu = ["C++ `std::sort` µs", "C++ radix µs", "SciPy µs", "NetworkX µs"]
    return table(["Edges", "Load", "Compute", "Unload", "Mesh µs", *cpu], rows)


def span(times: tuple[float, ...]) -> str:
    digits = 1 if min(times) < 10 else 0
    return f"{min(times):,.{digits}f}–{max(times):,.{digits}f}"


def overtaking(cpp: Path) -> str:
    """The mesh's worst case, at the clock of a small routed core, beside the measured C++."""
    rng, rows, ahead_from = np.random.default_rng(0), [], dict.fromkeys(MESHES, "no side shown")
    for side in OVERTAKING_SIDES:
        count = side**2
        edges = rng.integers([count // 4, count // 4, 2**16], size=(count, 3))
        cpu = min(seconds for _, seconds in in_cpp(cpp, edges, turns=11))
        row = [f"{side:,}", f"{count:,}", f"{cpu * 1e3:,.2f}"]
        for name, (link_words, whole_face) in MESHES.items():
            config = Config(side=side, link_words=link_words, beat_edges=side if whole_face else 1)
            program = forest_program(config)
            cycles = load_cycles(program) + program.worst_case + unload_cycles(program)
            seconds = cycles / (routed_clock(stout_at_side_8(link_words)) * 1e6)
            row.append(f"{seconds * 1e3:,.2f}")
            if seconds >= cpu:
                ahead_from[name] = "no side shown"
            elif ahead_from[name] == "no side shown":
                ahead_from[name] = f"side {side:,}"
        rows.append(row)
    rows.append(["**Ahead from**", "", "", *(f"**{side}**" for side in ahead_from.values())])
    return table(["Side", "Edges", "C++ ms", *(f"{name}, ms" for name in MESHES)], rows)


def measure_engine(engine: str, side: int) -> list[str]:
    """Run in a process of its own, with empty caches."""
    edges = GRAPHS["random"](side**2) if side > 4 else GRAPHS["grid"](side**2)
    start = time.perf_counter()
    result = meshforest.solve(edges, engine=engine, algorithm="pipeline")
    cold = time.perf_counter() - start

    program = forest_program(Config(side=side), "pipeline", True, 0)
    packets = [program.inputs.pack(edges.tolist())]
    warm = timeit.timeit(lambda: engine_named(engine)(program, packets), number=1)
    usage = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return [
        f"{engine}, {side}×{side}",
        f"{float(f'{result.cycles.compute * side**2 / warm / 1e6:.3g}'):,g}",
        f"{cold - warm:.1f}",
        f"{warm:.3f}",
        *(f"{each.ru_maxrss / 1024:,.0f}" for each in usage),
    ]


def engines(folder: Path) -> str:
    rows = []
    for engine, side in ENGINE_SIDES:
        cache = str(folder / f"{engine}{side}")
        os.environ.update(MESHFOREST_CACHE=cache, NUMBA_CACHE_DIR=cache)
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            rows.append(fresh.submit(measure_engine, engine, side).result())
    header = ["Engine", "Million PE-cycles/s", "Build and check, s", "Run, s"]
    return table([*header, "Python MB", "Largest tool MB"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        publish("performance.md", "engines", engines(Path(scratch)))
        cpp = build_cpp(Path(scratch))
        publish("performance.md", "cpu", against_cpu(cpp))
        publish("performance.md", "overtaking", overtaking(cpp))
