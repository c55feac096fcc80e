"""What a high clock needs on an ECP5-85F, and Yosys does not give.

Left alone, nextpnr tangles a long row of cells or a grid of PEs, and tears some of them across the
chip. So a few flip-flops of each are pinned, and the placer gathers the rest around those.

This package is copied into each exported folder, so it imports only Python's own library.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from .block_rams import use_output_registers
from .folded import is_folded, pin_folded_mesh
from .grid import PE, pin_mesh
from .lanes import banks_of, pin_banked_core
from .ports import register_ports
from .snake import pin_wired_core
from .timing import Timing, read_timing

_DEVICE = "--85k --package CABGA756 --speed 6"


class _Plan(NamedTuple):
    pin_parts: Callable[[dict[str, Any]], None]
    placer: str
    effort: str


# The default placer, `heap`, packs a mesh into one block, and pushes the sequencer off its ROM.
_PLAIN = _Plan(pin_mesh, "static", "--freq 150")
_FOLDED = _Plan(pin_folded_mesh, "static", "--freq 200")
# A cell has so little logic between registers that its wires set the clock.
_WIRED = _Plan(
    pin_wired_core, "heap", "--freq 200 --placer-heap-timingweight 35 --placer-heap-critexp 4"
)
_BANKED = _WIRED._replace(pin_parts=pin_banked_core)


def route_core(folder: Path, seed: int, nextpnr: Callable[[list[str]], object]) -> Timing:
    """Of `netlist.json`, whose top is the core. `nextpnr` runs in `folder`."""
    effort = _plan_for(json.loads((folder / "netlist.json").read_text())["modules"]).effort
    placer = prepare_netlist(folder / "netlist.json", registers_ports=True)
    options = f"{_DEVICE} {placer} {effort} --seed {seed}"
    files = ["--json", "netlist.json", "--report", "timing.json"]
    nextpnr([*options.split(), *files, "--timing-allow-fail", "--lpf-allow-unconstrained"])
    return read_timing(json.loads((folder / "timing.json").read_text()))


def prepare_netlist(netlist: Path, registers_ports: bool = False, pins_parts: bool = True) -> str:
    """Rewrite Yosys's JSON. Gives nextpnr's option for the placer that suits it.

    registers_ports: the core itself is the top, and its ports are not to go straight to pins.
    pins_parts:      the chip is an 85F, so each PE, cell and bank can be given its place.
    """
    design = json.loads(netlist.read_text())
    modules = design["modules"]
    plan = _plan_for(modules)
    for module in modules.values():
        use_output_registers(module)
    if registers_ports:
        register_ports(modules["meshforest_core"])
    if pins_parts:
        plan.pin_parts(modules)
    netlist.write_text(json.dumps(design))
    return f"--placer {plan.placer}"


def _plan_for(modules: dict[str, Any]) -> _Plan:
    if PE in modules:
        return _FOLDED if is_folded(modules) else _PLAIN
    return _BANKED if banks_of(modules) else _WIRED
