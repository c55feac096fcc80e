"""What the PEs' registers have said of the graph so far, and the pictures that follow from it."""

from enum import IntEnum
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csgraph

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from ...graph import Graph
from ...input import weights
from ...solving.result import shortened
from ...words import listed, set_off
from .layout import lay_out
from .page import Page

NONE = -1


class Fate(IntEnum):
    DEAD = 0
    LIVE = 1
    KEPT = 2  # in the forest of its block, and so perhaps in that of the graph
    FOREST = 3
    NEW = 4  # in the forest since the last frame


class Scene:
    """Edges count from 0 within the packet, and vertices from 0 among those that have an edge.

    held: each PE's edge, or NONE.
    rank: each edge's, once they are sorted.
    name: what the registers call each vertex: its number in the packet, or once `is_coarse`, the
          rank that names its supervertex.
    """

    def __init__(self, page: Page, graph: Graph, edges: Numbers, in_forest: Mask) -> None:
        self._page, count = page, len(edges)
        vertices, ends = np.unique(graph.ends[edges], return_inverse=True)
        self.ends = ends.reshape(count, 2)
        self._titles = [shortened(graph.names[vertex]) for vertex in vertices]
        self._weights = [graph.weights[edge] for edge in edges]
        self._isolated = len(graph.names) - len(vertices)
        sent = np.array(page.run.program.inputs.unpack(page.run.packet), object)[:count, :2]
        self._numbers = np.zeros(len(vertices), np.int64)
        self._numbers[self.ends] = sent
        self.name, self.is_coarse = self._numbers.copy(), False
        self._renames = np.zeros(len(vertices), np.int64)
        self.held, self.rank = self.real(np.arange(page.config.pes)), np.full(count, NONE)
        self.live = self.ends[:, 0] != self.ends[:, 1]
        self.kept, self.chosen, self._was_chosen = (np.zeros(count, bool) for _ in range(3))

        self._places, self._edges = lay_out(self.ends, in_forest)
        self._vertices = np.array(list(self._places), int)
        self._drawn = np.full(count, NONE)
        self._drawn[self._edges] = range(len(self._edges))
        self._by_weight = np.zeros(count, int)
        self._by_weight[sorted(range(count), key=self._weights.__getitem__)] = range(count)

    def real(self, positions: Numbers) -> Numbers:
        return np.where(positions < len(self.ends), positions, NONE)

    def by_edge(self, values: Numbers | Mask) -> Any:
        """From the PEs' order into the edges'."""
        ordered = np.zeros(len(self.ends) + 1, values.dtype)
        ordered[self.held] = values
        return ordered[:-1]

    def by_pe(self, values: Numbers | Mask, absent: int = 0) -> Any:
        """From the edges' order into the PEs'."""
        return np.append(values, np.array(absent, values.dtype))[self.held]

    def in_order(self, edges: Mask) -> Numbers:
        """Their numbers, by rank."""
        return np.flatnonzero(edges)[np.argsort(self.rank[edges])]

    def name_ends(self, names: Numbers, edges: Mask | slice = slice(None)) -> None:
        """Both ends of these edges have the name that their PE holds."""
        self.name[self.ends[edges]] = self.by_edge(names)[edges, None]

    def rename(self, old: Numbers, new: Numbers) -> None:
        """A supervertex that keeps its name keeps its colour."""
        before, self.name = self.name, looked_up(self.name, old, new, self.name)
        self._renames += self.name != before

    def name_by_forest(self, names: Numbers) -> None:
        """Of a tree's edges, only the last that the token met has surely seen all its renames."""
        u, v = self.ends[self.chosen].T
        forest = coo_array((np.ones(len(u)), (u, v)), (len(self.name),) * 2)
        tree = csgraph.connected_components(forest, directed=False)[1]
        latest = self.in_order(self.chosen)[::-1]
        self.name = looked_up(
            tree, tree[self.ends[latest, 0]], self.by_edge(names)[latest], self.name
        )

    def tints(self, names: Numbers) -> list[int]:
        """The colour of each name, which is the number of one of its vertices."""
        known = self.name if self.is_coarse else self._numbers
        return looked_up(names, known, self._groups(), names + len(known)).tolist()

    def spelled(self, names: Numbers) -> list[str]:
        if self.is_coarse:
            return [f"S{name}" for name in names.tolist()]
        vertices = looked_up(names, self._numbers, np.arange(len(self._numbers)), NONE)
        return ["" if vertex == NONE else self._titles[vertex] for vertex in vertices]

    def list_names(self, names: Numbers, most: int = 4) -> str:
        return listed(map(set_off, self.spelled(names[:most])), len(names), most)

    def edge_name(self, edge: int) -> str:
        return "–".join(set_off(self._titles[end]) for end in self.ends[edge])

    def weight(self, edge: int) -> str:
        return shortened(weights.text(self._weights[edge]))

    def list_edges(self, edges: Numbers | list[int], most: int = 4) -> str:
        """With their weights."""
        named = (
            f"{self.edge_name(edge)} ({'weight ' * (place == 0)}{self.weight(edge)})"
            for place, edge in enumerate(edges)
        )
        return listed(named, len(edges), most)

    def drawn(self, edges: list[int]) -> list[int]:
        return self._drawn[edges].tolist()

    def weights(self) -> dict[str, Any]:
        shown = self._page.shown
        text = ["" if edge == NONE else self.weight(edge) for edge in self.held[shown]]
        ramp = 100 * self.by_pe(self._by_weight)[shown] // max(1, len(self.ends) - 1)
        return {"name": "weight", "text": text, "ramp": ramp.tolist()}

    def picture(self, blocks: Numbers) -> dict[str, Any]:
        """The graph as it stands. `blocks` says in which contracted graph each edge is, if any."""
        fates = np.where(self.live, np.where(self.kept, Fate.KEPT, Fate.LIVE), Fate.DEAD)
        fates = np.where(self.chosen, np.where(self._was_chosen, Fate.FOREST, Fate.NEW), fates)
        self._was_chosen = self.chosen.copy()
        shown, groups = self._page.shown, self._groups()[self._vertices]
        titles = self.spelled(self.name[self._vertices])
        return {
            "holds": self.by_pe(self._drawn, NONE - 1)[shown].tolist(),
            "ranks": self.by_pe(self.rank, NONE)[shown].tolist(),
            "dots": self.by_pe(fates)[shown].tolist(),
            "fates": fates[self._edges].tolist(),
            "joins": (blocks * self.live)[self._edges].tolist(),
            "groups": groups.tolist(),
            "titles": dict(zip(groups.tolist(), titles, strict=True)),
        }

    def counts(self) -> dict[str, str]:
        counts = {
            "Supervertices": len(np.unique(self.name)) + self._isolated,
            "Live edges": (self.live & ~self.chosen).sum(),
            "Forest edges": self.chosen.sum(),
        }
        return {name: f"{count:,}" for name, count in counts.items()}

    def drawing(self) -> dict[str, Any]:
        place = {vertex: number for number, vertex in enumerate(self._places)}
        return {
            "vertices": [
                [self._titles[vertex], *np.round(np.array(point, float), 3).tolist()]
                for vertex, point in self._places.items()
            ],
            "edges": [
                [*map(place.get, self.ends[edge].tolist()), weights.text(self._weights[edge])]
                for edge in self._edges
            ],
        }

    def _groups(self) -> Numbers:
        """For each vertex, the one that stands for all of that name."""
        order = np.argsort(self._renames, kind="stable")
        return looked_up(self.name, self.name[order], order, NONE)


def looked_up(queries: Numbers, keys: Numbers, values: Numbers, default: Numbers | int) -> Numbers:
    if not len(keys):
        return np.broadcast_to(default, queries.shape)
    order = np.argsort(keys, kind="stable")
    places = order[np.searchsorted(keys, queries, sorter=order).clip(max=len(keys) - 1)]
    return np.where(keys[places] == queries, values[places], default)


def least_by(keys: Numbers, values: Numbers) -> tuple[Numbers, Numbers]:
    """The distinct keys in order, and the least value of each."""
    order = np.lexsort((values.ravel(), keys.ravel()))
    distinct, first = np.unique(keys.ravel()[order], return_index=True)
    return distinct, values.ravel()[order][first]
