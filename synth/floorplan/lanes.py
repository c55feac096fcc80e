"""A banked core's floorplan: its banks along lanes, each beside its block RAMs."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from .chip import COLUMNS, RAM_COLUMNS, ROWS, Tile, block_rams, pin, ram_sites, spread
from .snake import anchor, pin_cells, there_and_back, tiles_of

_BANK, _INTAKE = "meshforest_bank_", (".dispatcher", ".feeder")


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


def banks_of(modules: dict[str, Any]) -> list[Any]:
    count = sum(bool(re.fullmatch(rf"{_BANK}\d+", name)) for name in modules)
    return [modules[f"{_BANK}{number}"] for number in range(count)]


def pin_banked_core(modules: dict[str, Any]) -> None:
    intake = [module for name, module in modules.items() if name.endswith(_INTAKE)]
    pin_cells(modules, partial(_pin_banks, banks_of(modules), intake))


def _pin_banks(
    banks: Sequence[Any], intake: Sequence[Any], cells: int, tiles_a_cell: int
) -> list[Tile]:
    """Lay the banks along the lanes, and the wired cells behind them; gives the cells' places."""
    stack = 2 * max(1, round(len(_LANES[-1].rows) / math.sqrt(tiles_a_cell) / 2))
    stacks = math.ceil(cells / stack)
    ends = [_Slab(tiles_of(banks[0]))]  # room for the logic at either end of the row
    slabs = [*ends, *(_Slab(tiles_of(bank), len(block_rams(bank))) for bank in banks)]
    slabs += [*ends, *[_Slab(stack * tiles_a_cell)] * stacks]
    squeeze = 1.0
    while len(places := list(_along_lanes(slabs, squeeze))) < len(slabs):
        squeeze *= 0.98

    lane, column = places[0]
    for module, row in zip(intake, lane.rows[len(lane.rows) // 2 :: 5], strict=False):
        anchor(module, (column, row))  # or the pins, wherever they fall, would pull it apart

    free = {site for lane in _LANES for site in ram_sites(lane.ram_rows)}
    for bank, (lane, column) in zip(banks, places[1:], strict=False):
        row = sum(lane.ram_rows) // len(lane.ram_rows)
        anchor(bank, (column, row if row in ROWS else row + 1))
        for ram in block_rams(bank):
            site = min(free, key=lambda at: (abs(at[0] - column) + abs(at[1] - row), at))
            free.remove(site)
            pin(bank, ram, site)

    lines = [
        [(column, spread(lane.rows, 1, place, stack)) for place in reversed(range(stack))]
        for lane, column in places[-stacks:]
    ]
    return there_and_back(lines)[:cells][::-1]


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
