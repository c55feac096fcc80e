"""Steps 2 and 3. A level that has no live edge gets no frame."""

from collections.abc import Hashable

import networkx as nx
import numpy as np

from .....golden.coarsening import Mask
from .....hdl.mesh.microcode.assembler.schedule import Field, Record
from ....words import count, listed
from ..panels import Panel
from ..story import Level, Story

_CYCLES_TRIED = 20


class Recursion:
    def __init__(self, story: Story) -> None:
        self._story, self._scene = story, story.scene

    def split(self, u: Field, v: Field, bits: int, parks: bool) -> None:
        story, level = self._story, self._below("2", u, v, bits, parks)
        if len(blocks := level.blocks):
            sizes, parts = np.bincount(level.block)[blocks], 1 << story.level.bits - bits
            shares = (f"block {n} has {size:,}" for n, size in zip(blocks, sizes, strict=True))
            spread = (
                listed(shares, len(blocks))
                if level.is_numbered
                else f"the fullest block has {sizes.max():,}"
            )
            text = (
                f"{'Each block' if story.is_inside else 'The mesh'} splits into {parts:,} blocks "
                f"of {count(1 << bits, 'PE')}, and each will find the forest of its own edges "
                f"alone. Of {count(sizes.sum(), 'undecided edge')}, {spread}."
            )
            if parks:
                text += (
                    " No register is spare, so the upper half parks the ends of all edges, and the "
                    "lower half solves each half's edges in turn. Those turns are not drawn."
                )
            story.show(["2"], "Step 2", text, story.ends_panel(u, v), level)
        story.levels.append(level)

    def blocks_solved(self, u: Field, v: Field) -> None:
        story, scene, level = self._story, self._scene, self._story.levels.pop()
        survivors = story.live(u, v)
        scene.kept = story.kept() | survivors
        story.drop_all_but(survivors)
        if survivors.any():
            loser, marked = self._a_loser(level, survivors)
            text = (
                "Each block has its forest, and its merges are undone. Of "
                f"{count(np.count_nonzero(level.block), 'edge')}, only the {survivors.sum():,} in "
                f"those forests survive. {loser}"
            )
            story.show(["2"], "Step 2", text, story.ends_panel(u, v) | marked, level)
        scene.kept = story.kept()

    def gathered(self, step: str, ends: Record, bits: int, swaps: Field, parks: bool) -> None:
        story, held, (u, v) = self._story, self._scene.held, ends
        story.gather(swaps)
        story.took_ring |= step == "ring"
        level = self._below(step, u, v, bits, parks)
        level.held = held
        if edges := np.count_nonzero(level.block):
            text = (
                f"{count(edges, 'survivor' if level.step == '3' else 'live edge', 'move')} to the "
                f"first places of {'each block' if story.is_inside else 'the mesh'}, by rank. "
                f"There a block of {count(1 << bits, 'PE')} will find their forest."
            )
            if step == "3":
                text += " Its size is planned before the run, for the most that any graph leaves."
            if parks:
                text += (
                    " No register is spare, so the upper half parks their ways home meanwhile, and "
                    "that work is not drawn."
                )
            story.show([level.step], _heading(level), text, story.ends_panel(u, v), level)
        story.levels.append(level)

    def survivors_solved(self, chosen: Field) -> None:
        story, scene, level = self._story, self._scene, self._story.levels.pop()
        scene.held = level.held
        new = story.choose(story.read(chosen) == 1)
        story.drop_all_but(new)
        if new.any():
            loser, marked = self._a_loser(level, new)
            fate = "are" if story.is_inside else "join"
            text = (
                f"Back in their own PEs, {count(new.sum(), 'edge', fate)} "
                f"{'kept' if story.is_inside else 'the forest, which is now complete'}: "
                f"{scene.list_edges(scene.in_order(new), 5)}. {loser}"
            )
            story.show([level.step], _heading(level), text, story.panels.weights() | marked)

    def _below(self, step: str, u: Field, v: Field, bits: int, parks: bool) -> Level:
        story, scene = self._story, self._scene
        block = scene.by_edge((story.page.z >> bits) + 1) * story.live(u, v)
        nothing, swapped = np.zeros_like(scene.live), story.level.is_swapped
        return Level(step, scene.held, bits, block, story.ends(u, v), nothing, swapped, parks)

    def _a_loser(self, level: Level, winners: Mask) -> tuple[str, Panel]:
        """One edge that lost, with the cycle that it closes. One of three edges is the clearest."""
        scene, ends = self._scene, level.first_ends.tolist()
        losers = scene.in_order((level.block > 0) & ~winners)
        if not len(losers):
            return "None closes a cycle.", {}

        def nodes(edge: int) -> tuple[Hashable, Hashable]:
            block, (u, v) = int(level.block[edge]), ends[edge]
            return (block, u), (block, v)

        forest = nx.Graph((*nodes(edge), {"edge": edge}) for edge in scene.in_order(winners))
        paths = {edge: nx.shortest_path(forest, *nodes(edge)) for edge in losers[:_CYCLES_TRIED]}
        loser = min(paths, key=lambda edge: abs(len(paths[edge]) - 3))
        cycle = [forest.edges[pair]["edge"] for pair in nx.utils.pairwise(paths[loser])]
        text = (
            f"{scene.list_edges([loser])} died as the {self._story.heaviest} of a cycle, marked in "
            f"yellow: {scene.list_names(level.first_ends[loser])} are joined already, by "
            f"{scene.list_edges(cycle, 3)}."
        )
        return text, {"marked": scene.drawn([loser, *cycle])}


def _heading(level: Level) -> str:
    return "Step 3" if level.step == "3" else "The ring"
