"""A floorplan for either core on an ECP5-85F.

Left alone, nextpnr tangles a long row of cells, and tears some of them across the chip. So a few
flip-flops of each cell and bank are pinned along a snake, with each bank's block RAMs beside them,
and the placer gathers the rest around those. A mesh's PEs are pinned in the same way, as a grid,
and the block RAMs of its sequencer close together.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .targets import TARGETS

_PE, _SEQUENCER = "meshforest_pe", "meshforest_sequencer"
_CELL, _BANK = "meshforest_cell", "meshforest_bank_"
_COLUMNS = range(2, 125)
_ROWS = [row for row in range(2, 94) if row % 12 != 10]  # the others hold block RAMs or multipliers
_FLIP_FLOPS_A_TILE = 4.5  # of 8, which leaves room to route
_LUTS_A_TILE = 5.5  # also of 8
_SLICES = "ABCD"
_ROM_COLUMN = 48  # clear of the gap in the middle of each row of block RAM
_RAM_COLUMNS = [
    (first + 2 * place, f"EBR{place}")
    for first in (*range(4, 59, 9), *range(69, 115, 9))
    for place in range(4)
]

Tile = tuple[int, int]  # a column and a row
Number = tuple[int, ...]  # of a PE or a cell, as in its name


class _Lane(NamedTuple):
    """A band across the chip, around rows of block RAM."""

    rows: list[int]
    ram_rows: tuple[int, ...]


# The largest banks come first, and take the lane in which two rows of block RAM lie close.
_LANES = [
    _Lane([row for row in _ROWS if row in span], ram_rows)
    for span, ram_rows in ((range(59, 94), (70, 82)), (range(35, 58), (46,)), (range(34), (22,)))
]


class _Slab(NamedTuple):
    """What lies across a lane at one point of the snake: a bank, or a column of cells."""

    tiles: float
    rams: int = 0


def pin_parts(modules: dict[str, Any]) -> None:
    """Give each PE, cell and bank in Yosys's JSON its place."""
    for kind, plan, anchor in ((_PE, _grid, _anchor_pe), (_CELL, _row, _anchor)):
        instances = {
            tuple(map(int, name.split("_")[1:])): instance
            for module in modules.values()
            for name, instance in module["cells"].items()
            if instance["type"] == kind
        }
        # A place belongs to a module, so each instance gets its own.
        for number, tile in plan(modules, list(instances)).items() if instances else ():
            instances[number]["type"] = name = "_".join([kind, *map(str, number)])
            modules[name] = modules[kind] | {"cells": dict(modules[kind]["cells"])}
            anchor(modules[name], tile)
    parts = (part["type"] for module in modules.values() for part in module["cells"].values())
    if Counter(parts)[_SEQUENCER] == 1:
        _pin_roms(modules[_SEQUENCER])


def placer_for(modules: dict[str, Any]) -> str:
    """The default, `heap`, packs a mesh into one block, and pushes the sequencer off its ROM."""
    return "static" if _PE in modules else "heap"


def _grid(modules: dict[str, Any], pes: list[Number]) -> dict[Number, Tile]:
    """In the middle of the chip. A mesh of more dimensions is left to the placer."""
    if len(pes[0]) != 2:
        return {}
    kinds = Counter(part["type"] for part in modules[_PE]["cells"].values())
    luts = sum(count * TARGETS["ecp5"].cells.get(kind, (0,))[0] for kind, count in kinds.items())
    share, side = _share(len(pes) * luts / _LUTS_A_TILE), math.isqrt(len(pes))
    return {
        (x, y): (_spread(_COLUMNS, share, x, side), _spread(_ROWS, share, y, side)) for x, y in pes
    }


def _row(modules: dict[str, Any], cells: list[Number]) -> dict[Number, Tile]:
    count = sum(bool(re.fullmatch(rf"{_BANK}\d+", name)) for name in modules)
    banks = [modules[f"{_BANK}{number}"] for number in range(count)]
    intake = [module for name, module in modules.items() if ".dispatcher" in name]
    tiles = round(_tiles(modules[_CELL]))
    places = _pin_banks(banks, intake, len(cells), tiles) if banks else _snake(len(cells), tiles)
    return {(vertex,): place for vertex, place in enumerate(places)}


def _pin_banks(
    banks: Sequence[Any], intake: Sequence[Any], cells: int, tiles_a_cell: int
) -> list[Tile]:
    """Lay the banks along the lanes, and the wired cells behind them; gives the cells' places."""
    stack = max(1, round(len(_LANES[-1].rows) / math.sqrt(tiles_a_cell)))
    stacks = math.ceil(cells / stack)
    ends = [_Slab(_tiles(banks[0]))]  # room for the logic at either end of the row
    slabs = [*ends, *(_Slab(_tiles(bank), len(_rams(bank))) for bank in banks)]
    slabs += [*[_Slab(stack * tiles_a_cell)] * stacks, *ends]
    squeeze = 1.0
    while len(places := list(_along_lanes(slabs, squeeze))) < len(slabs):
        squeeze *= 0.98

    lane, column = places[0]
    for module, row in zip(intake, lane.rows[len(lane.rows) // 2 :: 5], strict=False):
        _anchor(module, (column, row))  # or the pins, wherever they fall, would pull it apart

    free = {(x, y, name) for lane in _LANES for y in lane.ram_rows for x, name in _RAM_COLUMNS}
    for bank, (lane, column) in zip(banks, places[1:], strict=False):
        row = sum(lane.ram_rows) // len(lane.ram_rows)
        _anchor(bank, (column, row if row in _ROWS else row + 1))
        for ram in _rams(bank):
            x, y, name = site = min(
                free, key=lambda at: (abs(at[0] - column) + abs(at[1] - row), at)
            )
            free.remove(site)
            _pin(bank, ram, f"X{x}/Y{y}/{name}")

    downstream = []
    for number, (lane, column) in enumerate(places[1 + len(banks) : -1]):
        rows = [lane.rows[int((place + 0.5) / stack * len(lane.rows))] for place in range(stack)]
        downstream += [(column, row) for row in (rows if number % 2 else reversed(rows))]
    return downstream[:cells][::-1]


def _along_lanes(slabs: Sequence[_Slab], squeeze: float) -> Iterator[tuple[_Lane, int]]:
    """The lane and the middle column of each slab, for as long as the chip has room."""
    number, used = 0, 0.0
    for slab in slabs:
        while True:
            if number == len(_LANES):
                return
            lane = _LANES[number]
            for_rams = slab.rams / len(lane.ram_rows) * len(_COLUMNS) / len(_RAM_COLUMNS)
            width = squeeze * max(slab.tiles / len(lane.rows), for_rams)
            if used + width <= len(_COLUMNS):
                break
            number, used = number + 1, 0.0
        middle, used = int(used + width / 2), used + width
        yield lane, _COLUMNS[-1 - middle if number % 2 else middle]


def _snake(cells: int, tiles_a_cell: int) -> list[Tile]:
    """A column and a row for each cell, to and fro through a block in the middle of the chip."""
    share = _share(cells * tiles_a_cell)
    across = math.ceil(math.sqrt(cells * len(_COLUMNS) / len(_ROWS)))
    down = math.ceil(cells / across)

    turns = (divmod(place, across) for place in range(cells))
    return [
        (
            _spread(_COLUMNS, share, across - 1 - x if y % 2 else x, across),
            _spread(_ROWS, share, y, down),
        )
        for y, x in turns
    ]


def _share(tiles: float) -> float:
    """Of the chip's width and height, for a block of so many tiles."""
    return min(1, math.sqrt(tiles / (len(_COLUMNS) * len(_ROWS))))


def _spread(places: Sequence[int], share: float, index: int, count: int) -> int:
    """One of `count` places that lie evenly in the middle share of all."""
    return places[int(len(places) * (0.5 + share * ((index + 0.5) / count - 0.5)))]


def _anchor(module: Any, tile: Tile) -> None:
    """Pin flip-flops that follow another, or else a port, so that no LUT is tied to their place."""
    flip_flops = _flip_flops(module)
    outputs = {ports["Q"][0] for ports in flip_flops.values()}
    inputs = {b for p in module["ports"].values() if p["direction"] == "input" for b in p["bits"]}
    # The flip-flops of a tile share one reset.
    plain = {name: ports["DI"][0] for name, ports in flip_flops.items() if ports["LSR"] == ["0"]}
    free = [name for name, source in plain.items() if source in outputs]
    free = free or [name for name, source in plain.items() if source in inputs]
    for name, part in zip(free[:: -(-len(free) // len(_SLICES))], _SLICES, strict=False):
        _pin(module, name, f"X{tile[0]}/Y{tile[1]}/SLICE{part}.FF0")


def _anchor_pe(module: Any, tile: Tile) -> None:
    """Pin the write address of the register file.

    That is enough to keep the PEs in order, but they may all drift from their pins by many tiles.
    No logic lies before or behind those flip-flops, so they have the time for that.
    """
    files = (part for part in module["cells"].values() if part["type"] == "TRELLIS_DPR16X4")
    address = {bit for part in files for bit in part["connections"]["WAD"]}
    names = [name for name, ports in _flip_flops(module).items() if ports["Q"][0] in address]
    for name, part in zip(names, _SLICES, strict=False):
        _pin(module, name, f"X{tile[0]}/Y{tile[1]}/SLICE{part}.FF0")


def _pin_roms(sequencer: Any) -> None:
    """Where two rows of block RAM lie close. The flow's comes first, since it feeds itself."""
    lane = _LANES[0]
    sites = [(x, y, name) for y in lane.ram_rows for x, name in _RAM_COLUMNS]
    sites.sort(key=lambda at: abs(at[0] - _ROM_COLUMN))
    rams = sorted(_rams(sequencer), key=lambda name: not name.startswith("flow"))
    for ram, (x, y, name) in zip(rams, sites, strict=False):
        _pin(sequencer, ram, f"X{x}/Y{y}/{name}")


def _pin(module: Any, name: str, site: str) -> None:
    module["cells"][name] = module["cells"][name] | {"attributes": {"BEL": site}}


def _tiles(module: Any) -> float:
    return len(_flip_flops(module)) / _FLIP_FLOPS_A_TILE


def _flip_flops(module: Any) -> dict[str, Any]:
    return {n: part["connections"] for n, part in module["cells"].items() if "_FF" in part["type"]}


def _rams(module: Any) -> list[str]:
    return [name for name, part in module["cells"].items() if part["type"] == "DP16KD"]
