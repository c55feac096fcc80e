"""The chip's tiles, and pinning the parts of Yosys's JSON to them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

COLUMNS = range(2, 125)
ROWS = [row for row in range(2, 94) if row % 12 != 10]  # the others hold block RAMs or multipliers
SLICES = "ABCD"
RAM_COLUMNS = [
    (first + 2 * place, f"EBR{place}")
    for first in (*range(4, 59, 9), *range(69, 115, 9))
    for place in range(4)
]
# Of distributed RAM's six, four hold the bits, and two drive the write port.
LUT_SITES = {"LUT4": 1, "CCU2C": 2, "TRELLIS_DPR16X4": 6}

Tile = tuple[int, int]  # a column and a row
Site = tuple[int, int, str]  # a column, a row and a name
Number = tuple[int, ...]  # of a PE or a cell, as in its name


def instances_of(modules: dict[str, Any], kind: str) -> dict[Number, Any]:
    return {
        tuple(map(int, name.split("_")[1:])): instance
        for module in modules.values()
        for name, instance in module["cells"].items()
        if instance["type"] == kind
    }


def own_module(modules: dict[str, Any], instance: Any, number: Number) -> Any:
    """A place belongs to a module, so an instance that is to be pinned needs its own."""
    shared = modules[instance["type"]]
    instance["type"] = name = "_".join([instance["type"], *map(str, number)])
    modules[name] = shared | {"cells": dict(shared["cells"])}
    return modules[name]


def share_for(tiles: float) -> float:
    """Of the chip's width and height, for a block of so many tiles."""
    return min(1, math.sqrt(tiles / (len(COLUMNS) * len(ROWS))))


def spread(places: Sequence[int], share: float, index: int, count: int) -> int:
    """One of `count` places that lie evenly in the middle share of all."""
    return places[int(len(places) * (0.5 + share * ((index + 0.5) / count - 0.5)))]


def ram_sites(rows: Iterable[int]) -> list[Site]:
    return [(x, y, name) for y in rows for x, name in RAM_COLUMNS]


def pin_flip_flops(module: Any, names: Iterable[str], tile: Tile) -> None:
    """One to each slice of the tile. Any further ones stay free."""
    for name, part in zip(names, SLICES, strict=False):
        pin(module, name, (*tile, f"SLICE{part}.FF0"))


def pin(module: Any, name: str, site: Site) -> None:
    x, y, part = site
    module["cells"][name] = module["cells"][name] | {"attributes": {"BEL": f"X{x}/Y{y}/{part}"}}


def flip_flops_of(module: Any) -> dict[str, Any]:
    return {n: part["connections"] for n, part in module["cells"].items() if "_FF" in part["type"]}


def lut_sites(module: Any) -> int:
    return sum(LUT_SITES.get(part["type"], 0) for part in module["cells"].values())


def block_rams(module: Any) -> list[str]:
    return [name for name, part in module["cells"].items() if part["type"] == "DP16KD"]
