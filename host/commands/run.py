"""Find a graph's minimum spanning forest and components on a simulated mesh."""

import argparse

from ...hdl.config import Config
from ...hdl.microcode.program import LOAD, UNLOAD
from ...hdl.microcode.programs import ALGORITHMS
from ...sim.engines import ENGINES
from .. import weights
from ..examples import EXAMPLES, example_graph
from ..progress import ProgressLine
from ..reader import read_graph
from ..result import Result
from ..solver import choose_engine, solve_graph
from .options import add_json_option, add_mesh_options, add_number, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("graph", nargs="?", metavar="GRAPH", help="a file, or - for standard input")
    source.add_argument("--example", choices=EXAMPLES)
    add_number(parser, "--side", "PEs on an axis (default: the smallest mesh that fits)")
    add_mesh_options(parser, ALGORITHMS)
    parser.add_argument("--engine", choices=("auto", *ENGINES), default="auto")
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    graph = example_graph(options.example) if options.example else read_graph(options.graph)
    names = ("side", "dims", "tile", "algorithm", "base_side", "early_exit", "engine")
    result = solve_graph(graph, progress=progress, **{n: getattr(options, n) for n in names})
    progress.clear()
    if options.engine == "auto" and result.engine != "verilator":
        _, reason = choose_engine(Config(side=result.side, dims=result.dims))
        progress.notice(f"used the emulator, not RTL: {reason}")
    if options.json:
        print_json(result.to_json())
    else:
        print(_summary(result))


def _summary(result: Result) -> str:
    load, compute, unload = result.cycles
    phases = (f"{n} {c:,}" for n, c in result.phases.items() if n not in (LOAD, UNLOAD))
    rows = {
        "graph": f"{result.vertices:,} vertices, {result.edges:,} edges",
        "weight": weights.text(result.weight),
        "components": f"{result.components:,}",
        "mesh": f"{Config(side=result.side, dims=result.dims).shape}, {result.method}",
        "engine": result.engine,
        "cycles": f"load {load:,}, compute {compute:,}, unload {unload:,}",
        "phases": ", ".join(phases),
        "check": "forest and labels match the golden model",
    }
    return "\n".join(f"{name:12}{value}" for name, value in rows.items())
