"""What all chapters of a forest's report share: where the recursion stands, and adding a frame."""

from dataclasses import dataclass, field

import numpy as np

from ....golden.coarsening import Mask
from ....golden.sorting import Numbers
from ....hdl.mesh.microcode.assembler.schedule import Field
from ....hdl.mesh.microcode.routines.sorting import Slots
from .page import Frame, Page
from .panels import Panel, Panels
from .scene import Scene

_MAX_BLOCKS, _MAX_MERGED = 4, 1600


@dataclass
class Level:
    """One level of the recursion. Its arrays are by edge, but for `held` and `ranks`."""

    step: str  # of the outline, which opened it
    held: Numbers  # where the edges were before it
    bits: int  # of its blocks
    block: Numbers  # from 1, or 0 for an edge that was not live when it opened
    first_ends: Numbers  # their names then
    chosen: Mask
    is_swapped: Mask  # the registers have the edge's ends in the other order
    is_hidden: bool = False  # edges that are parked cannot be followed
    round: int = 0
    # A coarsening names supervertices by places in a block. These are the ranks at those places.
    ranks: Numbers | None = None
    # For each block and name at first: the name that this level has merged it into.
    merged: dict[tuple[int, int], int] = field(default_factory=dict)

    def merge(self, blocks: Numbers, names: Numbers, roots: Numbers) -> None:
        keys = zip(blocks.tolist(), names.tolist(), strict=True)
        step = dict(zip(keys, roots.tolist(), strict=True))
        further = {key: step.get((key[0], name), name) for key, name in self.merged.items()}
        self.merged = further or step

    @property
    def blocks(self) -> Numbers:
        return np.unique(self.block[self.block > 0])

    @property
    def is_numbered(self) -> bool:
        """Whether its blocks are few enough to be drawn one by one."""
        return 1 < len(self.blocks) <= _MAX_BLOCKS


class Story:
    def __init__(self, page: Page, scene: Scene, maximum: bool) -> None:
        self.page, self.scene, self.read = page, scene, page.read
        self.panels, self.method = Panels(scene, page.shown), page.run.program.method
        self.lightest = "heaviest" if maximum else "lightest"
        self.heaviest = "lightest" if maximum else "heaviest"
        self.pe_at, self.turn = np.argsort(page.z), 0
        nothing, bits = np.zeros_like(scene.live), page.config.index_bits
        everywhere, ends = np.ones(len(nothing), np.int64), scene.name[scene.ends]
        self.levels = [Level("", scene.held, bits, everywhere, ends, nothing, nothing)]
        self.labels_trees = self.took_ring = False

    @property
    def level(self) -> Level:
        return self.levels[-1]

    @property
    def is_inside(self) -> bool:
        return len(self.levels) > 1

    def within(self, bits: int, places: Numbers) -> Numbers:
        """For each PE, the PE at that place of its block."""
        return self.pe_at[self.page.z >> bits << bits | places % (1 << bits)]

    def read_slots(self, slots: Slots) -> list[Numbers]:
        """For each word of a record, its values by slot and by PE."""
        return [np.array(list(map(self.read, words))) for words in zip(*slots, strict=True)]

    def live(self, u: Field, v: Field) -> Mask:
        return self.scene.by_edge(self.read(u) != self.read(v))

    def ends(self, u: Field, v: Field) -> Numbers:
        """Of each live edge, in the order of the input. Names hold for the whole mesh."""
        names = [self.read(u), self.read(v)]
        for level in reversed(self.levels[1:]):
            if level.ranks is not None:
                names = [level.ranks[self.within(level.bits, places)] for places in names]
                break
        ends = np.column_stack([self.scene.by_edge(each) for each in names])
        return np.where(self.level.is_swapped[:, None], ends[:, ::-1], ends)

    def ends_panel(self, u: Field, v: Field) -> Panel:
        return self.panels.ends(self.ends(u, v), self.live(u, v))

    def move(self, home: Field, shift: int, within: int) -> None:
        """`home` says from which place of its block each PE's edge has come."""
        self.scene.held = self.scene.held[self.within(within, self.read(home) >> shift)]

    def gather(self, swaps: Field) -> None:
        """Bit i of `swaps` says that a PE has swapped edges across bit i of its place."""
        swapped, z = self.read(swaps), self.page.z
        for bit in range(self.page.config.index_bits):
            self.scene.held = self.scene.held[self.pe_at[z ^ swapped & 1 << bit]]

    def choose(self, flags: Mask) -> Mask:
        """This level has chosen the edges of these PEs. Gives those that are new."""
        # A flag may also stand for an outer level's choice, of an edge that was dead before this.
        new = self.scene.by_edge(flags) & ~self.level.chosen & (self.level.block > 0)
        self.level.chosen = self.level.chosen | new
        self.scene.chosen, self.scene.kept = self.levels[0].chosen, self.kept()
        return new

    def kept(self) -> Mask:
        """What the blocks at work have chosen."""
        nothing = np.zeros_like(self.scene.live)
        return np.logical_or.reduce([nothing, *(level.chosen for level in self.levels[1:])])

    def drop_all_but(self, edges: Mask) -> None:
        self.scene.live = self.scene.live & (edges | self.kept())

    def show(
        self, steps: list[str], heading: str, text: str, mesh: Panel, level: Level | None = None
    ) -> None:
        """Add a frame. Its blocks are those of `level`, if that is not the one at work."""
        scene, level, outer = self.scene, level or self.level, self.levels[1:]
        frame: Frame = {"block": level.bits if level.step else None, "numbered": []}
        blocks = np.ones_like(level.block)
        if level.is_numbered:
            blocks, frame["numbered"] = level.block, level.blocks.tolist()
        if len(outer) == 1 and level is self.level and len(level.blocks) <= _MAX_BLOCKS:
            frame["merged"] = self._merged(level)
        frame |= mesh | scene.picture(blocks)
        frame["drawn"] = list(range(len(mesh["columns"]))) or [0]
        frame["columns"] = [*mesh["columns"], scene.weights()]
        if inside := [each.step for each in outer if each.step != "ring"]:
            path = "".join(f", and inside its step {step}" for step in inside[1:])
            heading = f"Inside step {inside[0]}{path}: {heading[0].lower()}{heading[1:]}"
        frame |= {"steps": [*(each.step for each in outer[:1]), *steps], "depth": len(outer)}
        self.page.add(frame | {"heading": heading, "text": text, "counts": scene.counts()})

    def _merged(self, level: Level) -> dict[str, tuple[str, int]]:
        """By contracted graph and supervertex: the name and colour that it has in that block."""
        merged = list(level.merged.items())[:_MAX_MERGED]
        tints = self.scene.tints(np.array([name for _, name in merged], np.int64))
        return {
            f"{block if level.is_numbered else 1} S{first}": (f"S{name}", tint)
            for ((block, first), name), tint in zip(merged, tints, strict=True)
        }
