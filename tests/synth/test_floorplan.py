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


def test_each_bank_has_its_block_rams_beside_it_and_lies_near_the_next():
    with synthesised(StreamConfig(vertices=2048, banks=3), "ecp5") as folder:
        prepare_netlist(folder / "netlist.json")
        modules = json.loads((folder / "netlist.json").read_text())["modules"]
    places = {
        name: [
            part["attributes"]["BEL"]
            for part in module["cells"].values()
            if "BEL" in part["attributes"]
        ]
        for name, module in modules.items()
    }
    everywhere = [at for pinned in places.values() for at in pinned]
    assert len(everywhere) == len(set(everywhere))
    rams = [
        part for part in modules["meshforest_bank_0"]["cells"].values() if part["type"] == "DP16KD"
    ]
    assert {
        (ram["parameters"]["REGMODE_B"], "EBR" in ram["attributes"]["BEL"]) for ram in rams
    } == {("OUTREG", True)}
    row = [*(f"meshforest_bank_{n}" for n in range(3)), "meshforest_cell_7"]
    columns = [[int(at[1 : at.index("/")]) for at in places[name]] for name in row]
    assert max(max(one + other) - min(one + other) for one, other in pairwise(columns)) <= 16
