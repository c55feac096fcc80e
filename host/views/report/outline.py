"""The algorithm's outline, and a sentence for each of its marks, in our own words."""

from typing import Any

# The step's name, its depth in the outline, and its title.
_SORT = [("sort", 0, "Sort the edges by weight")]
_COARSEN = [
    ("1", 0, "Coarsen, a few rounds"),
    ("a", 1, "Select each vertex's lightest edge"),
    ("b", 1, "Find the root of each selected tree"),
    ("c", 1, "Contract each tree to a supervertex"),
]
_RECURSE = [
    ("2", 0, "Solve each block on its own"),
    ("3", 0, "Gather the survivors, and solve them"),
    ("trees", 0, "Label the trees between supervertices"),
    ("i", 1, "Point at the smallest neighbour"),
    ("ii", 1, "Sort the pointers"),
    ("iii", 1, "Follow them to the roots"),
    ("iv", 1, "Join lone roots to a neighbour"),
    ("v", 1, "Contract the subtrees, and recurse"),
]
_KRUSKAL = [("ring", 0, "Run Kruskal's algorithm on a ring")]
_FINISH = [("label", 0, "Name the components"), ("deliver", 0, "Send the answers home")]
_OUTLINES = {
    "stout": _SORT + _COARSEN + _RECURSE + _FINISH,
    "boruvka": _SORT + _COARSEN + _FINISH,
    "hybrid": _SORT + _COARSEN + _KRUSKAL + _FINISH,
    "pipeline": _SORT + _KRUSKAL + _FINISH,
}
_NUMBERED = ("1", "2", "3", "a", "b", "c", "i", "ii", "iii", "iv", "v")

_SENTENCES = {
    "loaded": "Each PE holds one edge, in the order of the input.",
    "merged": "Sorted runs merge in pairs into runs twice as long, half of them descending.",
    "ranked": "The edges now lie along the curve by weight, so an edge's place is its rank.",
    "ends_sorted": "Copies of all ends are sorted by vertex and then rank, so each vertex's run "
    "starts with its lightest edge.",
    "ends_sorted_mirrored": "Copies of all ends are sorted by vertex and then rank, so each "
    "vertex's run starts with its lightest edge. This sort takes a quicker curve, which visits the "
    "PEs with the bits of their ranks reversed, so a run is scattered over its block.",
    "selected": "Each vertex has selected its lightest edge, which must be in the forest.",
    "edges_pointed": "Each live edge points at the lighter of the edges that its two ends "
    "selected, and one that points at itself is a root.",
    "edges_joined": "The upper half of each block looks its pointers up in the lower half, until "
    "every edge points at its root.",
    "selected_gathered": "Only selected edges are pointed at, so copies of their pointers move, in "
    "order, to one small block. Each is still drawn at its own edge.",
    "selected_joined": "In that small block, each upper half looks its pointers up in the lower "
    "half, until every selected edge points at its root.",
    "renamed": "Each end takes its root's rank as its name, so every tree becomes one supervertex "
    "and the edges within it die.",
    "thinned": "Of the edges between two supervertices, only the lightest stays live.",
    "counted": "All PEs learn how many edges are live; if few enough are, the coarsening is over.",
    "split": "The mesh splits into blocks, and each finds the forest of its own edges alone.",
    "split_parked": "The mesh splits into blocks. No register is spare, so its upper half parks "
    "the ends of all edges, and the lower half's blocks solve each half's edges in turn. Those two "
    "turns are not drawn.",
    "blocks_solved": "An edge that its block left out closes a cycle of lighter edges, so it dies.",
    "gathered": "The live edges move, in order, into one small block, which finds their forest.",
    "gathered_parked": "The live edges move, in order, into one small block. No register is spare, "
    "so the upper half parks their ways home while that block finds their forest, which is not "
    "drawn.",
    "survivors_solved": "The small block's verdicts have gone back to the edges' own PEs.",
    "turn": "The token visits the edges by weight, and one whose ends still differ joins the "
    "forest and sends a rename round the ring.",
    "block_turn": "These blocks are small, so each runs Kruskal's algorithm on its ring and does "
    "not recurse further.",
    "trees_gathered": "The forest edges between supervertices move to the front, to find which "
    "supervertices they join.",
    "offered": "Each tree edge offers its smaller end as a pointer to its larger end.",
    "pointed": "The offers are sorted by supervertex, and each keeps its smallest; one that has "
    "none is a root.",
    "joined": "In blocks that double, pointers are looked up in the lower half, until each leads "
    "straight to its subtree's root.",
    "adopted": "A root that nothing points at joins a neighbour's subtree, so that every subtree "
    "has two members or more.",
    "contracted": "Each subtree becomes one supervertex, and any edges between subtrees move to a "
    "block half as large, to be labelled there.",
    "trees_labelled": "The names come back out of the recursion, and each tree now has just one.",
    "labelled": "Every edge learns its component's label, which is a vertex of that component.",
    "delivered": "Each label and verdict is back in the PE where its edge came in.",
}


def outline(method: str, maximum: bool) -> list[dict[str, Any]]:
    return [
        {"id": step, "level": level, "number": step * (step in _NUMBERED)}
        | {"title": _worded(title, maximum)}
        for step, level, title in _OUTLINES[method]
    ]


def sentences(maximum: bool) -> dict[str, str]:
    return {mark: _worded(sentence, maximum) for mark, sentence in _SENTENCES.items()}


def _worded(text: str, maximum: bool) -> str:
    return text.replace("lighte", "heavie") if maximum else text
