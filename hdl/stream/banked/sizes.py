"""Which cells each bank holds, and the cycles that follow from that."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..wired.sizes import crossing_cycles

LAP_CYCLES = 7  # once round a bank
QUEUE_DEPTH = 16  # before each bank; the first has twice as many places

_MOST_WIRED = 64
# A bank of more cells than this spans several block RAMs, so it is sized to fill them.
_ONE_BLOCK = 512
# While any record is in the banks, one of them acts on a cell or leaves a bank within this time.
_MOST_CYCLES_A_STEP = 4 * LAP_CYCLES
# In a bank's queue and on its lap. Up to the first bank, there is room for as many again.
_RECORDS_A_BANK = QUEUE_DEPTH + LAP_CYCLES + 2


@dataclass(frozen=True)
class BankedSizes:
    vertices: int
    banks: int
    max_edges: int

    @property
    def cells(self) -> int:
        """Vertices are scrambled over a power of two."""
        return max(4, 1 << (self.vertices - 1).bit_length())

    @property
    def wired(self) -> int:
        """The lowest cells lie on nearly every path, so they stay wired: about two a bank."""
        return min(max(4, 1 << (2 * self.banks - 1).bit_length()), _MOST_WIRED, self.cells // 2)

    @cached_property
    def ranges(self) -> tuple[range, ...]:
        """Highest first. Ranges that shrink by a constant ratio carry equal loads."""
        wired, top, ranges = self.wired, self.cells, []
        for left in range(self.banks, 0, -1):
            ratio = (top / wired) ** (1 / left)
            size = round(top - top / ratio)
            if size > _ONE_BLOCK and ratio > 1.7:
                size = top - (top >> round(math.log2(ratio)))
            elif size > _ONE_BLOCK:
                size = 1 << int(math.log2(size) + 0.25)
            most = top - wired - (left - 1)
            ranges.append(range(top - (most if left == 1 else min(max(1, size), most)), top))
            top = ranges[-1].start
        return tuple(ranges)

    @property
    def workers(self) -> int:
        return self.wired + self.banks

    @property
    def place(self) -> str:
        """Where the cells are, as the end of a sentence."""
        return " in one bank" if self.banks == 1 else f" in {self.banks} banks"

    @property
    def title(self) -> str:
        return f"stream core of {self.vertices:,} vertices{self.place}"

    @property
    def wipe_cycles(self) -> int:
        """All banks are wiped at once, so the deepest sets the time."""
        return max(1 << address_bits(cells) for cells in self.ranges)

    @property
    def compute_cycles(self) -> int:
        """A bound on all that an input can add to its beats, the load's stalls included."""
        # A record acts on a vertex's cell at most once, and leaves each bank once.
        records = self.max_edges + self.vertices + self.wipe_cycles + 3
        steps = records * (self.vertices + self.banks)
        return crossing_cycles(self.wired) + _MOST_CYCLES_A_STEP * steps

    @property
    def watchdog(self) -> int:
        """For the slowest inputs that we know, added up. Each begins with all queues full.

        If every edge acts on every cell, the slowest bank takes a cycle for each act. The last edge
        then walks alone, at a lap for each act, and so does the first query. If every edge writes
        the same cell, each takes up to a lap.
        """
        waiting = [(number + 2) * _RECORDS_A_BANK for number in range(self.banks)]
        acts = max(count * len(cells) for count, cells in zip(waiting, self.ranges, strict=True))
        walk = LAP_CYCLES * self.cells + _RECORDS_A_BANK * self.banks
        writes = LAP_CYCLES * waiting[-1]
        return self.wipe_cycles + acts + 2 * walk + writes + crossing_cycles(self.wired)

    @property
    def cycles_an_edge(self) -> float:
        """On a random graph. The busiest bank takes a lap for each act, or one for no act at all.

        An edge acts on 2 ln r cells of a range of ratio r, give or take as in a Poisson law.
        """
        acts = max(2 * math.log(cells.stop / cells.start) for cells in self.ranges)
        return acts + math.exp(-acts)


def address_bits(cells: range) -> int:
    """The low bits of a vertex, which tell the cells of a range apart."""
    return max(1, (len(cells) - 1).bit_length())
