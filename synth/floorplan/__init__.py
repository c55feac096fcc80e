"""What a high clock needs on an ECP5-85F, and Yosys does not give.

Left alone, nextpnr tangles a long row of cells or a grid of PEs, and tears some of them across the
chip. So a few flip-flops of each are pinned, and the placer gathers the rest around those.

This package is copied into each exported folder, so it imports only Python's own library.
"""

import json
from collections.abc import Callable
from pathlib import Path

from .block_rams import use_output_registers
from .folded import is_folded, pin_folded_mesh
from .grid import PE, pin_mesh
from .ports import register_ports
from .snake import pin_stream_core
from .timing import Timing, read_timing

_DEVICE = "--85k --package CABGA756 --speed 6"
_MESH_EFFORT, _FOLDED_EFFORT = "--freq 150", "--freq 200"
# A cell has so little logic between registers that its wires set the clock.
_STREAM_EFFORT = "--freq 200 --placer-heap-timingweight 35 --placer-heap-critexp 4"


def route_core(folder: Path, seed: int, nextpnr: Callable[[list[str]], object]) -> Timing:
    """Of `netlist.json`, whose top is the core. `nextpnr` runs in `folder`."""
    modules = json.loads((folder / "netlist.json").read_text())["modules"]
    is_mesh = PE in modules
    effort = _FOLDED_EFFORT if is_folded(modules) else _MESH_EFFORT if is_mesh else _STREAM_EFFORT
    placer = prepare_netlist(folder / "netlist.json", registers_ports=is_mesh)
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
    for module in modules.values():
        use_output_registers(module)
    if registers_ports:
        register_ports(modules["meshforest_core"])
    if pins_parts and is_folded(modules):
        pin_folded_mesh(modules)
    elif pins_parts:
        (pin_mesh if PE in modules else pin_stream_core)(modules)
    netlist.write_text(json.dumps(design))
    # The default, `heap`, packs a mesh into one block, and pushes the sequencer off its ROM.
    return f"--placer {'static' if PE in modules else 'heap'}"
