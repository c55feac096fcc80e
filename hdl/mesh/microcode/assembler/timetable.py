"""When each word of a record sets out to the partner PE, so that several travel together.

The register file gives one word a cycle, so the words set out one after another, each in a word of
the link of its own. All shift in every cycle, and each is used in the cycle after its last hop.
With room for all k words, a distance of D takes D + k cycles; with room for one, k (D + 1).
"""

from collections.abc import Sequence
from typing import NamedTuple


class Trip(NamedTuple):
    """The cycles of one word's journey."""

    link_word: int
    load: int
    fetch: int | None  # into `own`, for a word that is compared with the partner's
    arrive: int


def timetable(
    compared: Sequence[bool], distance: int, link_words: int, with_itself: bool = True
) -> list[Trip]:
    """The earliest trip for each word, in order. The first loads in cycle 0.

    with_itself: what is compared with the partner's word is the one that sets out, so one read of
                 the register file may serve both.
    """
    trips: list[Trip] = []
    own_is_free = 0
    for place, is_compared in enumerate(compared):
        load = trips[-1].load + 1 if trips else 0
        if place >= link_words:
            load = max(load, trips[-link_words].arrive)
        while any(trip.fetch == load for trip in trips):
            load += 1
        fetch = max(load + (not with_itself), own_is_free) if is_compared else None
        trips.append(Trip(place % link_words, load, fetch, load + distance + 1))
        if is_compared:
            own_is_free = trips[-1].arrive
    return trips
