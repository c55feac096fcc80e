"""Graphs that are hard for a stream core with banks."""

from functools import cache
from itertools import pairwise

from meshforest.hdl.stream.banked.scramble import rounds
from support.graphs import complete_graph


def cell_of(design, vertex):
    for toggles in rounds(design):
        for bit, plain, gated, gate in toggles:
            vertex ^= (vertex >> plain ^ vertex >> gated & vertex >> gate) % 2 << bit
    return vertex


@cache
def by_cell(design):
    return sorted(range(design.vertices), key=lambda vertex: cell_of(design, vertex))


def awkward_graphs(design, rng, size=None):
    """On the `size` vertices with the highest cells, so that they share the first bank."""
    used = by_cell(design)[-(size or design.vertices) :]
    *leaves, hub = used
    count, shuffled = len(leaves), rng.sample(leaves, len(leaves))
    path = [(u, v, 0) for u, v in pairwise(used)]
    scattered = [(rng.choice(used), rng.choice(used)) for _ in range(3 * count)]
    graphs = {
        "hub, falling": [(hub, leaf, count - n) for n, leaf in enumerate(shuffled)],
        "hub, rising": [(leaf, hub, n) for n, leaf in enumerate(shuffled)],
        "one pair, falling": [(hub, leaves[0], count - n) for n in range(count)],
        "sorted": [(*ends, n) for n, ends in enumerate(scattered)],
        "reversed": [(*ends, 3 * count - n) for n, ends in enumerate(scattered)],
        "all ties": [(*ends, 7) for ends in scattered],
        "complete": [
            (used[-1 - u], used[-1 - v], w) for u, v, w in complete_graph(min(count + 1, 24), rng)
        ],
        # In the order of the cells, each later edge and each query walks the whole path.
        "against the scramble": path + [(hub, used[0], 1)] * count,
        "against the scramble, swapping": [(u, v, 2 * count) for u, v, _ in path]
        + [(hub, used[0], count - n) for n in range(count)],
    }
    return {name: graph[: design.max_edges] for name, graph in graphs.items()}
