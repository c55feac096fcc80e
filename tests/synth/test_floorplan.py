import json
import re
from itertools import pairwise

from meshforest import StreamConfig
from meshforest.synth.area import synthesised
from meshforest.synth.route import prepare_netlist


def test_each_cell_is_pinned_in_a_tile_of_its_own_beside_the_next():
    cells = 12
    with synthesised(StreamConfig(vertices=cells), "ecp5") as folder:
        prepare_netlist(folder / "netlist.json")
        modules = json.loads((folder / "netlist.json").read_text())["modules"]
    kinds = {n: cell["type"] for module in modules.values() for n, cell in module["cells"].items()}
    tiles = []
    for vertex in range(cells):
        parts = modules[kinds[f"cell_{vertex}"]]["cells"].values()
        places = {part["attributes"]["BEL"] for part in parts if "BEL" in part["attributes"]}
        (tile,) = {tuple(map(int, re.match(r"X(\d+)/Y(\d+)/", at).groups())) for at in places}
        assert len(places) == 4 and tile[1] % 12 != 10  # such rows hold no logic
        tiles.append(tile)
    assert len(set(tiles)) == cells
    assert max(abs(x - u) + abs(y - v) for (x, y), (u, v) in pairwise(tiles)) <= 8
