"""How many clock cycles an instruction takes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .isa import RESUME_LATENCY


class Duration(NamedTuple):
    """The cycles of an instruction's first run, and of each further run of a REPEAT."""

    first: int
    further: int


class Pace:
    """In the plain mesh, every instruction takes one cycle."""

    resume_latency = RESUME_LATENCY
    _ONE = Duration(1, 1)

    def duration(self, members: Mapping[str, Any]) -> Duration:
        return self._ONE


PLAIN = Pace()
