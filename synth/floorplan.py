"""A floorplan for the stream core on an ECP5-85F.

Left alone, nextpnr tangles a long row of cells, and tears some of them across the chip. So a few
flip-flops of each cell are pinned along a snake, and the placer gathers the rest around them.
"""

import json
import math
from pathlib import Path
from typing import Any

_CELL = "meshforest_cell"
_COLUMNS = range(2, 125)
_ROWS = [row for row in range(2, 94) if row % 12 != 10]  # the others hold block RAMs or multipliers
_FLIP_FLOPS_A_TILE = 4.5  # of 8, which leaves room to route
_SLICES = "ABCD"


def pin_cells(netlist: Path) -> None:
    """Give each stream cell in Yosys's JSON a module of its own, with its place in it."""
    design = json.loads(netlist.read_text())
    modules = design["modules"]
    if _CELL not in modules:
        return
    instances = {
        int(name.removeprefix("cell_")): instance
        for module in modules.values()
        for name, instance in module["cells"].items()
        if instance["type"] == _CELL
    }
    cell, anchors = modules[_CELL], _anchors(modules[_CELL])
    tiles = round(len(_flip_flops(cell)) / _FLIP_FLOPS_A_TILE)
    for vertex, (column, row) in enumerate(_snake(len(instances), tiles)):
        pinned = {
            name: cell["cells"][name] | {"attributes": {"BEL": f"X{column}/Y{row}/SLICE{part}.FF0"}}
            for name, part in zip(anchors, _SLICES, strict=False)
        }
        instances[vertex]["type"] = f"{_CELL}_{vertex}"
        modules[f"{_CELL}_{vertex}"] = cell | {"cells": cell["cells"] | pinned}
    netlist.write_text(json.dumps(design))


def _flip_flops(cell: Any) -> dict[str, Any]:
    return {n: part["connections"] for n, part in cell["cells"].items() if "_FF" in part["type"]}


def _anchors(cell: Any) -> list[str]:
    """Flip-flops that follow another directly, so that no LUT is tied to their place."""
    flip_flops = _flip_flops(cell)
    outputs = {ports["Q"][0] for ports in flip_flops.values()}
    free = [name for name, ports in flip_flops.items() if ports["DI"][0] in outputs]
    return free[:: -(-len(free) // len(_SLICES))]


def _snake(cells: int, tiles_a_cell: int) -> list[tuple[int, int]]:
    """A column and a row for each cell, to and fro through a block in the middle of the chip."""
    share = min(1, math.sqrt(cells * tiles_a_cell / (len(_COLUMNS) * len(_ROWS))))
    across = math.ceil(math.sqrt(cells * len(_COLUMNS) / len(_ROWS)))
    down = math.ceil(cells / across)

    def spread(places: Any, index: int, count: int) -> int:
        return places[int(len(places) * (0.5 + share * ((index + 0.5) / count - 0.5)))]

    turns = (divmod(place, across) for place in range(cells))
    return [
        (spread(_COLUMNS, across - 1 - x if y % 2 else x, across), spread(_ROWS, y, down))
        for y, x in turns
    ]
