"""A mesh's floorplan: its PEs as a grid, and the block RAMs of its sequencer close together."""

import math
from itertools import product
from typing import Any

from .chip import (
    COLUMNS,
    ROWS,
    SLICES,
    Number,
    Site,
    Tile,
    block_rams,
    flip_flops_of,
    instances_of,
    lut_sites,
    own_module,
    pin,
    pin_flip_flops,
    ram_sites,
    share_for,
    spread,
)

PE, SEQUENCER = "meshforest_pe", "meshforest_sequencer"
_LUTS_A_TILE = 5.5  # of 8, which leaves room to route
_ROM_ROWS = (70, 82)  # the two rows of block RAM that lie closest
BETWEEN_ROMS = 76
_ROM_COLUMN = 48  # clear of the gap in the middle of each such row
_SENT = "sent_restart", "sent_resumes"
_FLOW_REGISTERS = "here", "recalled", "caller_address"


def pin_mesh(modules: dict[str, Any]) -> None:
    pes = instances_of(modules, PE)
    tiles = _grid(modules, list(pes))
    for number, tile in tiles.items():
        _anchor_pe(own_module(modules, pes[number], number), tile)
    if len(instances_of(modules, SEQUENCER)) == 1:
        pin_sequencer(modules)
        if not any(name.startswith("flow") for name in block_rams(modules[SEQUENCER])):
            _pin_flow(modules[SEQUENCER], {*tiles.values(), (_ROM_COLUMN, BETWEEN_ROMS)})


def _grid(modules: dict[str, Any], pes: list[Number]) -> dict[Number, Tile]:
    """In the middle of the chip. A mesh of more dimensions is left to the placer."""
    if len(pes[0]) != 2:
        return {}
    luts = lut_sites(modules[PE])
    share, side = share_for(len(pes) * luts / _LUTS_A_TILE), math.isqrt(len(pes))
    return {(x, y): (spread(COLUMNS, share, x, side), spread(ROWS, share, y, side)) for x, y in pes}


def _anchor_pe(module: Any, tile: Tile) -> None:
    """Pin the write address of the register file.

    That keeps the PEs in order, though the rest of a PE may lie many tiles from its pins. No logic
    lies before or behind this address, so its long wires do not limit the clock.
    """
    files = (part for part in module["cells"].values() if part["type"] == "TRELLIS_DPR16X4")
    address = {bit for part in files for bit in part["connections"]["WAD"]}
    names = [name for name, ports in flip_flops_of(module).items() if ports["Q"][0] in address]
    pin_flip_flops(module, names, tile)


def _pin_flow(sequencer: Any, taken: set[Tile]) -> None:
    """With no block RAM to hold it, the PEs would push the choice of the next address to an edge.

    A flip-flop must share its slice with the LUT before it. Each pair gets a tile of its own.
    """
    nets = sequencer["netnames"]
    held = {bit for name in _FLOW_REGISTERS if name in nets for bit in nets[name]["bits"]}
    parts = sequencer["cells"].items()
    luts = {part["connections"]["Z"][0]: name for name, part in parts if part["type"] == "LUT4"}
    flip_flops = flip_flops_of(sequencer)
    sources = [ports["DI"][0] for ports in flip_flops.values()]
    pairs = [
        (luts[source], name)
        for (name, ports), source in zip(flip_flops.items(), sources, strict=True)
        if ports["Q"][0] in held and source in luts and sources.count(source) == 1
    ]
    free = [tile for tile in product(COLUMNS, ROWS) if tile not in taken]
    free.sort(key=lambda tile: math.dist(tile, (_ROM_COLUMN, BETWEEN_ROMS)))
    for (lut, flip_flop), tile in zip(pairs, free, strict=False):
        pin(sequencer, lut, (*tile, "SLICED.K0"))
        pin(sequencer, flip_flop, (*tile, "SLICED.FF0"))


def pin_sequencer(modules: dict[str, Any]) -> list[Site]:
    """Its block RAMs, whose sites are given, and the registers by which the core's ends reach it.

    The flow's RAMs get the nearest sites, as their words decide their next address.
    """
    for module in modules.values():
        nets = (net for name, net in module["netnames"].items() if name.endswith(_SENT))
        sent = {bit for net in nets for bit in net["bits"]}
        names = [name for name, ports in flip_flops_of(module).items() if ports["Q"][0] in sent]
        for name, part in zip(names, SLICES, strict=False):
            pin(module, name, (_ROM_COLUMN, BETWEEN_ROMS, f"SLICE{part}.FF1"))  # PEs take FF0

    sequencer = modules[SEQUENCER]
    sites = sorted(ram_sites(_ROM_ROWS), key=lambda at: abs(at[0] - _ROM_COLUMN))
    rams = sorted(block_rams(sequencer), key=lambda name: not name.startswith("flow"))
    for ram, site in zip(rams, sites, strict=False):
        pin(sequencer, ram, site)
    return sites[: len(rams)]
