"""What `run` says of its input and its result, as text and as JSON."""

from typing import Any

from ...hdl.design import Design
from ...hdl.ports import LOAD, UNLOAD
from ...sim.engine import Activity
from ..cores import kind_of
from ..graph import Graph
from ..input import weights
from ..solving.result import Result, shortened
from ..words import count
from .tables import by_phase
from .terminal import printable


def as_json(graph: Graph, result: Result) -> dict[str, Any]:
    source, target = graph.end_columns or (None, None)
    return result.to_json() | {
        "format": graph.format,
        "source_column": source,
        "target_column": target,
        "weight_column": graph.weight_column,
        "first_edge": _first_edge(graph),
        "notices": graph.notes,
    }


def as_text(graph: Graph, result: Result, design: Design) -> str:
    weighted = (
        f"weights: {shortened(graph.weight_column)}" if graph.weight_column else "every weight 1"
    )
    ends, first = graph.end_columns, _first_edge(graph)
    batches = f", {result.batches:,} batches" if result.batches > 1 else ""
    heading, size = kind_of(design).size_row(design)
    load, compute, unload = result.cycles
    phases = (f"{n} {c:,}" for n, c in result.phases.items() if n not in (LOAD, UNLOAD))
    rows = {
        "input": graph.format and f"{graph.format}; {weighted}; any arcs read as undirected",
        "ends": ends and "source: {}; target: {}".format(*map(shortened, ends)),
        "first edge": first and '"{}" to "{}", weight {}'.format(*map(shortened, first)),
        "graph": f"{count(result.vertices, 'vertex')}, {count(result.edges, 'edge')}",
        "weight": weights.text(result.weight) + " (maximum forest)" * result.maximum,
        "components": f"{result.components:,}",
        heading: f"{size}, {result.method}{batches}",
        "engine": result.engine + (f" ({result.board})" if result.board else ""),
        "cycles": f"load {load:,}, compute {compute:,}, unload {unload:,}",
        "phases": ", ".join(phases),
        "check": "forest and labels match the golden model",
    }
    lines = [f"{name:12}{printable(value)}" for name, value in rows.items() if value]
    return "\n".join([*lines, *activity_lines(result.activity)])


def activity_lines(activity: Activity | None) -> list[str]:
    return ["activity    counted in the emulator's replay", *by_phase(activity)] if activity else []


def _first_edge(graph: Graph) -> list[str] | None:
    if not len(graph.ends):
        return None
    u, v = graph.ends[0]
    return [str(graph.names[u]), str(graph.names[v]), weights.text(graph.weights[0])]
