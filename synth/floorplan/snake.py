"""A wired core's floorplan: its cells along a snake."""

import math
from collections.abc import Callable
from typing import Any

from .chip import (
    COLUMNS,
    ROWS,
    SLICES,
    Tile,
    flip_flops_of,
    instances_of,
    own_module,
    pin_flip_flops,
    share_for,
    spread,
)

_CELL = "meshforest_cell"
_FLIP_FLOPS_A_TILE = 4.5  # of 8, which leaves room to route


def pin_wired_core(modules: dict[str, Any]) -> None:
    pin_cells(modules, _snake)


def pin_cells(modules: dict[str, Any], lay_out: Callable[[int, int], list[Tile]]) -> None:
    """`lay_out` takes the number of cells and the tiles that one fills, and gives their places."""
    cells = instances_of(modules, _CELL)
    for vertex, tile in enumerate(lay_out(len(cells), round(tiles_of(modules[_CELL])))):
        anchor(own_module(modules, cells[vertex,], (vertex,)), tile)


def _snake(cells: int, tiles_a_cell: int) -> list[Tile]:
    """A column and a row for each cell, in a block in the middle of the chip."""
    share = share_for(cells * tiles_a_cell)
    across = 2 * round(math.sqrt(cells * len(COLUMNS) / len(ROWS)) / 2)
    down = math.ceil(cells / across)
    columns = [spread(COLUMNS, share, x, across) for x in range(across)]
    lines = [[(column, spread(ROWS, share, y, down)) for column in columns] for y in range(down)]
    return there_and_back(lines)[:cells]


def there_and_back(lines: list[list[Tile]]) -> list[Tile]:
    """To and fro through the first half of each line, and then back through the second halves.

    The core's two streams then lie close together. One reset has to reach both in one cycle.
    """
    there, back = [], []
    for turn, line in enumerate(reversed(lines)):
        way, half = -1 if turn % 2 else 1, len(line) // 2
        there = line[:half][::way] + there
        back += line[half:][::way]
    return there + back


def anchor(module: Any, tile: Tile) -> None:
    """Pin flip-flops that follow another, or else a port, so that no LUT is tied to their place."""
    flip_flops = flip_flops_of(module)
    outputs = {ports["Q"][0] for ports in flip_flops.values()}
    inputs = {b for p in module["ports"].values() if p["direction"] == "input" for b in p["bits"]}
    # The flip-flops of a tile share one reset.
    plain = {name: ports["DI"][0] for name, ports in flip_flops.items() if ports["LSR"] == ["0"]}
    free = [name for name, source in plain.items() if source in outputs]
    free = free or [name for name, source in plain.items() if source in inputs]
    pin_flip_flops(module, free[:: -(-len(free) // len(SLICES))], tile)


def tiles_of(module: Any) -> float:
    return len(flip_flops_of(module)) / _FLIP_FLOPS_A_TILE
