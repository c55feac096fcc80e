"""What the PEs' registers have said of the graph so far, and the pictures that follow from it."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csgraph

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from ...graph import Graph
from ...input import weights
from ...solving.result import shortened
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
        self._is_derived = False
        self.held = self.real(np.arange(page.config.pes))
        self.live = self.ends[:, 0] != self.ends[:, 1]
        self.kept, self.chosen, self._was_chosen = (np.zeros(count, bool) for _ in range(3))

        self._places, self._edges = lay_out(self.ends, in_forest)
        self._vertices = np.array(list(self._places), int)
        self._drawn = np.full(count + 1, NONE)  # the last is for a PE with no edge
        self._drawn[self._edges] = range(len(self._edges))
        self._by_weight = np.zeros(count + 1, int)
        self._by_weight[sorted(range(count), key=self._weights.__getitem__)] = range(count)

    def real(self, positions: Numbers) -> Numbers:
        return np.where(positions < len(self.ends), positions, NONE)

    def by_edge(self, values: Numbers | Mask) -> Any:
        """From the PEs' order into the edges'."""
        ordered = np.zeros(len(self.ends) + 1, values.dtype)
        ordered[self.held] = values
        return ordered[:-1]

    def name_ends(self, names: Numbers, edges: Mask | slice = slice(None)) -> None:
        """Both ends of these edges have the name that their PE holds."""
        self._is_derived = False
        self.name[self.ends[edges]] = self.by_edge(names)[edges, None]

    def name_by_forest(self) -> None:
        """The pipeline's renames reach each PE at another time, so no register has these names."""
        u, v = self.ends[self.chosen].T
        forest = coo_array((np.ones(len(u)), (u, v)), (len(self.name),) * 2)
        self._is_derived = True
        self.name = csgraph.connected_components(forest, directed=False)[1]

    def groups(self) -> Numbers:
        """For each vertex, the first that has the same name. That one sets their colour."""
        _, first, place = np.unique(self.name, return_index=True, return_inverse=True)
        return first[place]

    def group_of(self, names: Numbers) -> Numbers:
        known = self.name if self.is_coarse else self._numbers
        return looked_up(names, known, self.groups(), names + len(known))

    def names(self, column: str, values: Numbers) -> dict[str, Any]:
        """A column of the mesh that holds names."""
        values = values[self._page.shown]
        return {
            "name": column,
            "text": self.spelled(values),
            "tint": self.group_of(values).tolist(),
        }

    def spelled(self, names: Numbers) -> list[str]:
        ones = (1 << self._page.config.word_bits) - 1
        if self.is_coarse:
            return ["–" if name == ones else f"#{name}" for name in names.tolist()]
        vertices = looked_up(names, self._numbers, np.arange(len(self._numbers)), NONE)
        return ["–" if vertex == NONE else self._titles[vertex] for vertex in vertices]

    def weights(self) -> dict[str, Any]:
        held = self.held[self._page.shown]
        text = ["" if e == NONE else shortened(weights.text(self._weights[e])) for e in held]
        ramp = 100 * self._by_weight[held] // max(1, len(self.ends) - 1)
        return {"name": "weight", "text": text, "ramp": ramp.tolist()}

    def picture(self, pointers: Sequence[Numbers] = ()) -> dict[str, Any]:
        """The graph as it stands. `pointers` are names of supervertices: from, and to."""
        fates = np.where(self.live, np.where(self.kept, Fate.KEPT, Fate.LIVE), Fate.DEAD)
        fates = np.where(self.chosen, np.where(self._was_chosen, Fate.FOREST, Fate.NEW), fates)
        self._was_chosen = self.chosen.copy()
        held, groups = self.held[self._page.shown], self.groups()[self._vertices]
        hues, arrows = groups, []
        if len(pointers):
            tails, heads = map(self.group_of, pointers)
            hues = looked_up(groups, tails, heads, groups)
            pairs = np.unique(np.column_stack([tails, heads]), axis=0)
            arrows = pairs[np.isin(pairs, groups).all(axis=1)].tolist()
        titles = [self._titles[group] for group in groups]
        if not self._is_derived:
            titles = self.spelled(self.name[self._vertices])
        return {
            "holds": np.where(held == NONE, NONE - 1, self._drawn[held]).tolist(),
            "dots": np.append(fates, Fate.DEAD)[held].tolist(),
            "fates": fates[self._edges].tolist(),
            "joins": self.live[self._edges].astype(int).tolist(),
            "groups": groups.tolist(),
            "hues": hues.tolist(),
            "titles": dict(zip(groups.tolist(), titles, strict=True)),
            "arrows": arrows,
        }

    def counts(self) -> dict[str, str]:
        counts = {
            "Supervertices": len(np.unique(self.name)) + self._isolated,
            "Live edges": self.live.sum(),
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


def looked_up(queries: Numbers, keys: Numbers, values: Numbers, default: Numbers | int) -> Numbers:
    if not len(keys):
        return np.broadcast_to(default, queries.shape)
    order = np.argsort(keys, kind="stable")
    places = order[np.searchsorted(keys, queries, sorter=order).clip(max=len(keys) - 1)]
    return np.where(keys[places] == queries, values[places], default)
