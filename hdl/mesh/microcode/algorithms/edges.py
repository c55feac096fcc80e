"""The fields that hold a PE's edge."""

from typing import NamedTuple

from ..assembler.operations import Assembler, Condition
from ..assembler.schedule import Field, Record


class Edges(NamedTuple):
    """An edge is live while u and v differ. `chosen` is 1 once it is known to be in the forest."""

    u: Field
    v: Field
    chosen: Field

    @property
    def ends(self) -> Record:
        return self.u, self.v

    def is_dead(self, asm: Assembler) -> Condition:
        return asm.equal(self.u, self.v)


class Job(NamedTuple):
    """What a method is given, and what is wanted of it. A PE with no edge has the edge (0, 0).

    u, v:   the ends, which may be any words. They are lost.
    weight: the newest fields, whose registers the method takes over. Labels alone need no weight.
    origin: with a weight, it holds the edge's way home. Its low bit ends as 1 in a forest edge.
    label:  if wanted, it ends as the lowest vertex of the edge's component.
    """

    u: Field
    v: Field
    weight: Record
    origin: Field | None
    label: Field | None
