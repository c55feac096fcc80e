"""Step 1. Inside the recursion, a round has just two frames: what it selects, and what merges."""

from operator import add

import numpy as np

from .....golden.sorting import Numbers
from .....hdl.mesh.microcode.assembler.schedule import Field
from .....hdl.mesh.microcode.routines.sorting import Slots
from ....words import clauses, count, listed
from ..panels import Panel, Slot
from ..scene import NONE, least_by, looked_up
from ..story import Story
from ..trees import Trees

_BLOCK = 1 << 40  # above any name


class Coarsening:
    _trees: Trees
    _is_gathered = False  # the round's table has only the selected edges, at the front

    def __init__(self, story: Story) -> None:
        self._story, self._scene, self._z = story, story.scene, story.page.z
        self._rounds = self._counted_round = 0
        # Of the round at hand: its live edges, their ends, and those that it chose.
        self._live = self._new = story.scene.live
        self._ends = story.level.first_ends
        # At the top level: the vertices with a live edge, the rank that each selects, and the rank
        # that each rank points at.
        self._vertices = self._selects = self._pointers = self._z

    def planned(self, rounds: int) -> None:
        self._rounds = rounds

    def selecting(self, u: Field, v: Field) -> None:
        self._live, self._ends = self._story.live(u, v), self._story.ends(u, v)

    def ends_sorted(self, arcs: Slots, is_mirrored: bool) -> None:
        story, scene = self._story, self._scene
        story.level.round += 1
        if story.is_inside or not scene.live.any():
            return
        names, ranks = story.read_slots(arcs)
        is_live = ranks < len(self._z)  # that of a dead edge is marked
        self._vertices, self._selects = least_by(names[is_live], ranks[is_live])
        is_first = looked_up(names, self._vertices, self._selects, NONE) == ranks
        slots = list(map(Slot, names, ranks, is_live, is_first))

        vertex = scene.spelled(self._vertices[:1])[0]
        its = np.sort(ranks[is_live & (names == self._vertices[0])])
        text = (
            f"Each live edge writes its own rank on a copy of each end, and the {is_live.sum():,} "
            f"copies are sorted by end and then by rank. {vertex} has "
            f"{listed((f'#{rank}' for rank in its), len(its))}, so its {story.lightest} edge is "
            f"#{its[0]}, {scene.edge_name(self._edge(its[0]))}."
        )
        text += " This sort takes a quicker curve, which scatters each end's copies." * is_mirrored
        self._show("a", text, story.panels.copies(slots) | {"has_curve": not is_mirrored})

    def selected(self, chosen: Field) -> None:
        story = self._story
        self._new = story.choose(story.read(chosen) == 1)
        if self._live.any():
            text = self._selected_in_blocks() if story.is_inside else self._selected_in_all()
            self._show("a", text, story.panels.ends(self._ends, self._live))

    def _selected_in_all(self) -> str:
        scene = self._scene
        ranks, takers = np.unique(self._selects, return_counts=True)
        examples = [
            f"{scene.list_names(self._vertices[self._selects == rank])} {verb} "
            f"{scene.list_edges([self._edge(rank)])}."
            for number, verb in ((2, "both select"), (1, "selects"))
            for rank in ranks[takers == number][:1]
        ]
        return (
            f"Each of the {count(len(self._vertices), self._noun)} selects its "
            f"{self._story.lightest} edge, and so {count(len(ranks), 'edge', 'join')} the forest. "
            + " ".join(examples)
        )

    def _selected_in_blocks(self) -> str:
        scene, level = self._scene, self._story.level
        text = f"Each supervertex selects its {self._story.lightest} edge among those in the block."
        if not level.is_numbered:
            return f"{text} That keeps {scene.list_edges(scene.in_order(self._new), 5)}."
        blocks = np.unique(level.block[self._new])
        for block in blocks[:2]:
            edges = scene.in_order(self._new & (level.block == block))
            text += f" Block {block} keeps {scene.list_edges(edges)}."
        return text + f" In all, {count(self._new.sum(), 'edge', 'are')} kept." * (len(blocks) > 2)

    def edges_pointed(self, edge: Field, pointer: Field, front_bits: int) -> None:
        if self._story.is_inside or not self._live.any():
            return
        scene, self._pointers = self._scene, np.arange(len(self._z))
        self._read_pointers(edge, pointer)
        roots = np.unique(self._selects[self._pointers[self._selects] == self._selects])
        boxes = [f"#{rank}" for rank in roots]
        names = np.array([*scene.spelled(self._vertices), *boxes])
        tints = np.array([*scene.tints(self._vertices), *[NONE] * len(roots)])
        said = np.array([*map("#{} ({})".format, self._selects, names), *boxes])
        self._trees = trees = Trees(
            self._vertex_pointers(),
            spell=lambda nodes: names[nodes].tolist(),
            tint=lambda nodes: tints[nodes].tolist(),
            say=lambda nodes: said[nodes].tolist(),
        )
        text = (
            f"Each selected edge points at the {self._story.lightest} edge that touches it. If "
            f"that is itself, it is a root, which makes {count(len(roots), 'root')}: "
            f"{listed(boxes, len(boxes))}. "
        )
        if trees.hops.max() > 1:
            text += f"The longest way is {trees.longest_chain()}; in brackets is who selected each."
        else:
            text += "No edge is more than one hop from its root, so no pointer need move."
        self._is_gathered = 1 << front_bits < len(self._z)
        if self._is_gathered:
            text += (
                f" The pointers move to a table in the first {count(1 << front_bits, 'PE')}, but "
                "the picture leaves them in place."
            )
        self._show_trees(text, None)

    def edges_joined(self, edge: Field, pointer: Field, bits: int) -> None:
        if not self._story.is_inside and self._live.any():
            self._read_pointers(edge, pointer)
            if len(moved := self._trees.point(self._vertex_pointers())):
                self._show_trees(
                    self._trees.jumps(moved, bits), None if self._is_gathered else bits
                )

    def _read_pointers(self, edge: Field, pointer: Field) -> None:
        """Where only the selected edges' pointers were gathered, the other PEs have all ones."""
        edges, pointers = self._story.read(edge), self._story.read(pointer)
        is_held = np.maximum(edges, pointers) < len(self._z)
        self._pointers[edges[is_held]] = pointers[is_held]

    def _vertex_pointers(self) -> Numbers:
        """A vertex stands for the edge that it selected, but a root has a node of its own."""
        selects, targets = self._selects, self._pointers[self._selects]
        roots = np.unique(selects[targets == selects])
        boxes = len(selects) + np.arange(len(roots))
        takers = looked_up(targets, selects, np.arange(len(selects)), NONE)
        return np.concatenate([looked_up(targets, roots, boxes, takers), boxes])

    def _show_trees(self, text: str, bits: int | None) -> None:
        story = self._story
        selected = self._scene.by_pe(self._new)
        mesh = story.panels.edge_pointers(self._z, self._pointers[self._z], selected)
        self._show("b", text, mesh | self._trees.picture() | {"block": bits})

    def renamed(self, u: Field, v: Field) -> None:
        story, scene, level = self._story, self._scene, self._story.level
        level.ranks, live = scene.by_pe(scene.rank), story.live(u, v)
        ends = story.ends(u, v)
        # A name means nothing outside its block, so these keys have the block in them.
        keys = self._ends + _BLOCK * level.block[:, None]
        roots = np.repeat(ends[self._new, :1], 2, axis=1)
        members, roots = least_by(keys[self._new], roots)
        level.is_swapped = level.is_swapped ^ (
            looked_up(keys[:, 0], members, roots, NONE) != ends[:, 0]
        )
        text = self._merged(members, roots, live.sum()) if len(members) else ""
        story.drop_all_but(live)
        level.merge(members // _BLOCK, members % _BLOCK, roots)
        if not story.is_inside:
            scene.is_coarse = True
            scene.name_ends(story.read(u), scene.chosen | (scene.ends[:, 0] == scene.ends[:, 1]))
        if text:
            self._show("c", text, story.ends_panel(u, v))

    def _merged(self, members: Numbers, roots: Numbers, live: int) -> str:
        scene, trees, sizes = self._scene, *np.unique(roots, return_counts=True)
        dead = self._live.sum() - self._new.sum() - live
        fates = f"Within them, {count(dead, 'other edge', 'die')}. " * bool(dead)
        fates += f"That leaves {count(live, 'edge') if live else 'no edge'}"

        def merge(tree: int) -> str:
            return f"{scene.list_names(members[roots == tree] % _BLOCK)} become S{tree}"

        if self._story.is_inside:
            blocks = looked_up(trees, roots, members // _BLOCK, NONE)
            is_first = (np.diff(blocks, prepend=0) != 0) & self._story.level.is_numbered
            places = np.where(is_first, [f"in block {block}, " for block in blocks], "")
            kept = f"undecided, and {scene.kept.sum():,} kept"
            merges = clauses(map(add, places.tolist(), map(merge, trees)), len(trees), 4)
            return f"Kept edges merge their ends, for the block alone: {merges}. {fates} {kept}."
        return (
            "Each tree becomes one supervertex, named after its root: "
            f"{merge(trees[sizes.argmax()])}. So {count(len(members), self._noun)} are now "
            f"{count(len(trees), 'supervertex')}. {fates} live."
        )

    def thinned(self, u: Field, v: Field) -> None:
        story, before = self._story, self._scene.live.sum()
        story.drop_all_but(story.live(u, v))
        if dead := before - (live := self._scene.live.sum()):
            text = (
                f"Of the edges between two supervertices, only the {story.lightest} can be in the "
                f"forest. So {count(dead, 'edge', 'die')}, and {count(live, 'edge', 'stay')} live."
            )
            self._show("c", text, story.ends_panel(u, v))

    def counted(self, counted: Field, most: int, exits: bool) -> None:
        story, done = self._story, self._story.level.round
        if done == self._counted_round or (done > 1 and not self._live.any()):
            return
        self._counted_round, left = done, story.read(counted)[0]
        text = f"All PEs learn that {count(left, 'edge', 'are')} live after round {done}"
        if not left:
            rest = "are skipped" if exits else "run with nothing to do, and are not shown"
            text += f". The forest is complete, so the steps that would find more of it {rest}."
        elif left <= most and exits:
            text += f". They fit one block of {most:,} PEs, so the coarsening is over."
        elif done < self._rounds:
            text += f". Up to {self._rounds} rounds are planned, so round {done + 1} follows."
        else:
            vertices = len(np.unique(self._scene.name[self._scene.ends[self._scene.live]]))
            text += (
                f", the last of step 1. They join only {vertices:,} supervertices, so at most "
                f"{vertices - 1:,} of the edges can be in the forest."
            )
        story.show(["1"], f"Step 1, round {done}", text, story.panels.count(story.read(counted)))

    def vertices_counted(self, counted: Field, most: int, exits: bool) -> None:
        story, vertices = self._story, self._story.read(counted)
        if not self._scene.live.any():
            return
        text = f"All PEs count {count(vertices[0], 'supervertex')}, any finished ones included. "
        if exits and vertices[0] <= most:
            self._rounds += most.bit_length() - 1
            text += (
                "So few are sure to be finished by some more rounds, which cost less than steps "
            )
            text += "2 and 3."
        elif vertices[0] <= most:
            text += "Some more rounds would be quicker than steps 2 and 3, but early exits are off."
        else:
            text += (
                f"For up to {most:,}, some more rounds would be the quicker way. Now steps 2 and 3 "
                "find the rest of the forest."
            )
        story.show(
            ["1"],
            f"Step 1, round {story.level.round}",
            text,
            story.panels.count(vertices, "supervertices"),
        )

    @property
    def _noun(self) -> str:
        return "supervertex" if self._scene.is_coarse else "vertex"

    def _edge(self, rank: int) -> int:
        return int(self._scene.held[self._story.pe_at[rank]])

    def _show(self, step: str, text: str, mesh: Panel) -> None:
        story = self._story
        title = "Steps 1b and 1c" if story.is_inside and step == "c" else f"Step 1{step}"
        story.show(["1", step], f"{title}, round {story.level.round}", text, mesh)
