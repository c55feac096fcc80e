"""A run as one self-contained HTML page."""

import base64
import json
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ...hdl.config import Config
from ...hdl.geometry import indices, position, ring_order, row_major, z_order
from ...hdl.isa import Write
from ...hdl.microcode.assembler.listing import describe
from ...hdl.microcode.assembler.program import Program
from ...hdl.pe import named_state
from ...hdl.ports import LOAD, UNLOAD
from ...sim import trace
from ..batches import Batch
from ..files import write_text
from ..graph import Graph
from ..input import weights
from ..result import Result

_FRAMES = 360
_MAX_PES = 1024
_MAX_EDGES = 1024
_TEMPLATES = Path(__file__).with_name("templates")


def write_report(path: Path, title: str, graph: Graph, result: Result, batch: Batch) -> None:
    program = batch.design
    assert isinstance(program, Program)
    config = program.config
    shown, stride = _sample(config)
    edges = batch.edges[:_MAX_EDGES].tolist()
    notes = [f"Engine: {result.engine}. {trace.provenance(result.engine)}."]
    if stride > 1:
        notes.append(f"Sampled: one PE in {stride} along each axis.")
    if len(batch.edges) > len(edges):
        notes.append(f"Sampled: the first {len(edges):,} of {len(batch.edges):,} edges.")
    if result.batches > 1:
        notes.append(f"This is the last of {result.batches} batches.")

    runs = trace.phase_runs(program, batch.packet)
    watcher, frames = _EdgeWatcher(program, len(edges)), []
    ends = {stop - 1 for _, _, stop in runs}
    for moment in trace.moments(program, batch.packet, result.engine, _cycles(runs), shown):
        watcher.observe(moment, moment.cycle in ends)
        frames.append(_frame(program, moment, shown) | watcher.view())

    curve = ring_order(config, config.side) if program.method == "pipeline" else z_order(config)
    run = {
        "title": title,
        "summary": f"{result.vertices:,} vertices, {result.edges:,} edges. Forest weight "
        f"{weights.text(result.weight)}, components {result.components:,}. {result.method} on a "
        f"{config.shape} mesh, {result.cycles.compute:,} compute cycles.",
        "notes": " ".join(notes),
        "stride": stride,
        "side": config.side // stride,
        "method": program.method,
        "places": [position(config, pe) for pe in shown],
        "curve": indices(config, curve)[shown].tolist(),
        "z": indices(config, z_order(config))[shown].tolist(),
        "rows": named_state(config),
        "phases": batch.answer.phases,
        "frames": frames,
        **_drawing(graph, edges),
    }
    # As base64, no vertex name can be taken for markup.
    packed = base64.b64encode(zlib.compress(json.dumps(run, separators=(",", ":")).encode()))
    page, script = ((_TEMPLATES / f"report.{kind}").read_text("utf-8") for kind in ("html", "js"))
    write_text(path, page.replace("@SCRIPT@", script).replace("@RUN@", packed.decode()))


def _sample(config: Config) -> tuple[list[int], int]:
    stride = 1
    while (config.side // stride) ** config.dims > _MAX_PES:
        stride *= 2
    grid = np.arange(config.pes).reshape([config.side] * config.dims)
    return grid[(slice(None, None, stride),) * config.dims].ravel().tolist(), stride


def _cycles(runs: list[tuple[str, int, int]]) -> list[int]:
    """Evenly through each phase, and at its end. Each name of a phase gets a like share."""
    work = [run for run in runs if run[0] not in (LOAD, UNLOAD)]
    names, cycles = [name for name, _, _ in work], set()
    for name, start, stop in work:
        share = max(1, _FRAMES // len(set(names)) // names.count(name))
        cycles.update(np.linspace(stop - 1, start, share, endpoint=False).astype(int).tolist())
    return sorted(cycles)


def _frame(program: Program, moment: trace.Moment, shown: list[int]) -> dict[str, Any]:
    routines = [program.lines[address].routine for address in moment.addresses]
    blocks = (r.block_bits for r in routines if r.name in ("coarsen", "form_subtrees"))
    inner = (r.block_bits for r in routines if r.block_bits is not None)
    return {
        "cycle": moment.cycle,
        "phase": moment.phase,
        "calls": " › ".join(routine.name for routine in routines),
        "line": describe(program, moment.addresses[-1]),
        "piping": _is_piping(program, moment),
        "block": next(blocks, next(inner, None)),
        "fields": [field.name for field in moment.scope],
        "state": moment.state[: len(named_state(program.config) + moment.scope), shown].tolist(),
    }


def _is_piping(program: Program, moment: trace.Moment) -> bool:
    renames = program.lines[moment.addresses[-1]].step.members.get("write") == Write.IF_EQUAL
    return renames and (program.method, moment.phase) == ("pipeline", "kruskal")


class _EdgeWatcher:
    """What the PEs' registers say of each input edge. It holds still while edges are in transit."""

    def __init__(self, program: Program, edges: int) -> None:
        self._program, self._named = program, named_state(program.config)
        self._chosen, self._names = np.zeros(edges, int), np.full(edges, -1)
        steps = [line.step for line in program.lines if line.step.phase == UNLOAD]
        self._label, self._origin = (
            s.members["read"].register for s in steps if "read" in s.members
        )
        order = row_major if program.method == "pipeline" else z_order
        self._origins = indices(program.config, order(program.config))[:edges]

    def observe(self, moment: trace.Moment, ends_phase: bool) -> None:
        registers, phase = moment.state[len(self._named) :].astype(np.int64), moment.phase
        if phase == "deliver" and ends_phase:
            count = len(self._chosen)
            self._chosen, self._names = (
                registers[self._origin, :count] & 1,
                registers[self._label, :count],
            )
        if phase in ("rank", "deliver", "blocks") or (phase == "survivors" and not ends_phase):
            return
        pes = np.argsort(registers[self._origin])[self._origins]
        field = {f.name: registers[f.register, pes] for f in reversed(moment.scope)}
        if self._program.method == "pipeline":
            # Until the token has been round, the verdicts are in the `equal` flags.
            if _is_piping(self._program, moment):
                self._chosen = 1 - moment.state[self._named.index("equal"), pes]
            elif phase == "components" or ends_phase:
                self._chosen = field["chosen"]
            self._names = field["v"]
        else:
            self._chosen = field["chosen"]
            if phase in ("contract", "check"):
                self._names = field["u"]

    def view(self) -> dict[str, list[int]]:
        return {"chosen": self._chosen.tolist(), "names": self._names.tolist()}


def _drawing(graph: Graph, edges: list[int]) -> dict[str, Any]:
    import networkx

    names, ends = graph.names, graph.ends[edges].tolist()
    places = networkx.spring_layout(
        networkx.Graph(ends), k=2 / max(1, len(ends)) ** 0.4, iterations=150, seed=0
    )
    return {
        "vertices": {
            v: [str(names[v]), *np.round(place, 3).tolist()] for v, place in places.items()
        },
        "edges": [
            [*graph.ends[edge].tolist(), weights.text(graph.weights[edge])] for edge in edges
        ],
    }
