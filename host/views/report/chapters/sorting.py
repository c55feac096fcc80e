"""The edges come in, and are sorted."""

import numpy as np

from .....hdl.mesh.microcode.assembler.schedule import Field
from ....words import count
from ..scene import NONE
from ..story import Story


class Sorting:
    def __init__(self, story: Story) -> None:
        self._story, self._scene, self._is_ranked = story, story.scene, False
        self._edges = len(story.scene.ends)
        self._empty = story.page.config.pes - self._edges

    def loaded(self) -> None:
        text = "The graph has no edge, so every PE is empty."
        if self._edges:
            text = (
                "Each PE holds one edge, row by row in the order of the input. The input has "
                f"{count(self._edges, 'edge')}, and starts with {self._scene.list_edges([0])}."
            )
            text += f" That leaves {count(self._empty, 'PE')} empty." * bool(self._empty)
        self._show("The input", text)

    def merged(self, last_key: Field, bits: int) -> None:
        story, scene, on_ring = self._story, self._scene, self._story.method == "pipeline"
        if self._is_ranked:
            return
        before, scene.held = scene.held, scene.real(story.read(last_key) >> on_ring)
        if not (moved := ((scene.held != before) & (scene.held != NONE)).sum()):
            return
        text = (
            f"{count(moved, 'edge', 'move')}, and the mesh is sorted in runs of {1 << bits:,} PEs. "
            "Every second run is in reverse, ready to be merged with its neighbour."
        )
        first = [edge for edge in scene.held[story.pe_at[: 1 << bits]] if edge != NONE]
        if len(first) > 1 and not on_ring:
            low, high = map(scene.weight, (first[0], first[-1]))
            text += f" The first goes from weight {low} to {high}."
        self._show("Sorting", text, None if on_ring else bits)

    def ranked(self, position: Field, shift: int) -> None:
        story, scene, self._is_ranked = self._story, self._scene, True
        story.level.held = scene.held = scene.real(story.read(position) >> shift)
        scene.rank = scene.by_edge(story.page.curve)
        if not self._edges:
            return
        first, last = (
            f"{scene.list_edges([edge])} has rank #{scene.rank[edge]}"
            for edge in np.argsort(scene.rank)[[0, -1]]
        )
        text = f"The edges are sorted along the pink line, the {story.lightest} first: {first}"
        text += f", and {last}" * (self._edges > 1) + "."
        if self._empty:
            text += f" Empty PEs sort before the edges, and use up {count(self._empty, 'rank')}."
        self._show("Sorting", text)

    def _show(self, heading: str, text: str, bits: int | None = None) -> None:
        mesh = self._story.panels.weights() | {"block": bits, "has_curve": True}
        self._story.show(["sort"], heading, text, mesh)
