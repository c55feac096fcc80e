"""A folded mesh's floorplan: its physical PEs as a grid, each near a block RAM of its own."""

from itertools import combinations
from typing import Any

from .chip import (
    COLUMNS,
    ROWS,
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
from .grid import BETWEEN_ROMS, PE, pin_sequencer

_LUTS_A_TILE = 4.5  # of 8, which leaves room for the sequencer and the faces
_RAM_ROWS = (22, 46, 70, 82)


def is_folded(modules: dict[str, Any]) -> bool:
    return PE in modules and bool(block_rams(modules[PE]))


def pin_folded_mesh(modules: dict[str, Any]) -> None:
    pes = instances_of(modules, PE)
    tiles = _grid(list(pes), lut_sites(modules[PE]))
    taken = pin_sequencer(modules)
    free = [site for site in ram_sites(_RAM_ROWS) if site not in taken]
    rams = {(number, ram): tiles[number] for number in pes for ram in block_rams(modules[PE])}
    sites = dict(zip(rams, _nearest(list(rams.values()), free), strict=True))
    for number, tile in tiles.items():
        module = own_module(modules, pes[number], number)
        _anchor_pe(module, tile)
        for ram in block_rams(module):
            pin(module, ram, sites[number, ram])


def _grid(pes: list[Number], luts: int) -> dict[Number, Tile]:
    """The mesh's rows run down the chip, since it has at least as many of them as of columns."""
    columns, rows = (1 + max(along) for along in zip(*pes, strict=True))
    share = share_for(len(pes) * luts / _LUTS_A_TILE)
    height = round(share * len(ROWS))
    top = min(len(ROWS) - height, max(0, ROWS.index(BETWEEN_ROMS) - height // 2))
    band = ROWS[top : top + height]
    return {(x, y): (spread(COLUMNS, share, y, rows), spread(band, 1, x, columns)) for x, y in pes}


def _nearest(tiles: list[Tile], sites: list[Site]) -> list[Site]:
    """A site for each tile. They trade for as long as that shortens the longer wires."""

    def cost(place: int, site: Site) -> int:
        if place >= len(tiles):
            return 0
        x, y = tiles[place]
        return (abs(x - site[0]) + abs(y - site[1])) ** 3

    sites, has_traded = list(sites), True
    while has_traded:
        has_traded = False
        for a, b in combinations(range(len(sites)), 2):
            if cost(a, sites[b]) + cost(b, sites[a]) < cost(a, sites[a]) + cost(b, sites[b]):
                sites[a], sites[b], has_traded = sites[b], sites[a], True
    return sites[: len(tiles)]


def _anchor_pe(module: Any, tile: Tile) -> None:
    """Pin the slot's number on its way through the stages, where no logic lies before it."""
    slot = module["netnames"]["slot3"]["bits"]
    names = [name for name, ports in flip_flops_of(module).items() if ports["Q"][0] in slot]
    pin_flip_flops(module, names, tile)
