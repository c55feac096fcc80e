"""Steps i to v. A level that has no edge left gets no frame."""

from dataclasses import dataclass

import numpy as np

from .....golden.coarsening import Mask
from .....golden.sorting import Numbers
from .....hdl.mesh.microcode.assembler.schedule import Field
from .....hdl.mesh.microcode.routines.sorting import Slots
from ....words import clauses, count, listed
from ..panels import Panel, Slot
from ..scene import least_by
from ..story import Story
from ..trees import Trees


@dataclass
class _Level:
    front: Mask  # the PEs at work
    edges: Mask
    ends: Numbers
    vertices: Numbers  # in order, as the nodes of `trees`
    trees: Trees
    held: Numbers
    recurses: bool = False

    def nodes(self, names: Numbers) -> Numbers:
        return np.searchsorted(self.vertices, names)

    def point(self, owners: Numbers, targets: Numbers) -> Numbers:
        """A pointer has moved when all of its copies have."""
        return self.trees.point(self.nodes(-least_by(owners, -targets)[1]))


class TreeLabeling:
    def __init__(self, story: Story) -> None:
        self._story, self._scene = story, story.scene
        self._levels: list[_Level] = []
        self._has_edges = False

    def trees_gathered(self, u: Field, v: Field, swaps: Field | None, within: int) -> None:
        story, scene = self._story, self._scene
        is_first, story.labels_trees = not story.labels_trees, True
        if swaps:
            story.gather(swaps)
        front = story.page.z >> within == 0
        scene.live = story.live(u, v) & scene.by_edge(front)
        if is_first and scene.live.any():
            self._has_edges, ends = True, story.ends(u, v)[scene.live]
            text = (
                f"Steps 2 and 3 chose {count(len(ends), 'edge')}, between "
                f"{len(np.unique(ends)):,} supervertices, but left those with the names that they "
                "had. To give each tree one name, those edges move to the mesh's first places."
            )
            story.show(["trees"], "Tree labeling", text, story.ends_panel(u, v))
        elif self._levels and self._level.edges.any():
            self._contract(u, v)

    def _contract(self, u: Field, v: Field) -> None:
        story, scene, level = self._story, self._scene, self._level
        roots = level.vertices[level.trees.pointers]
        scene.rename(level.vertices, roots)
        level.recurses = bool(scene.live.any())
        names = np.unique(roots)
        members = (level.vertices[(roots == name) & (level.vertices != name)] for name in names)
        merges = (
            f"S{n} takes in {scene.list_names(m)}" for n, m in zip(names, members, strict=True)
        )
        text = f"Each subtree becomes one supervertex: {clauses(merges, len(names), 2)}. "
        if left := scene.live.sum():
            text += (
                f"That leaves {count(left, 'edge')} between subtrees, of {level.edges.sum():,}. "
                "What is left goes to the next level, in a block of "
                f"{count(level.front.sum() // 2, 'PE')}."
            )
        else:
            text += "No edge is left between subtrees, so the recursion ends."
        self._show("v", text, story.panels.ends(story.ends(u, v), scene.live))

    def offered(self, u: Field, v: Field, offer: Field, bits: int) -> None:
        story, scene = self._story, self._scene
        edges, ends = scene.live, story.ends(u, v)
        offers = np.repeat(scene.by_edge(story.read(offer))[edges, None], 2, axis=1)
        vertices, smallest = least_by(ends[edges], offers)
        trees = Trees(
            np.searchsorted(vertices, smallest),
            lambda nodes: scene.spelled(vertices[nodes]),
            lambda nodes: scene.tints(vertices[nodes]),
            np.searchsorted(vertices, ends[edges]),
        )
        front = story.page.z >> bits == 0
        self._levels.append(_Level(front, edges, ends, vertices, trees, scene.held))
        if not edges.any():
            return
        pointing = np.flatnonzero(trees.hops)
        pairs = (f"{trees.name(n)} → {trees.name(trees.pointers[n])}" for n in pointing)
        roots = "is a root" if len(trees.roots) == 1 else "are roots"
        text = (
            f"Each of the {len(vertices):,} supervertices points at its neighbour with the "
            f"smallest number, if that is below its own: {listed(pairs, len(pointing))}. With no "
            f"smaller neighbour, {scene.list_names(vertices[trees.roots])} {roots}."
        )
        self._show("i", text, story.panels.ends(ends, edges) | trees.picture())

    def pointed(self, slots: Slots) -> None:
        if (level := self._level).edges.any():
            _, mesh = self._read_pointers(slots)
            text = (
                "The pointers are sorted along the curve by where they start, from "
                f"{level.trees.name(0)} to {level.trees.name(-1)}. A root points at itself. "
            )
            if level.trees.hops.max() > 1:
                text += f"The longest way to a root is {level.trees.longest_chain()}."
            else:
                text += "All others point at a root already, so step iii has none to move."
            self._show("ii", text, mesh)

    def vertices_joined(self, slots: Slots, bits: int) -> None:
        if self._level.edges.any():
            moved, mesh = self._read_pointers(slots)
            if len(moved):
                self._show("iii", self._level.trees.jumps(moved, bits), mesh | {"block": bits})

    def adopted(self, u: Field, v: Field) -> None:
        story, level, trees = self._story, self._level, self._level.trees
        if not level.edges.any():
            return
        roots, ends = story.ends(u, v), level.ends[level.edges]
        moved = level.point(ends, roots[level.edges])
        subtrees = count(len(np.unique(trees.pointers)), "subtree")
        text = f"Something else points at each root, so none is alone. That leaves {subtrees}."
        if len(moved):
            lone, root = level.vertices[moved[0]], trees.pointers[moved[0]]
            around = level.nodes(ends[:, ::-1][ends == lone])
            neighbour = trees.name(around[trees.pointers[around] == root][0])
            others = f" So it goes with {count(len(moved) - 1, 'more lone root')}."
            text = (
                f"Nothing else points at the root S{lone}. It joins the subtree of its neighbour "
                f"{neighbour}, and so points at {trees.name(root)}.{others * (len(moved) > 1)} "
                f"That leaves {subtrees}."
            )
        caption = {"caption": "A cell has the roots of its edge's two ends."}
        self._show("iv", text, story.panels.ends(roots, level.edges) | caption | trees.picture())

    def trees_returned(self, name: Field) -> None:
        if not self._levels:
            return
        story, scene, level = self._story, self._scene, self._level
        scene.held, scene.live = level.held, np.zeros_like(scene.live)
        if level.recurses:
            before, names = level.vertices[level.trees.pointers], story.read(name)
            labels = np.repeat(scene.by_edge(names)[level.edges, None], 2, axis=1)
            moved = level.point(level.ends[level.edges], labels)
            after = level.vertices[level.trees.pointers]
            scene.rename(before, after)
            old, new = before[moved[0]], after[moved[0]]
            text = (
                f"The smaller block reports back that subtree S{old} belongs to S{new}. So its "
                f"members, {scene.list_names(level.vertices[before == old])}, point at S{new}. "
                f"All {len(after):,} now know the name of their whole tree."
            )
            mesh = story.panels.labels("tree", names, scene.by_pe(level.edges))
            self._show("v", text, mesh | level.trees.picture())
        self._levels.pop()

    def trees_labelled(self, name: Field) -> None:
        story, scene = self._story, self._scene
        scene.held = story.level.held
        scene.name_ends(story.read(name))
        if self._has_edges:
            trees = np.unique(scene.name)
            text = (
                "Each block gets a copy of those names, and every edge looks up there what its "
                f"supervertex is called now. That leaves {count(len(trees), 'name')}, one for "
                f"each tree: {scene.list_names(trees)}."
            )
            story.show(
                ["trees"], "Tree labeling", text, story.panels.labels("tree", story.read(name))
            )

    @property
    def _level(self) -> _Level:
        return self._levels[-1]

    def _read_pointers(self, slots: Slots) -> tuple[Numbers, Panel]:
        """Gives the nodes whose pointers have moved, too."""
        level = self._level
        owners, targets = self._story.read_slots(slots)
        used = np.isin(owners, level.vertices) & level.front
        moved = level.point(owners[used], targets[used])
        places = 2 * self._story.page.z + np.arange(2)[:, None]
        stands_out = np.isin(places, least_by(owners[used], places[used])[1])
        if len(moved):
            stands_out = np.isin(owners, level.vertices[moved])
        mesh = self._story.panels.vertex_pointers(
            list(map(Slot, owners, targets, used, stands_out))
        )
        return moved, mesh | level.trees.picture()

    def _show(self, step: str, text: str, mesh: Panel) -> None:
        mesh = mesh | {"has_curve": step == "ii"}
        front = {"front": self._level.front[self._story.page.shown].tolist()}
        heading = f"Step {step}, level {len(self._levels)}"
        self._story.show(["trees", step], heading, text, mesh | front)
