"""Which physical PE serves which PEs of the mesh, and which others it listens to.

A PE's *slot* is its place in its patch. The ring runs through a patch in the order of the slots.
"""

from typing import NamedTuple

from amaranth.lib import data

from ..mesh.config import Config
from ..mesh.geometry import Region, indices, patch_order, ring_predecessors
from ..mesh.microcode.assembler.program import Program
from .control import control_layout


class Patch(NamedTuple):
    """A physical PE, by its place among the others."""

    column: int
    row: int

    @property
    def name(self) -> str:
        return f"pe_{self.column}_{self.row}"


class Patches:
    def __init__(self, config: Config) -> None:
        self._config = config
        self.width, self.height = config.patch
        self.columns, self.rows = config.side // self.width, config.side // self.height
        self.order: Region = patch_order(config)
        self.slot_bits = len(self.order)

    def all(self) -> list[Patch]:
        return [Patch(column, row) for row in range(self.rows) for column in range(self.columns)]

    def patch_of(self, coordinates: int) -> Patch:
        y, x = divmod(coordinates, self._config.side)
        return Patch(x // self.width, y // self.height)

    def slots(self) -> list[int]:
        """Of each PE, by coordinates."""
        return indices(self._config, self.order).tolist()

    def corner(self, patch: Patch) -> int:
        """The coordinates of the patch's lowest PE."""
        return patch.row * self.height * self._config.side + patch.column * self.width

    def beside(self, patch: Patch, axis: int, step: int) -> Patch | None:
        column, row = patch.column + step * (axis == 0), patch.row + step * (axis == 1)
        return Patch(column, row) if 0 <= column < self.columns and 0 <= row < self.rows else None

    def ring(self, ring_side: int) -> dict[Patch, Patch]:
        """The patch before each on its ring. Without a ring, that is the patch itself."""
        behind = ring_predecessors(self._config, ring_side)
        firsts = (pe for pe, slot in enumerate(self.slots()) if slot == 0)
        return {self.patch_of(pe): self.patch_of(int(behind[pe])) for pe in firsts}


def control_of(program: Program) -> data.StructLayout:
    widths = program.widths
    return control_layout(Patches(program.config).slot_bits, widths.register, widths.word)
