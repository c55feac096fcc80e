"""Which PE each input of each PE listens to."""

import numpy as np
from numpy.typing import NDArray

from .config import Config
from .geometry import ring_predecessors
from .pe import link_words

# What stands in place of a PE's number at the boundary.
NOTHING, FACE = -1, -2


def wires(config: Config, ring_side: int) -> dict[str, list[NDArray[np.int64]]]:
    """For each output of a PE, the PE that each part of the input `{output}_in` hears.

    A link's parts are one for each axis, and then the ring's. A PE that hears `FACE` gets the word
    of its own lane.
    """
    pes, behind = np.arange(config.pes), ring_predecessors(config, ring_side)

    def neighbours(axis: int, step: int, boundary: int) -> NDArray[np.int64]:
        along = pes // config.side**axis % config.side + step
        return np.where(along % config.side == along, pes + step * config.side**axis, boundary)

    axes = range(config.dims)
    below, above = ([neighbours(axis, step, NOTHING) for axis in axes] for step in (-1, 1))
    heard = {port: [*below, behind] for port in link_words(config, "up")}
    heard |= {port: [*above, behind] for port in link_words(config, "down")}
    heard["down"] = [*above[:-1], neighbours(axes[-1], 1, FACE), behind]
    return heard | {"token": [behind]}
