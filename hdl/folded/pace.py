"""The passes in which a folded mesh runs an instruction, and the clock cycles that they take.

    ring    1 cycle        the word that leaves a patch along the ring crosses to the next patch
    work    one a slot     all that a PE does on its own: reads, comparisons, writes and loads
    shift   one a word     the words on one edge of a patch cross to the neighbour

An instruction has only those that it needs, in that order. One without work first idles for a few
cycles, and then has a shift pass, even if that moves nothing.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..mesh.config import Config
from ..mesh.isa import Compare, Flag, Link, Write
from ..mesh.pace import Duration, Pace
from .control import RUN_LATENCY

LINKS = ("up", "down")
# They let a shift along the other axis land, and with the shortest pass they cover a fetch.
IDLE_CYCLES = 4
FETCH_CYCLES = 8
# From the end of a face to the next instruction: through the intake or outlet, the core and `take`.
_CYCLES_TO_RESUME = 3
_SHIFTING = Link.SHIFT, Link.SHIFT_INJECT
_LOADING = Link.LOAD, Link.SHIFT_LOAD, Link.INJECT, Link.SHIFT_INJECT
_RING_AXIS = 2


class Passes(NamedTuple):
    has_ring: bool
    has_work: bool
    shift_axis: int | None


def shifts(members: Mapping[str, Any], link: str) -> bool:
    return members.get(link) in _SHIFTING


def passes_of(members: Mapping[str, Any]) -> Passes:
    axis = members.get("axis", 0) if any(shifts(members, link) for link in LINKS) else None
    has_ring = axis == _RING_AXIS
    has_work = (
        has_ring
        or bool(members.get("own"))
        or any(members.get(link) in _LOADING for link in LINKS)
        or members.get("compare", Compare.NONE) != Compare.NONE
        or members.get("write", Write.NEVER) != Write.NEVER
        or members.get("flag") in (Flag.TOKEN, Flag.PASS_TOKEN)
    )
    if not has_work:
        return Passes(False, False, axis or 0)
    return Passes(has_ring, True, None if has_ring else axis)


class FoldedPace(Pace):
    resume_latency = RUN_LATENCY + _CYCLES_TO_RESUME

    def __init__(self, config: Config) -> None:
        width, height = config.patch
        self._slots, self._edges = config.fold, {0: height, 1: width, None: 0}

    def duration(self, members: Mapping[str, Any]) -> Duration:
        has_ring, has_work, shift_axis = passes_of(members)
        cycles = has_ring + has_work * self._slots + self._edges[shift_axis]
        return Duration(cycles + IDLE_CYCLES * (not has_work), cycles)
