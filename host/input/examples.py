"""Graphs for a first run."""

import random
from collections.abc import Callable, Hashable, Iterable
from functools import partial

from ..graph import Graph
from .builder import Builder
from .source import Source

_Edges = Iterable[tuple[Hashable, Hashable, int]]


def _from_networkx(name: str) -> _Edges:
    import networkx

    return getattr(networkx, name)().edges(data="weight")


def _alphabet() -> _Edges:
    """The demo: a planar graph that fills an 8×8 mesh, and is small enough to read.

    With two rounds and no pipeline, every step of Stout's algorithm has work. Pointers take two
    hops in steps 1b and iii, step iv finds a lone root, and step v leaves a second level.
    """
    edges = """
        AB10 AC92 AL85 AM78 AS53 BC15 BD61 BH83 BS51 BT56 CD27 CE87 DE30 DH42 DO50 EF20
        EO40 FO67 FP47 GH13 GI28 GJ45 GO38 GU79 GX69 HO62 HT73 HU97 IJ14 IO65 IP41 IR44
        JQ68 JR64 JX57 KL17 KN29 KS35 KV43 KY90 KZ76 LM77 LN91 LS74 MN24 NY66 OP18 PR31
        QR26 QW99 QX82 ST11 SV84 TU49 TV32 UV16 UX39 UZ81 VZ72 WX12 WY94 WZ63 XZ33 YZ25
    """
    return [(edge[0], edge[1], int(edge[2:])) for edge in edges.split()]


def _pairing_path() -> _Edges:
    """A graph that leaves work for every step of Stout's algorithm, on a 16×16 mesh.

    Along the path the i-th weight grows with the number of trailing zeros of i, so components pair
    up exactly and a coarsening only halves them. Heavier edges across it fill the other PEs.
    """
    vertices, rng = 128, random.Random(0)
    for vertex in range(1, vertices):
        yield vertex - 1, vertex, (vertex & -vertex).bit_length()
    for _ in range(256 - (vertices - 1)):
        u, v = rng.sample(range(vertices), 2)
        yield u, v, rng.randrange(10, 100)


EXAMPLES: dict[str, Callable[[], _Edges]] = {
    "alphabet": _alphabet,
    "les-miserables": partial(_from_networkx, "les_miserables_graph"),
    "karate-club": partial(_from_networkx, "karate_club_graph"),
    "pairing-path": _pairing_path,
}


def example_graph(name: str) -> Graph:
    builder = Builder(Source(name))
    for place, (u, v, weight) in enumerate(EXAMPLES[name](), 1):
        builder.add(u, v, weight, place)
    return builder.finish()
