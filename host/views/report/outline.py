"""What holds for every run: the page's opening words, and each step with its reason."""

import re
from typing import Any, NamedTuple


class _Step(NamedTuple):
    id: str
    level: int
    title: str
    why: str


_SORT = [
    _Step(
        "sort", 0, "Sort the edges by weight",
        "The PEs are numbered along a curve, the pink line, which finishes each block before the "
        "next. An edge's place on it is its rank, which stands for its weight from then on; of "
        "equal weights, the earlier edge comes first. A sort costs a few crossings of the mesh.",
    ),
]  # fmt: skip
_COARSEN = [
    _Step(
        "1", 0, "Coarsen, a few rounds",
        "Each round at least halves the vertices, but hardly cuts the edges. To finish so would "
        "take log n rounds for n edges, each across the whole mesh. A fixed number of rounds is "
        "enough for what follows to cut the edges.",
    ),
    _Step(
        "a", 1, "Select each vertex's lightest edge",
        "The lightest edge at any vertex is in the forest: a tree without it would get lighter by "
        "swapping it in. A vertex's edges lie all over the mesh, so one sort brings copies of them "
        "together, and another takes the choice back.",
    ),
    _Step(
        "b", 1, "Find the root of each selected tree",
        "The selected edges form trees, and each tree needs one name. Pointers lead to ever "
        "lighter edges, so all those of a tree end at its lightest, the root. They jump there "
        "within blocks that double in size, at most once for each size.",
    ),
    _Step(
        "c", 1, "Contract each tree to a supervertex",
        "A tree has two vertices or more, so at most half as many supervertices are left. An edge "
        "within one would close a cycle, and dies.",
    ),
]  # fmt: skip
_RECURSE = [
    _Step(
        "2", 0, "Solve each block on its own",
        "The heaviest edge of a cycle is never in the forest, so a block can drop any edge that "
        "its own forest leaves out. Step 1 left few supervertices, and a forest has fewer edges "
        "than vertices, so few survive. Each block runs this same algorithm, all at one time.",
    ),
    _Step(
        "3", 0, "Gather the survivors, and solve them",
        "The survivors' forest is the rest of the answer. With the paper's five rounds and four "
        "blocks, they fill at most 4/32 of a mesh of side s. So steps 2 and 3 recurse at sides "
        "0.5 s and √(4/32) s = 0.35 s. That sums to less than s, so each level costs less than the "
        "one before, and the whole is fast.",
    ),
    _Step(
        "trees", 0, "Label the trees between supervertices",
        "Steps 2 and 3 hand back only a yes or no for each edge, since each level of their "
        "recursion undoes its merges. Step 1b cannot name these trees, because it relies on each "
        "vertex having selected its lightest edge.",
    ),
    _Step(
        "i", 1, "Point at the smallest neighbour",
        "Pointers lead only to smaller numbers, so they form no cycle. A supervertex with no "
        "smaller neighbour is a root. The pointers cut each tree into subtrees, one for each root.",
    ),
    _Step(
        "ii", 1, "Sort the pointers",
        "Once the pointers are sorted by the supervertex that they start from, each leads back "
        "along the curve, and never ahead. Step iii relies on that.",
    ),
    _Step(
        "iii", 1, "Follow them to the roots",
        "The work goes by blocks that double in size. Both halves of a block are done already, so "
        "a pointer from the later half into the earlier needs just one jump. All the smaller "
        "blocks together cost a constant times the largest.",
    ),
    _Step(
        "iv", 1, "Join lone roots to a neighbour",
        "A root that nothing else points at would be a subtree of one. Its neighbours are not "
        "roots, so it can join any of their subtrees, and takes that of the smallest root. Then "
        "each subtree has two members or more, and step v at least halves the tree.",
    ),
    _Step(
        "v", 1, "Contract the subtrees, and recurse",
        "Only the edges between subtrees are left. They fit a block half as large, where steps i "
        "to v run again as the next level. When no edge is left, the names pass back out, level "
        "by level.",
    ),
]  # fmt: skip
_KRUSKAL = [
    _Step(
        "ring", 0, "Run Kruskal's algorithm on a ring",
        "The ring is a closed walk through the PEs. A token walks along it, and so meets the edges "
        "in order. An edge that joins two trees is taken, and sends a rename ahead of the token, "
        "which gives both trees one name.",
    ),
]  # fmt: skip
_FINISH = [
    _Step("label", 0, "Name the components", "A component's label is one of its vertices."),
    _Step(
        "deliver", 0, "Send the answers home",
        "An edge's verdict says whether it is in the forest. The answers leave the mesh in the "
        "order in which the edges came.",
    ),
]  # fmt: skip
_OUTLINES = {
    "stout": _SORT + _COARSEN + _RECURSE + _FINISH,
    "boruvka": _SORT + _COARSEN + _FINISH,
    "hybrid": _SORT + _COARSEN + _KRUSKAL + _FINISH,
    "pipeline": _SORT + _KRUSKAL + _FINISH,
}
_NUMBERED = ("1", "2", "3", "a", "b", "c", "i", "ii", "iii", "iv", "v")

_SEE_STOUT = (
    " This is not Stout's algorithm. To see that, run again with --algorithm stout, or from Python "
    'with algorithm="stout".'
)
_METHODS = {
    "stout": "Stout's algorithm merges vertices (step 1), drops most edges (2), and finishes in a "
    "smaller part of the mesh (3). However large the mesh, that takes only a constant times as "
    "long as to cross it, though the constant is large. On larger meshes, a graph of which step "
    "1 leaves little may take a shortcut.",
    "boruvka": f"Borůvka's algorithm merges vertices until no edge is left.{_SEE_STOUT}",
    "hybrid": f"The hybrid merges vertices, and then runs Kruskal's algorithm.{_SEE_STOUT}",
    "pipeline": f"The pipeline is Kruskal's algorithm, the fastest on a small mesh.{_SEE_STOUT}",
}
_OPPOSITES = {"lighte": "heavie", "heavie": "lighte", "minimum": "maximum", "small as": "large as"}


def introduction(method: str, shape: str, maximum: bool) -> list[tuple[str, str]]:
    problem = (
        "A minimum spanning forest joins all the vertices that a graph's edges can join, with a "
        "total weight as small as can be. Each of its trees spans one component. We want the "
        "forest, and a label for each component."
    )
    return [
        ("The problem.", _worded(problem, maximum)),
        (
            "The mesh.",
            f"The machine is a grid of {shape} processing elements, or PEs. Each is wired only to "
            "its neighbours, so a number travels one PE with each instruction. All run the same "
            "instruction at the same time.",
        ),
        (
            "A PE.",
            "Each cell of the picture is a PE. It holds one edge, in a few registers, and can "
            "compare and subtract. None sees the whole graph: numbers that must meet are brought "
            "together by sorting.",
        ),
        ("The method.", _METHODS[method]),
    ]


def outline(method: str, maximum: bool, took_ring: bool) -> list[dict[str, Any]]:
    """A run of `stout` that finished on the ring has the steps of `hybrid`."""
    return [
        {"id": step.id, "level": step.level, "number": step.id * (step.id in _NUMBERED)}
        | {"title": _worded(step.title, maximum), "why": _worded(step.why, maximum)}
        for step in _OUTLINES["hybrid" if took_ring else method]
    ]


def _worded(text: str, maximum: bool) -> str:
    return re.sub("|".join(_OPPOSITES), lambda word: _OPPOSITES[word[0]], text) if maximum else text
