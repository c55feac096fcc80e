"""Routed clocks. Routing takes many minutes, so `clocks.json` keeps them between runs."""

import json
from pathlib import Path

from meshforest import Config, Program, forest_program
from meshforest.hdl.design import Design
from meshforest.host.files import write_text
from meshforest.synth.area import synthesised
from meshforest.synth.route import route

_CLOCKS = Path(__file__).with_name("clocks.json")


def stout_at_side_8(link_words: int) -> Program:
    """The largest `stout` core that fits the device at every link width."""
    return forest_program(Config(side=8, link_words=link_words), "stout")


def routed_clock(design: Design) -> float | None:
    """In MHz, if this core has been routed."""
    return json.loads(_CLOCKS.read_text()).get(_name(design))


def update_clock(design: Design) -> None:
    with synthesised(design, "ecp5") as folder:
        timing = route(folder, design)
    print(_name(design), timing, flush=True)
    clocks = json.loads(_CLOCKS.read_text()) | {_name(design): timing.fmax_mhz}
    write_text(_CLOCKS, json.dumps(clocks, indent=2) + "\n")


def _name(design: Design) -> str:
    if not isinstance(design, Program):
        return design.title
    return f"{design.name}, side {design.config.side}, link words {design.config.link_words}"
