"""What the mesh shows in a frame: a column of values or two, and what is drawn over them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from .scene import NONE, Scene

Panel = dict[str, Any]


class Slot(NamedTuple):
    """One of a PE's two records, while records travel without their edges."""

    name: Numbers
    value: Numbers
    is_used: Mask
    stands_out: Mask


class Panels:
    """Arguments have a value for every PE, and a panel keeps those of the PEs that are shown.

    A panel is `bare` if its values have left their edges, so that no edge belongs beside them.
    """

    def __init__(self, scene: Scene, shown: Numbers) -> None:
        self._scene, self._shown = scene, shown

    def weights(self) -> Panel:
        return {"columns": [], "caption": "Each cell has its edge's weight; darker is heavier."}

    def ends(self, ends: Numbers, live: Mask) -> Panel:
        """These two are by edge."""
        scene = self._scene
        columns = [
            self._names(title, scene.by_pe(names), scene.by_pe(live))
            for title, names in zip(("one end", "other end"), ends.T, strict=True)
        ]
        caption = "If this step works on an edge, its cell has what its two ends are called now."
        return {"columns": columns, "caption": caption}

    def ring(self, ends: Numbers, live: Mask, token: Mask) -> Panel:
        panel = self.ends(ends, live) | {"rings": np.flatnonzero(token[self._shown]).tolist()}
        token_is = "A circle marks the token. Renames take time to reach the other PEs."
        return panel | {"caption": f"{panel['caption']} {token_is}"}

    def copies(self, slots: Sequence[Slot]) -> Panel:
        caption = (
            "Each cell has two copies: an end, and its edge's rank. The first copy of each end is "
            "in full colour, and those of dead edges are left blank. Vertices are in the order in "
            "which the input first names them."
        )
        values = [[f" #{rank}" for rank in slot.value[self._shown]] for slot in slots]
        return self._slots("copy", slots, values) | {"caption": caption}

    def vertex_pointers(self, slots: Sequence[Slot]) -> Panel:
        caption = (
            "Every edge in this block, even one with no part in the tree, holds a copy of the "
            "pointer of each end. Those that matter here are in full colour. Step iii looks "
            "pointers up by another sort, which changes their order."
        )
        values = [[f"→{to}" for to in self._scene.spelled(s.value[self._shown])] for s in slots]
        return self._slots("pointer", slots, values) | {"caption": caption}

    def count(self, counted: Numbers, what: str = "live edges") -> Panel:
        counts = counted[self._shown].tolist()
        column = {"name": what, "text": counts, "ramp": [0] * len(counts)}
        caption = f"Each cell has the count of {what}, so all PEs agree on what to do next."
        return {"columns": [column], "caption": caption, "bare": True}

    def labels(self, kind: str, names: Numbers, used: Mask | None = None) -> Panel:
        column = self._names(kind, names, self._scene.held != NONE if used is None else used)
        return {"columns": [column], "caption": f"Each cell has its edge's {kind}."}

    def answers(self, labels: Numbers, verdicts: Numbers) -> Panel:
        flags = verdicts[self._shown]
        text = np.where(flags, "yes", "no").tolist()
        columns = self.labels("label", labels)["columns"]
        columns.append({"name": "verdict", "text": text, "ramp": (50 * flags).tolist()})
        return {"columns": columns, "caption": "Each cell has its edge's label and verdict."}

    def edge_pointers(self, ranks: Numbers, targets: Numbers, selected: Mask) -> Panel:
        shown, is_root = self._shown, ranks == targets
        text = np.where(is_root[shown], "root", [f"→ #{rank}" for rank in targets[shown]])
        column = {"name": "points at", "text": np.where(selected[shown], text, "").tolist()}
        column["ramp"] = np.where(is_root[shown], 45, 15).tolist()
        caption = "The cell of each selected edge has the rank that it points at."
        return {"columns": [column], "caption": caption}

    def _slots(self, noun: str, slots: Sequence[Slot], values: list[list[str]]) -> Panel:
        columns = []
        for place, slot, texts in zip(("first", "second"), slots, values, strict=True):
            column = self._names(f"{place} {noun}", slot.name, slot.is_used)
            pairs = zip(column["text"], texts, strict=True)
            column["text"] = [name and name + value for name, value in pairs]
            columns.append(column | {"pale": (~slot.stands_out)[self._shown].tolist()})
        return {"columns": columns, "bare": True}

    def _names(self, title: str, names: Numbers, used: Mask) -> dict[str, Any]:
        scene, names = self._scene, names[self._shown]
        text = np.where(used[self._shown], scene.spelled(names), "").tolist()
        return {"name": title, "text": text, "tint": scene.tints(names)}
