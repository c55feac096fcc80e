"""Trees of pointers, whose nodes keep their places while the pointers move."""

from collections.abc import Callable
from typing import Any, SupportsInt

import numpy as np

from ....golden.sorting import Numbers
from ...words import chain, count
from .scene import NONE, looked_up

_MAX_NODES = 48

Naming = Callable[[Numbers], list[Any]]


class Trees:
    """Nodes count from 0. Each has one pointer, and that of a root leads to itself.

    spell, tint: give the names and the colours of nodes. One with the colour NONE is a box.
    lines:       pairs of nodes that an edge joins.
    say:         gives their names in a sentence, if those differ.
    """

    def __init__(
        self,
        pointers: Numbers,
        spell: Naming,
        tint: Naming,
        lines: Numbers | None = None,
        say: Naming | None = None,
    ) -> None:
        self.pointers, self._say = pointers, say or spell
        self._before, nodes = pointers, np.arange(len(pointers))
        self._root, self.hops = pointers, (pointers != nodes).astype(np.int64)
        while self.hops[self._root].any():
            self.hops, self._root = self.hops + self.hops[self._root], self._root[self._root]
        self.roots = nodes[pointers == nodes]

        # The deepest trees have the most to show. A node is drawn only if its parent is.
        height = np.zeros_like(nodes)
        np.maximum.at(height, self._root, self.hops)
        wanted = np.lexsort((self.hops, self._root, -height[self._root]))
        if len(wanted) > _MAX_NODES:
            whole = self._root[wanted[:_MAX_NODES]] != self._root[wanted[_MAX_NODES]]
            wanted = wanted[: whole.sum() or _MAX_NODES]
        self._drawn = drawn = np.sort(wanted)
        joined = self._places(np.zeros((0, 2), np.int64) if lines is None else lines)
        trees = f"Of {count(len(self.roots), 'tree')}, only a part is drawn"
        self._fixed = {
            "names": spell(drawn),
            "tints": tint(drawn),
            "parents": self._places(pointers[drawn]).tolist(),
            "lines": joined[(joined != NONE).all(axis=1)].tolist(),
            "note": trees * (len(drawn) < len(nodes)),
        }

    def name(self, node: SupportsInt) -> str:
        return self._say(np.array([int(node)]))[0]

    def longest_chain(self) -> str:
        nodes = [int(self.hops.argmax())]
        while self.pointers[nodes[-1]] != nodes[-1]:
            nodes.append(int(self.pointers[nodes[-1]]))
        return chain(self._say(np.array(nodes)))

    def point(self, pointers: Numbers) -> Numbers:
        """Gives the nodes whose pointers have moved."""
        self._before, self.pointers = self.pointers, pointers
        return np.flatnonzero(pointers != self._before)

    def jumps(self, moved: Numbers, bits: int) -> str:
        """What the last move was, if it was a step towards the roots."""
        node, waiting = moved[0], (self.pointers != self._root).sum()
        via, target = self.name(self._before[node]), self.name(self.pointers[node])
        rest = f"That leaves {count(waiting, 'pointer')} short of a root."
        return (
            f"Pointers are looked up in blocks that double. In those of {count(1 << bits, 'PE')}, "
            f"{count(len(moved), 'pointer', 'jump')}: that of {self.name(node)} led to {via}, "
            f"which points at {target}, so it now leads straight there. "
            f"{rest if waiting else 'All are now at their roots.'}"
        )

    def picture(self) -> dict[str, Any]:
        now, before = (self._places(each[self._drawn]) for each in (self.pointers, self._before))
        return {"trees": self._fixed | {"pointers": now.tolist(), "before": before.tolist()}}

    def _places(self, nodes: Numbers) -> Numbers:
        return looked_up(nodes, self._drawn, np.arange(len(self._drawn)), NONE)
