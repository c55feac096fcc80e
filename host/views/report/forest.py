"""The report of a forest algorithm. Each of its microcode's marks has a method here."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from ....hdl.mesh.geometry import indices, ring_order, z_order
from ....hdl.mesh.microcode.assembler.schedule import Field
from ....hdl.mesh.microcode.routines.sorting import Slots
from ...graph import Graph
from ...input import weights
from ...solving.result import Result
from ...solving.simulation import Recorded
from .outline import outline, sentences
from .page import Page
from .panels import Panel, Panels
from .scene import Scene, looked_up

_OPENERS, _CLOSERS = ("split", "gathered"), ("blocks_solved", "survivors_solved")
_FRAMES_A_BLOCK_RING = 4


def write_forest_report(
    path: Path, title: str, run: Recorded, graph: Graph, result: Result, edges: Numbers
) -> None:
    """`edges` are the positions in the graph of those in the run's packet."""
    page = Page(run)
    scene = Scene(page, graph, edges, np.isin(edges, result.forest_indices))
    _Narrator(page, scene, sentences(result.maximum)).follow()
    drawing, notes = scene.drawing(), []
    if len(drawing["edges"]) < len(edges):
        notes.append(
            f"The graph is sampled: {len(drawing['edges']):,} of {len(edges):,} edges are drawn, "
            "but the counts are of all."
        )
    if result.batches > 1:
        notes.append(f"This is the last of {result.batches} batches.")
    summary = (
        f"{result.vertices:,} vertices, {result.edges:,} edges. "
        f"{'Maximum forest' if result.maximum else 'Forest'} weight "
        f"{weights.text(result.weight)}, components {result.components:,}. {result.method} on a "
        f"{run.program.title}, {result.cycles.compute:,} compute cycles."
    )
    page.write(
        path,
        notes,
        title=title,
        summary=summary,
        outline=outline(result.method, result.maximum),
        **drawing,
    )


@dataclass
class _Level:
    """One level of the recursion."""

    step: str  # of the outline, which opened it
    held: Numbers  # where the edges were before it
    bits: int  # of its blocks
    is_hidden: bool  # edges that are parked cannot be followed
    round: int = 0


class _Narrator:
    def __init__(self, page: Page, scene: Scene, sentences: dict[str, str]) -> None:
        self._sentences = sentences
        self._page, self._scene, self._read = page, scene, page.read
        self._panels = Panels(scene, page.shown)
        self._method, config = page.run.program.method, page.config
        self._z = indices(config, z_order(config))
        self._pe_at = np.argsort(self._z)
        self._levels = [_Level("", scene.held, config.index_bits, False)]
        self._visited: set[str] = set()
        self._is_ranked = self._in_trees = False
        # Of step b: the PE that each PE's edge points at, and whether the selected ones work alone.
        self._targets, self._has_gathered = self._z, False
        self._turn, self._last, self._off_ring = 0, None, scene.held
        # Of tree labeling: the PEs at work, their edges' ends, and the ends beside their roots.
        self._front = self._z >= 0
        self._tree_ends = self._roots = self._z[:0], self._z[:0]

    def follow(self) -> None:
        hidden = 0
        for (name, values), _, turns in self._page.passings():
            self._turn = turns[-1] if turns else 0
            if hidden or self._levels[-1].is_hidden:
                hidden += (name in _OPENERS) - (name in _CLOSERS)
                if hidden >= 0:
                    continue
                hidden = 0
            getattr(self, name)(**values)

    # The sort.

    def loaded(self, u: Field, v: Field) -> None:
        self._show("loaded", ["sort"], self._ends(u, v))

    def merged(self, last_key: Field, bits: int) -> None:
        if not self._is_ranked:
            on_ring = self._method == "pipeline"
            self._scene.held = self._scene.real(self._read(last_key) >> on_ring)
            self._show(
                "merged", ["sort"], self._panels.weights() | {"block": None if on_ring else bits}
            )

    def ranked(self, position: Field, shift: int) -> None:
        self._levels[0].held = self._scene.held = self._scene.real(self._read(position) >> shift)
        self._is_ranked = True
        self._show("ranked", ["sort"], self._panels.weights())

    # Step 1.

    def ends_sorted(self, arcs: Slots, is_mirrored: bool) -> None:
        level, copies = self._levels[-1], []
        level.round += 1
        for vertex, marked_rank in arcs:
            rank = self._read(marked_rank) % (1 << level.bits)
            edge = self._scene.held[self._pe_at[self._z >> level.bits << level.bits | rank]]
            copies.append((self._read(vertex), rank, edge))
        name = "ends_sorted_mirrored" if is_mirrored else "ends_sorted"
        self._show(name, ["1", "a"], self._panels.copies(copies))

    def selected(self, u: Field, v: Field, chosen: Field) -> None:
        self._choose(self._read(chosen) == 1)
        self._show("selected", ["1", "a"], self._ends(u, v))

    def edges_pointed(self, edge: Field, pointer: Field) -> None:
        self._has_gathered = False
        self._show_edge_pointers("edges_pointed", edge, pointer, self._levels[-1].bits)

    def selected_gathered(self, edge: Field, pointer: Field, bits: int) -> None:
        self._has_gathered = True
        self._show_edge_pointers("selected_gathered", edge, pointer, bits)

    def renamed(self, u: Field, v: Field, chosen: Field, name: str = "renamed") -> None:
        scene = self._scene
        if len(self._levels) == 1:
            scene.is_coarse, scene.live = True, scene.by_edge(self._read(u) != self._read(v))
            scene.name_ends(self._read(u), scene.chosen | (scene.ends[:, 0] == scene.ends[:, 1]))
        self._show(name, ["1", "c"], self._ends(u, v))

    def thinned(self, **edges: Field) -> None:
        self.renamed(**edges, name="thinned")

    def counted(self, live: Field) -> None:
        self._show("counted", ["1"], self._panels.count(self._read(live)))

    # Steps 2 and 3.

    def split(self, u: Field, v: Field, bits: int, parks: bool) -> None:
        self._scene.kept[:] = False
        self._show("split_parked" if parks else "split", ["2"], self._ends(u, v) | {"block": bits})
        self._levels.append(_Level("2", self._scene.held, bits, parks))

    def blocks_solved(self, u: Field, v: Field) -> None:
        bits, scene = self._levels.pop().bits, self._scene
        scene.kept = scene.by_edge(self._read(u) != self._read(v))
        if len(self._levels) == 1:
            scene.live = scene.kept.copy()
        self._show("blocks_solved", ["2"], self._ends(u, v) | {"block": bits})

    def gathered(self, u: Field, v: Field, bits: int, parks: bool, **moved: Any) -> None:
        level = _Level("3" if self._method == "stout" else "ring", self._scene.held, bits, parks)
        self._scene.kept[:] = False
        self._move(**moved)
        name = "gathered_parked" if parks else "gathered"
        self._show(name, [level.step], self._ends(u, v) | {"block": bits})
        self._levels.append(level)

    def survivors_solved(self, chosen: Field) -> None:
        level, scene = self._levels.pop(), self._scene
        scene.held, scene.kept = level.held, np.zeros_like(scene.kept)
        self._choose(self._read(chosen) == 1)
        if len(self._levels) == 1:
            scene.live = scene.live & scene.chosen
        self._show("survivors_solved", [level.step], self._panels.weights())

    # The pipeline.

    def on_ring(self, **moved: Any) -> None:
        self._off_ring = self._scene.held
        self._move(**moved)

    def off_ring(self) -> None:
        self._scene.held = self._off_ring

    def turn(self, u: Field, v: Field, length: int) -> None:
        scene, is_whole = self._scene, self._method == "pipeline"
        if not is_whole and (self._in_trees or (self._turn + 1) * _FRAMES_A_BLOCK_RING % length):
            return
        self._choose(self._read("equal") == 0)  # the verdicts wait in that flag
        config = self._page.config
        waiting = indices(config, ring_order(config, self._page.run.program.ring_side)) > self._turn
        if is_whole:
            scene.live = scene.live & scene.by_edge(waiting)
            scene.name_by_forest()
        # Behind the token, `u` is scratch.
        ends = np.where(waiting, self._read(u), self._read(v)), self._read(v)
        mesh = self._panels.ring(*ends, self._read("token") == 1)
        name, steps = ("turn", ["ring"]) if is_whole else ("block_turn", [])
        self._show(name, steps, mesh, changes=[scene.live, scene.chosen, scene.kept])

    # Tree labeling.

    def trees_gathered(self, u: Field, v: Field, **moved: Any) -> None:
        scene, front = self._scene, self._z >> moved["within"] == 0
        name, steps = "trees_gathered", ["trees"]
        if self._in_trees:
            name, steps = "contracted", ["trees", "v"]
            scene.name = looked_up(scene.name, *self._roots, scene.name)
        self._move(**moved)
        scene.live = scene.by_edge(front & (self._read(u) != self._read(v)))
        self._show(name, steps, self._ends(u, v, front))

    def offered(self, u: Field, v: Field, offer: Field, bits: int) -> None:
        self._in_trees, self._front = True, self._z >> bits == 0
        self._levels[0].round = self._levels[0].round + 1 if "i" in self._visited else 1
        self._tree_ends = self._read(u), self._read(v)
        ends, offers = self._in_front(*self._tree_ends), self._in_front(*[self._read(offer)] * 2)
        pointers = ends[ends != offers], offers[ends != offers]
        self._show("offered", ["trees", "i"], self._ends(u, v, self._front), pointers, hued=False)

    def pointed(self, slots: Slots) -> None:
        self._show_vertex_pointers("pointed", "ii", [tuple(map(self._read, s)) for s in slots])

    def joined(self, slots: Slots, bits: int) -> None:
        if len(slots) == 1:
            name = "selected_joined" if self._has_gathered else "edges_joined"
            self._show_edge_pointers(name, *slots[0], bits=bits)
        else:
            pairs = [tuple(map(self._read, slot)) for slot in slots]
            self._show_vertex_pointers("joined", "iii", pairs, bits)

    def adopted(self, u: Field, v: Field) -> None:
        roots = self._read(u), self._read(v)
        self._roots = self._in_front(*self._tree_ends), self._in_front(*roots)
        self._show_vertex_pointers("adopted", "iv", list(zip(self._tree_ends, roots, strict=True)))

    def trees_labelled(self, name: Field) -> None:
        scene = self._scene
        scene.held, scene.live = self._levels[0].held, np.zeros_like(scene.live)
        scene.name_ends(self._read(name))
        self._show("trees_labelled", ["trees", "v"], self._panels.labels("tree", self._read(name)))

    # The answer.

    def labelled(self, label: Field, chosen: Field) -> None:
        self._show_answer("labelled", "label", label, self._read(chosen))

    def delivered(self, label: Field, origin: Field) -> None:
        self._scene.held = self._scene.real(np.arange(self._page.config.pes))
        self._show_answer("delivered", "deliver", label, self._read(origin) & 1)

    def _show_answer(self, name: str, step: str, label: Field, verdicts: Numbers) -> None:
        scene, self._levels[0].round = self._scene, 0
        scene.is_coarse, scene.live = False, np.zeros_like(scene.live)
        scene.chosen = scene.by_edge(verdicts == 1)
        scene.name_ends(self._read(label))
        mesh = self._panels.labels(
            "label", self._read(label), verdicts if step == "deliver" else None
        )
        self._show(name, [step], mesh)

    def _show_edge_pointers(self, name: str, edge: Field, pointer: Field, bits: int) -> None:
        """Both are ranks within a block. Each pointer is drawn at its own edge's PE."""
        first = self._z >> self._levels[-1].bits << self._levels[-1].bits
        edges, pointers = self._read(edge), self._read(pointer)
        # Among gathered pointers, a PE may have none. The other edges keep theirs meanwhile.
        held = np.maximum(edges, pointers) >> self._levels[-1].bits == 0
        self._targets = target = self._targets.copy()
        target[self._pe_at[(first + edges)[held]]] = self._pe_at[(first + pointers)[held]]
        mesh = self._panels.edge_pointers(target, self._z - first) | {"block": bits}
        self._show(name, ["1", "b"], mesh, changes=[] if name == "selected_gathered" else [target])

    def _show_vertex_pointers(
        self, name: str, step: str, pairs: Sequence[Sequence[Numbers]], bits: int | None = None
    ) -> None:
        mesh = self._panels.vertex_pointers(pairs, self._front) | {"block": bits}
        pointers = [self._in_front(*words) for words in zip(*pairs, strict=True)]
        changes = [np.unique(np.column_stack(pointers), axis=0)]
        self._show(name, ["trees", step], mesh, pointers, changes=changes)

    def _choose(self, flags: Mask) -> None:
        scene = self._scene
        if len(self._levels) == 1:
            scene.chosen = scene.chosen | scene.by_edge(flags)
        else:
            scene.kept = scene.by_edge(flags)

    def _move(self, home: Field, shift: int, within: int) -> None:
        """`home` says from which place of its block each PE's edge has come."""
        place = (self._read(home) >> shift) % (1 << within)
        self._scene.held = self._scene.held[self._pe_at[self._z >> within << within | place]]

    def _in_front(self, *words: Numbers) -> Numbers:
        return np.concatenate([word[self._front] for word in words])

    def _ends(self, u: Field, v: Field, front: Mask | None = None) -> Panel:
        return self._panels.ends(self._read(u), self._read(v), front)

    def _show(
        self,
        name: str,
        steps: list[str],
        mesh: Panel,
        pointers: Sequence[Numbers] = (),
        hued: bool = True,
        changes: Sequence[Any] = (),
    ) -> None:
        """Add a frame, unless it has nothing new. That is judged by `changes`, if it is given."""
        scene, depth = self._scene, len(self._levels) - 1
        picture = scene.picture(pointers)
        picture["hues"] = picture["hues" if hued else "groups"]
        steps = [*(level.step for level in self._levels[1:2]), *steps]
        seen = [part.tobytes() for part in changes] or [mesh, picture]
        if seen == self._last and self._visited.issuperset(steps):
            return
        self._last = seen
        self._visited.update(steps)
        is_in_round = steps[-1] in ("1", "a", "b", "c") or ("trees" in steps and self._in_trees)
        counts = {"Round": self._levels[-1].round if is_in_round else "–", "Depth": depth}
        frame = {"block": self._levels[-1].bits if depth else None} | mesh | picture
        frame["drawn"] = list(range(len(mesh["columns"]))) or [0]
        frame["columns"] = [*mesh["columns"], scene.weights()]
        frame |= {"steps": steps, "text": self._sentences[name], "counts": counts | scene.counts()}
        self._page.add(frame)
