"""What the mesh shows in a frame: a column of values or two, and what is drawn over them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from .scene import NONE, Scene, looked_up

Panel = dict[str, Any]


class Panels:
    """Arguments have a value for every PE, and a panel keeps those of the PEs that are shown.

    A panel is `bare` if its values have left their edges, so that no verdict belongs beside them.
    """

    def __init__(self, scene: Scene, shown: Numbers) -> None:
        self._scene, self._shown = scene, shown

    def weights(self) -> Panel:
        return {"columns": [], "caption": "Each cell has its edge's weight; darker is heavier."}

    def ends(self, u: Numbers, v: Numbers, front: Mask | None = None) -> Panel:
        return {
            "columns": [self._scene.names("one end", u), self._scene.names("other end", v)],
            "caption": "A cell has its edge's two ends, and is pale if they are the same.",
            "pale": (u == v)[self._shown].tolist(),
            "front": None if front is None else front[self._shown].tolist(),
        }

    def ring(self, u: Numbers, v: Numbers, token: Mask) -> Panel:
        panel = self.ends(u, v) | {"rings": self._among_shown(token)}
        return panel | {"caption": f"{panel['caption']} A ring marks the token."}

    def copies(self, copies: Sequence[Sequence[Numbers]]) -> Panel:
        """Each PE has two, as the end, its edge's rank, and that edge."""
        columns = []
        for title, (ends, ranks, edges) in zip(("end", "next"), copies, strict=True):
            column, is_real = self._scene.names(title, ends), edges[self._shown] != NONE
            text = [
                f"{end} ({n})" for end, n in zip(column["text"], ranks[self._shown], strict=True)
            ]
            column["text"] = np.where(is_real, text, "").tolist()
            columns.append(column | {"tint": np.where(is_real, column["tint"], NONE).tolist()})
        caption = "Each cell has two copies of ends, with the rank of their edge in brackets."
        return {"columns": columns, "caption": caption, "bare": True}

    def count(self, live: Numbers) -> Panel:
        counts = live[self._shown].tolist()
        column = {"name": "live edges", "text": counts, "ramp": [0] * len(counts)}
        return {"columns": [column], "caption": "Each cell has the count.", "bare": True}

    def labels(self, kind: str, names: Numbers, verdicts: Numbers | None = None) -> Panel:
        columns = [self._scene.names(kind, names)]
        if verdicts is not None:
            flags = verdicts[self._shown]
            text = np.where(flags, "forest", "no").tolist()
            columns.append({"name": "verdict", "text": text, "ramp": (50 * flags).tolist()})
        names_shown = " and ".join(column["name"] for column in columns)
        return {"columns": columns, "caption": f"Each cell has its edge's {names_shown}."}

    def edge_pointers(self, target: Numbers, ranks: Numbers) -> Panel:
        """`target` is the PE that each PE's edge points at."""
        scene, shown = self._scene, self._shown
        is_root = target == np.arange(len(target))
        is_alone = is_root & (np.bincount(target, minlength=len(target)) == 1)
        takes_part = ~is_alone | np.append(scene.live, False)[scene.held]
        tint = np.append(scene.groups()[scene.ends[:, 0]], 0)[scene.held[target[shown]]]
        text = [f"#{rank}" for rank in ranks[target[shown]]]
        place = looked_up(target[shown], shown, np.arange(len(shown)), NONE)
        return {
            "columns": [{"name": "points at rank", "text": text, "tint": tint.tolist()}],
            "caption": "Each cell has the rank that its edge points at. A ring marks a root.",
            "pale": (~takes_part)[shown].tolist(),
            "pointers": np.where(is_root[shown], NONE, place).tolist(),
            "rings": self._among_shown(is_root & takes_part),
        }

    def vertex_pointers(self, pairs: Sequence[Sequence[Numbers]], front: Mask) -> Panel:
        """Each PE has two pairs of a supervertex and its pointer."""
        scene, columns = self._scene, []
        for title, (tails, heads) in zip(("pointer", "next"), pairs, strict=True):
            column = scene.names(title, heads)
            names = zip(scene.spelled(tails[self._shown]), column["text"], strict=True)
            columns.append(column | {"text": [f"{tail}→{head}" for tail, head in names]})
        panel = {"columns": columns, "caption": "Each cell has two pointers.", "bare": True}
        return panel | {"front": front[self._shown].tolist()}

    def _among_shown(self, pes: Mask) -> list[int]:
        return np.flatnonzero(pes[self._shown]).tolist()
