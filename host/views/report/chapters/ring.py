"""The pipeline: on the whole mesh, or in the blocks that another method hands to it."""

from typing import Any

from .....golden.coarsening import Mask
from .....hdl.mesh.geometry import indices, ring_order
from .....hdl.mesh.microcode.assembler.schedule import Field
from ....words import count
from ..story import Story

_FRAMES_A_BLOCK_RING = 4


class Ring:
    def __init__(self, story: Story) -> None:
        self._story, self._scene, config = story, story.scene, story.page.config
        self._places = indices(config, ring_order(config, story.page.run.program.ring_side))
        self._off_ring, self._waiting = story.scene.held, story.scene.live

    def on_ring(self, **moved: Any) -> None:
        self._off_ring, self._waiting = self._scene.held, self._story.level.block > 0
        self._waiting = self._waiting & ~self._story.level.chosen & self._scene.live
        self._story.move(**moved)

    def off_ring(self) -> None:
        self._scene.held = self._off_ring

    def turn(self, u: Field, v: Field, length: int) -> None:
        story, scene, is_whole = self._story, self._scene, self._story.method == "pipeline"
        if story.labels_trees or not (is_whole or self._is_due(length)):
            return
        passed = self._waiting & scene.by_edge(self._places <= story.turn)
        if not passed.any():
            return
        self._waiting = self._waiting & ~passed
        new = story.choose(story.read("equal") == 0)  # the verdicts wait in that flag
        story.drop_all_but(~passed)
        if is_whole:
            scene.name_by_forest(story.read(v))
        # Behind the token, `u` is scratch.
        mesh = story.panels.ring(story.ends(u, v), self._waiting, story.read("token") == 1)
        mesh["has_curve"] = is_whole
        if is_whole:
            story.show(["ring"], "The ring", self._on_the_mesh(passed, new, v), mesh)
        else:
            text = (
                "A block this small runs Kruskal's algorithm: a token walks a ring through it, and "
                f"meets its edges in order. After {story.turn + 1:,} of {length:,} steps, the mesh "
                f"has {self._tally(passed, new, 'kept')}"
            )
            story.show([], "The ring", text, mesh)

    def _is_due(self, length: int) -> bool:
        return (self._story.turn + 1) * _FRAMES_A_BLOCK_RING % length == 0

    def _on_the_mesh(self, passed: Mask, new: Mask, v: Field) -> str:
        story, scene = self._story, self._scene
        if passed.sum() > 1:
            return f"By rank #{story.turn}, the token has {self._tally(passed, new, 'taken')}"
        edge = int(passed.argmax())
        name = scene.list_names(scene.by_edge(story.read(v))[passed])
        text = f"The token has just passed #{scene.rank[edge]}, {scene.list_edges([edge])}. "
        if new.any():
            return (
                f"{text}Its ends had different names, so it joins the forest. It sends a rename "
                f"round the ring, by which both trees become {name}."
            )
        return f"{text}Both ends are called {name} by now, so it would close a cycle, and dies."

    def _tally(self, passed: Mask, new: Mask, verb: str) -> str:
        text = f"met {count(passed.sum(), 'more live edge')}, and {verb} "
        if not new.any():
            return f"{text}none."
        return f"{text}{new.sum():,}: {self._scene.list_edges(self._scene.in_order(new), 3)}."
