"""The components get their labels, and the answers leave."""

import numpy as np

from .....golden.sorting import Numbers
from .....hdl.mesh.microcode.assembler.schedule import Field
from ....words import count
from ..story import Story


class Answer:
    def __init__(self, story: Story) -> None:
        self._story, self._scene = story, story.scene

    def labelled(self, label: Field, chosen: Field) -> None:
        how = "One more lap brings every PE the renames that it has missed"
        self._show_labels(how, label, self._story.read(chosen))

    def labels_shared(self, label: Field, origin: Field) -> None:
        story, origins = self._story, self._story.read(origin)
        self._scene.held = self._scene.real(story.pe_at[origins >> 1])
        how = (
            "A sort brings the edges of each tree together, and they take the first of their "
            "vertices in the input as their label"
        )
        self._show_labels(how, label, origins & 1)

    def _show_labels(self, how: str, label: Field, verdicts: Numbers) -> None:
        story, scene = self._story, self._scene
        self._take(label, verdicts)
        if len(labels := np.unique(scene.name)):
            text = (
                f"{how}. The edges form {count(len(labels), 'component')}, "
                f"labelled {scene.list_names(labels)}."
            )
            story.show(["label"], "Labels", text, story.panels.labels("label", story.read(label)))

    def delivered(self, label: Field, origin: Field) -> None:
        story, scene, verdicts = self._story, self._scene, self._story.read(origin) & 1
        scene.held = scene.real(np.arange(story.page.config.pes))
        self._take(label, verdicts)
        text = (
            "A last sort takes each answer to the PE where its edge came in. The verdict is yes "
            f"for the forest's {count(scene.chosen.sum(), 'edge')}, and no for "
            f"{count((~scene.chosen).sum(), 'edge')}."
        )
        mesh = story.panels.answers(story.read(label), verdicts)
        story.show(["deliver"], "The answer", text, mesh)

    def _take(self, label: Field, verdicts: Numbers) -> None:
        scene = self._scene
        scene.is_coarse, scene.live = False, np.zeros_like(scene.live)
        scene.chosen = scene.by_edge(verdicts == 1)
        scene.name_ends(self._story.read(label))
