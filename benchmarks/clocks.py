"""Routed clocks. Routing takes many minutes, so `clocks.json` keeps each seed's between runs.

`clocks.py stout 8 4` routes a mesh anew: here `stout` at side 8, with four link words. A fourth
argument is the fold.
"""

import json
import os
import statistics
import sys
from pathlib import Path

from meshforest import Config, Program, forest_program
from meshforest.hdl.design import Design
from meshforest.host.files import write_file
from meshforest.synth.area import synthesised
from meshforest.synth.route import route

_CLOCKS = Path(__file__).with_name("clocks.json")
_SEEDS = (1, 2, 3)
_LONG_ROUTE_SECONDS = 480  # after which one seed must do


def stout_at_side_8(link_words: int) -> Program:
    """The largest `stout` core that fits the device at every link width."""
    return forest_program(Config(side=8, link_words=link_words), "stout")


def clocks_by_seed(design: Design) -> list[float]:
    return json.loads(_CLOCKS.read_text()).get(_name(design), [])


def routed_clock(design: Design) -> float | None:
    """In MHz, if this core has been routed: the median of its seeds."""
    clocks = clocks_by_seed(design)
    return statistics.median(clocks) if clocks else None


def update_clock(design: Design) -> None:
    found = []
    for seed in _SEEDS:
        with synthesised(design, "ecp5") as folder:
            start = os.times().children_user
            timing = route(folder, seed=seed)
            seconds = os.times().children_user - start
        print(f"{_name(design)}, seed {seed}, {seconds:.0f} s: {timing}", flush=True)
        found.append(timing.fmax_mhz)
        if seed == _SEEDS[0] and seconds > _LONG_ROUTE_SECONDS:
            break
    clocks = json.loads(_CLOCKS.read_text()) | {_name(design): found}
    lines = (f"  {json.dumps(name)}: {each}" for name, each in clocks.items())
    write_file(_CLOCKS, "{\n" + ",\n".join(lines) + "\n}\n")


def _name(design: Design) -> str:
    if not isinstance(design, Program):
        return f"{design.title}, {design.parameters['weight_bits']}-bit weights"
    config = design.config
    return (
        f"{design.method}, side {config.side}, link words {config.link_words}, fold {config.fold}"
    )


if __name__ == "__main__":
    algorithm, *numbers = sys.argv[1:]
    sizes = dict(zip(("side", "link_words", "fold"), map(int, numbers), strict=False))
    update_clock(forest_program(Config(**sizes), algorithm))
