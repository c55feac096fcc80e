"""A stream core's floorplan: cells and banks along a snake, each bank beside its block RAMs."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .chip import (
    COLUMNS,
    RAM_COLUMNS,
    ROWS,
    SLICES,
    Tile,
    block_rams,
    flip_flops_of,
    instances_of,
    own_module,
    pin,
    pin_flip_flops,
    ram_sites,
    share_for,
    spread,
)

_CELL, _BANK = "meshforest_cell", "meshforest_bank_"
_FLIP_FLOPS_A_TILE = 4.5  # of 8, which leaves room to route


class _Lane(NamedTuple):
    """A band across the chip, around rows of block RAM."""

    rows: list[int]
    ram_rows: tuple[int, ...]


# The largest banks come first, and take the lane in which two rows of block RAM lie close.
_LANES = [
    _Lane([row for row in ROWS if row in span], ram_rows)
    for span, ram_rows in ((range(59, 94), (70, 82)), (range(35, 58), (46,)), (range(34), (22,)))
]


class _Slab(NamedTuple):
    """What lies across a lane at one point of the snake: a bank, or a column of cells."""

    tiles: float
    rams: int = 0


def pin_stream_core(modules: dict[str, Any]) -> None:
    cells = instances_of(modules, _CELL)
    count = sum(bool(re.fullmatch(rf"{_BANK}\d+", name)) for name in modules)
    banks = [modules[f"{_BANK}{number}"] for number in range(count)]
    intake = [module for name, module in modules.items() if ".dispatcher" in name]
    tiles = round(_tiles(modules[_CELL]))
    places = _pin_banks(banks, intake, len(cells), tiles) if banks else _snake(len(cells), tiles)
    for vertex, tile in enumerate(places):
        _anchor(own_module(modules, cells[vertex,], (vertex,)), tile)


def _pin_banks(
    banks: Sequence[Any], intake: Sequence[Any], cells: int, tiles_a_cell: int
) -> list[Tile]:
    """Lay the banks along the lanes, and the wired cells behind them; gives the cells' places."""
    stack = max(1, round(len(_LANES[-1].rows) / math.sqrt(tiles_a_cell)))
    stacks = math.ceil(cells / stack)
    ends = [_Slab(_tiles(banks[0]))]  # room for the logic at either end of the row
    slabs = [*ends, *(_Slab(_tiles(bank), len(block_rams(bank))) for bank in banks)]
    slabs += [*[_Slab(stack * tiles_a_cell)] * stacks, *ends]
    squeeze = 1.0
    while len(places := list(_along_lanes(slabs, squeeze))) < len(slabs):
        squeeze *= 0.98

    lane, column = places[0]
    for module, row in zip(intake, lane.rows[len(lane.rows) // 2 :: 5], strict=False):
        _anchor(module, (column, row))  # or the pins, wherever they fall, would pull it apart

    free = {site for lane in _LANES for site in ram_sites(lane.ram_rows)}
    for bank, (lane, column) in zip(banks, places[1:], strict=False):
        row = sum(lane.ram_rows) // len(lane.ram_rows)
        _anchor(bank, (column, row if row in ROWS else row + 1))
        for ram in block_rams(bank):
            site = min(free, key=lambda at: (abs(at[0] - column) + abs(at[1] - row), at))
            free.remove(site)
            pin(bank, ram, site)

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
            for_rams = slab.rams / len(lane.ram_rows) * len(COLUMNS) / len(RAM_COLUMNS)
            width = squeeze * max(slab.tiles / len(lane.rows), for_rams)
            if used + width <= len(COLUMNS):
                break
            number, used = number + 1, 0.0
        middle, used = int(used + width / 2), used + width
        yield lane, COLUMNS[-1 - middle if number % 2 else middle]


def _snake(cells: int, tiles_a_cell: int) -> list[Tile]:
    """A column and a row for each cell, to and fro through a block in the middle of the chip."""
    share = share_for(cells * tiles_a_cell)
    across = math.ceil(math.sqrt(cells * len(COLUMNS) / len(ROWS)))
    down = math.ceil(cells / across)

    turns = (divmod(place, across) for place in range(cells))
    return [
        (
            spread(COLUMNS, share, across - 1 - x if y % 2 else x, across),
            spread(ROWS, share, y, down),
        )
        for y, x in turns
    ]


def _anchor(module: Any, tile: Tile) -> None:
    """Pin flip-flops that follow another, or else a port, so that no LUT is tied to their place."""
    flip_flops = flip_flops_of(module)
    outputs = {ports["Q"][0] for ports in flip_flops.values()}
    inputs = {b for p in module["ports"].values() if p["direction"] == "input" for b in p["bits"]}
    # The flip-flops of a tile share one reset.
    plain = {name: ports["DI"][0] for name, ports in flip_flops.items() if ports["LSR"] == ["0"]}
    free = [name for name, source in plain.items() if source in outputs]
    free = free or [name for name, source in plain.items() if source in inputs]
    pin_flip_flops(module, free[:: -(-len(free) // len(SLICES))], tile)


def _tiles(module: Any) -> float:
    return len(flip_flops_of(module)) / _FLIP_FLOPS_A_TILE
