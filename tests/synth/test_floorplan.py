import json
import re
from itertools import pairwise

import pytest

from meshforest import Config, StreamConfig, forest_program
from meshforest.synth.area import synthesised
from meshforest.synth.floorplan import prepare_netlist


def test_each_cell_is_pinned_in_a_tile_of_its_own_beside_the_next_and_the_two_ends_meet():
    cells = 16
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
    assert max(abs(x - u) + abs(y - v) for (x, y), (u, v) in pairwise([*tiles, tiles[0]])) <= 8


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


def test_a_mesh_is_pinned_as_a_grid_and_its_ports_get_two_registers_each():
    with synthesised(forest_program(Config(side=2), "stout"), "ecp5") as folder:
        assert prepare_netlist(folder / "netlist.json", registers_ports=True) == "--placer static"
        modules = json.loads((folder / "netlist.json").read_text())["modules"]

    def tiles(module, prefix=""):
        parts = (part for name, part in modules[module]["cells"].items() if name.startswith(prefix))
        places = (part["attributes"]["BEL"] for part in parts if "BEL" in part["attributes"])
        return {tuple(map(int, re.match(r"X(\d+)/Y(\d+)/", at).groups())) for at in places}

    (low,), (right,), (above,) = (tiles(f"meshforest_pe_{at}") for at in ("0_0", "1_0", "0_1"))
    assert right[1] == low[1] and 5 <= right[0] - low[0] <= 10
    assert above[0] == low[0] and 5 <= above[1] - low[1] <= 10
    columns = [x for x, _ in tiles("meshforest_sequencer", "flow")]
    assert len(columns) > 2 and max(columns) - min(columns) < 2 * len(columns)

    top = modules["meshforest_core"]
    delays = (cell["connections"] for cell in top["cells"].values() if "_FF" in cell["type"])
    plain = {ports["Q"][0]: ports["DI"][0] for ports in delays if "CE" not in ports}
    (pin,), (inner,) = top["ports"]["m_axis_tvalid"]["bits"], top["ports"]["aresetn"]["bits"]
    assert plain[pin] in plain and inner in [plain.get(source) for source in plain.values()]


@pytest.mark.slow
def test_a_flow_in_logic_is_pinned_in_pairs_of_a_lut_and_its_flip_flop():
    with synthesised(forest_program(Config(side=4)), "ecp5") as folder:
        prepare_netlist(folder / "netlist.json")
        modules = json.loads((folder / "netlist.json").read_text())["modules"]
    parts = modules["meshforest_sequencer"]["cells"].values()
    ports = {part["attributes"].get("BEL", ""): part["connections"] for part in parts}
    luts = [place for place in ports if place.endswith(".K0")]
    assert len(luts) > 20
    assert all(ports[lut]["Z"] == ports[lut.replace(".K0", ".FF0")]["DI"] for lut in luts)


@pytest.mark.slow
@pytest.mark.parametrize(("side", "fold"), [(16, 16), (64, 32)])
def test_each_folded_pe_has_its_block_ram_near_it_and_all_use_their_registers(side, fold):
    with synthesised(forest_program(Config(side=side, fold=fold), "stout"), "ecp5") as folder:
        prepare_netlist(folder / "netlist.json")
        modules = json.loads((folder / "netlist.json").read_text())["modules"]
    rams = {
        name: [part for part in module["cells"].values() if part["type"] == "DP16KD"]
        for name, module in modules.items()
        if re.fullmatch(r"meshforest_(pe_.*|sequencer)", name)
    }
    every = [ram for own in rams.values() for ram in own]
    assert len({ram["attributes"]["BEL"] for ram in every}) == len(every) > side**2 // fold
    assert {ram["parameters"]["REGMODE_A"] for ram in every} == {"OUTREG"}
    for name in rams.keys() - {"meshforest_sequencer"}:
        pinned = (part["attributes"].get("BEL") for part in modules[name]["cells"].values())
        (x, y), (u, v) = {tuple(map(int, re.findall(r"\d+", at)[:2])) for at in pinned if at}
        assert abs(x - u) + abs(y - v) <= 30
