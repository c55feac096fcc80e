"""The clock that nextpnr reports."""

from collections.abc import Mapping
from typing import NamedTuple


class Timing(NamedTuple):
    fmax_mhz: float
    start: str
    end: str
    logic_ns: float
    routing_ns: float


def read_timing(report: dict, divided: Mapping[str, int] | None = None) -> Timing:
    """Of the path that limits the clock. `divided` gives the divisor of any clock made from it."""
    timings = []
    for found in report["critical_paths"]:
        path, clocks = found["path"], {found[end].split()[-1] for end in ("from", "to")}
        if "<async>" in clocks:
            continue
        routing = sum(hop["delay"] for hop in path if hop["type"] == "routing")
        logic = sum(hop["delay"] for hop in path) - routing
        # A path from one clock to the other has a single cycle of the faster.
        mhz = 1000 / (logic + routing)
        if len(clocks) == 1:
            (clock,) = clocks
            divisor = next((n for name, n in (divided or {}).items() if name in clock), 1)
            mhz = divisor * report["fmax"][clock]["achieved"]
        ends = path[0]["to"]["cell"], path[-1]["to"]["cell"]
        timings.append(Timing(round(mhz, 1), *ends, round(logic, 2), round(routing, 2)))
    return min(timings)
