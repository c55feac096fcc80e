"""The folded mesh beside the plain one and a CPU, for docs/core.md. Run it on an idle machine.

The clocks are those that `clocks.py` has kept.
"""

import tempfile
from pathlib import Path

import numpy as np
from area import area_cells
from clocks import routed_clock
from compare import build_cpp, in_cpp, span
from graphs import GRAPHS
from public import FOLDER, public_graphs
from publishing import publish, table
from scipy.stats import rankdata

from meshforest import Config, Program, forest_program, solve
from meshforest.hdl.mesh.latency import load_cycles, unload_cycles

ALGORITHMS = "pipeline", "stout"
MESHES = [Config(side=16), Config(side=16, fold=16), LARGEST := Config(side=64, fold=32)]


def microseconds(cycles: int, program: Program) -> str:
    mhz = routed_clock(program)
    return f"{cycles / mhz:,.0f}" if mhz else "–"


def on_cpu(cpp: Path, edges: np.ndarray) -> tuple[int, float]:
    """The forest's weight, and the microseconds of the faster sort."""
    weight, seconds = min(in_cpp(cpp, edges), key=lambda found: found[1])
    return weight, seconds * 1e6


def worst_cases(cpp: Path) -> str:
    sizes = {config.pes for config in MESHES}
    cpu = {n: tuple(on_cpu(cpp, make(n))[1] for make in GRAPHS.values()) for n in sizes}
    rows = []
    for program in (forest_program(config, name) for name in ALGORITHMS for config in MESHES):
        config, (pe, _, total, _, device) = program.config, area_cells(program)
        cycles = load_cycles(program) + program.worst_case + unload_cycles(program)
        mesh = [f"`{program.name}`", config.side, config.fold, pe, total, device]
        timing = [routed_clock(program) or "–", f"{cycles:,}", microseconds(cycles, program)]
        rows.append([*mesh, *timing, span(cpu[config.pes])])
    header = ["Algorithm", "Side", "Fold", "Physical PE", "Total", "Smallest device", "MHz"]
    return table([*header, "Cycles", "µs", "CPU µs"], rows)


def real_graphs(cpp: Path) -> str:
    rows = []
    for name, graph in public_graphs().items():
        if len(graph.ends) > LARGEST.pes:
            continue
        ranks = rankdata([float(weight) for weight in graph.weights], "dense")
        edges = np.column_stack([graph.ends, ranks])
        expected, cpu = on_cpu(cpp, edges)
        row = [name, f"{len(edges):,}"]
        for algorithm in ALGORITHMS:
            mesh = {"side": LARGEST.side, "fold": LARGEST.fold, "algorithm": algorithm}
            result = solve(edges, engine="emulator", **mesh)
            assert result.weight == expected
            row.append(microseconds(sum(result.cycles), forest_program(LARGEST, algorithm)))
        rows.append([*row, f"{cpu:.1f}"])
    return table(["Graph", "Edges", *(f"`{name}` µs" for name in ALGORITHMS), "CPU µs"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        cpp = build_cpp(Path(scratch))
        if FOLDER.is_dir():
            publish("core.md", "folded-real", real_graphs(cpp))
        publish("core.md", "folded", worst_cases(cpp))
