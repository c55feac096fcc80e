"""The sizes and the cycles of a core whose cells are all wired."""

from dataclasses import dataclass

CELL_CYCLES = 2
# Between a graph's last edge and its first query, to find the highest vertex.
CYCLES_TO_ASK = 2
# The registers before the array, and those of the queue behind it.
_SHELL_CYCLES = 5
# For a stall to end, which passes through a tree of registers.
_CYCLES_TO_RESUME = 16


def crossing_cycles(cells: int) -> int:
    """From a graph's last beat in to its first beat out, through so many wired cells."""
    return CYCLES_TO_ASK + CELL_CYCLES * cells + _SHELL_CYCLES


@dataclass(frozen=True)
class WiredSizes:
    cells: int

    place = ""
    cycles_an_edge = 1.0

    @property
    def wired(self) -> int:
        return self.cells

    @property
    def workers(self) -> int:
        return self.cells

    @property
    def title(self) -> str:
        return f"stream array of {self.cells:,} cells"

    @property
    def compute_cycles(self) -> int:
        """The same for every graph."""
        return crossing_cycles(self.cells)

    @property
    def watchdog(self) -> int:
        return self.compute_cycles + _CYCLES_TO_RESUME
