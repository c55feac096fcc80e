"""Sizes past which the host refuses at once. docs/input.md lists them."""

from typing import NamedTuple

import numpy as np

from ..golden.sorting import Numbers
from ..hdl.errors import ConfigError

MAX_BYTES = 256 * 2**20  # of a file, before and after decompression
MAX_LINES = 25_000_000
MAX_VERTICES = 5_000_000
MAX_EDGES = 20_000_000
SAMPLE = 200  # the rows of a table that decide how it is read


def joined_vertices(ends: Numbers) -> int:
    """How many have a neighbour other than themselves."""
    return int(np.count_nonzero(np.bincount(ends[ends[:, 0] != ends[:, 1]].ravel())))


class NoRoom(ConfigError):
    """No core that this run may use can hold the graph."""


class Room(NamedTuple):
    """What a run can hold, so that a reader can stop as soon as a graph is too large."""

    edges: int = MAX_EDGES
    forest_edges: int = MAX_EDGES
    advice: str = ""

    def check_edges(self, edges: int) -> None:
        if edges > self.edges:
            advice = self.advice if self.edges < MAX_EDGES else ""
            raise NoRoom(f"the graph is over the limit of {self.edges:,} edges{advice}")

    def check_complete(self, points: int) -> None:
        """For a complete graph, before any of its distances is computed."""
        if points - 1 > self.forest_edges:
            raise NoRoom(f"{points:,} points have a forest of {points - 1:,} edges{self.advice}")
        self.check_edges(points * (points - 1) // 2)

    def check_forest(self, ends: Numbers) -> None:
        """A forest has at least one edge for every two vertices that have a neighbour."""
        if joined_vertices(ends) > 2 * self.forest_edges:
            raise NoRoom(f"the forest alone has over {self.forest_edges:,} edges{self.advice}")
