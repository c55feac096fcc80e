"""The fields that hold a PE's edge."""

from typing import NamedTuple

from ..assembler.schedule import Field


class Edges(NamedTuple):
    """An edge is live while u and v differ. `chosen` is 1 once it is known to be in the forest."""

    u: Field
    v: Field
    chosen: Field
