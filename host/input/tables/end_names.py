"""The names by which a header calls the two ends of an edge."""

import re
from collections.abc import Sequence

from ..cells import plain
from .table import Row

# Words that no one would give to the two vertices of an edge.
_SURE = "source/target from/to src/dst src/dest src/tgt source/destination"
_SURE += " origin/destination origin/dest"
_LIKELY = "node1/node2 vertex1/vertex2 v1/v2 row/col tail/head u/v i/j a/b v/w"
_SURE_PAIRS = [pair.split("/") for pair in _SURE.split()]
_PAIRS = _SURE_PAIRS + [pair.split("/") for pair in _LIKELY.split()]
_TIMES = ("start", "end")  # these two alone are as often times as vertices, so they come last


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The places of a pair such as source and target, from_id and to_id, or gene1 and gene2."""
    names = [plain(name) for name in header]
    for first, second in _PAIRS:
        if first in names and second in names:
            return names.index(first), names.index(second)
    for place, name in enumerate(names):
        for first, second in [*_PAIRS, _TIMES, ("1", "2")]:
            partners = [name.removesuffix(first) + second] * name.endswith(first)
            partners += [second + name.removeprefix(first)] * (
                name.startswith(first) and len(first) > 1
            )
            found = [names.index(partner) for partner in partners if partner in names]
            if found and len(name) > len(first) + 1 and not name.isdigit():
                return place, found[0]
    return (names.index(_TIMES[0]), names.index(_TIMES[1])) if {*_TIMES} <= {*names} else None


def surely_names_ends(header: Sequence[str]) -> bool:
    return any(map(set(map(plain, header)).issuperset, _SURE_PAIRS))


def are_usual_end_names(first: str, second: str) -> bool:
    """As opposed to any two names that differ by a digit or a letter, as lat1 and lat2 do."""
    pairs = [*_PAIRS, ("node", "node"), ("vertex", "vertex")]
    return any(a in plain(first) and b in plain(second) for a, b in pairs if len(a) > 1)


def resembles_vertices(header: Sequence[str], below: list[Row]) -> bool:
    """`node1 node2` above `node3 node4` is an edge, as is `a b` above `c d`."""
    first = header[(named_ends(header) or (0, 1))[0]]
    pattern = "." if len(first) == 1 else re.escape(first[:-1]) + r"\w{1,3}"
    return any(re.fullmatch(pattern, cell) for row in below for cell in row.cells[:2])
