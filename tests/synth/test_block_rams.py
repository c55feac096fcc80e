"""The netlist that goes to the router: with its block RAMs' registers in use, it still answers."""

import json
import random
import re

import pytest
from amaranth import Module, Signal
from amaranth.back import rtlil

from meshforest import Config, StreamConfig, forest_program
from meshforest.hdl.delays import registered
from meshforest.hdl.mesh.rom import read_rom
from meshforest.synth.area import synthesised
from meshforest.synth.floorplan.block_rams import use_output_registers
from meshforest.synth.floorplan.chip import block_rams
from meshforest.synth.targets import ecp5_flow
from meshforest.synth.yosys import run_yosys
from support.tools import ROOT, needs_icarus, with_ecp5_models


def as_model(ram):
    """The same instance on our model, whose ports are buses."""
    ports = ram["connections"]
    sizes = {"AD": 14, "DI": 18, "DO": 18}
    buses = {
        f"{bus}{side}": [ports.get(f"{bus}{side}{n}", ["0"])[0] for n in range(size)]
        for bus, size in sizes.items()
        for side in "AB"
    }
    single = {name: ports[name] for name in ("CLKA", "CEA", "WEA", "OCEA", "CLKB", "CEB", "OCEB")}
    settings = {
        name: value for name, value in ram["parameters"].items() if re.match("DATA_|REGM", name)
    }
    return {"type": "block_ram", "parameters": settings, "connections": buses | single}


def as_rom_model(ram):
    """A word of 36 bits is read on port B, and leaves through both. Others use port A alone."""
    ports, settings = ram["connections"], ram["parameters"]
    width = int(settings["DATA_WIDTH_A"], 2)
    side = "B" if width == 36 else "A"
    # Each 20 bits hold two bytes of 9. Words below 9 bits leave out the ninth of each.
    rows = "".join(settings[f"INITVAL_{row:02X}"][::-1] for row in range(64))
    starts = (at + half for at in range(0, len(rows), 20) for half in (0, 9))
    contents = "".join(rows[at : at + (9 if width >= 9 else 8)] for at in starts)
    low = {36: 5, 18: 4, 9: 3}.get(width, width // 2)
    parameters = {"WIDTH": width, "LOW": low, "REGMODE": settings[f"REGMODE_{side}"]}
    wires = {name: ports[name + side] for name in ("CLK", "CE", "OCE")}
    wires["AD"] = [ports[f"AD{side}{n}"][0] for n in range(14)]
    wires["DO"] = [ports[f"DO{half}{n}"][0] for half in "AB" for n in range(18)]
    parameters["CONTENTS"] = contents[::-1]
    return {"type": "block_rom", "parameters": parameters, "connections": wires}


def rewritten(design, module, model):
    """What `run_cocotb` calls to put the ECP5's netlist in place of the Verilog."""

    def prepare(source):
        with synthesised(design, "ecp5") as folder:
            netlist = json.loads((folder / "netlist.json").read_text())
        part = netlist["modules"][module]
        rams = {name: cell for name, cell in part["cells"].items() if cell["type"] == "DP16KD"}
        assert use_output_registers(part) == len(rams) > 0
        part["cells"] |= {name: model(ram) for name, ram in rams.items()}
        source.with_name("netlist.json").write_text(json.dumps(netlist))
        run_yosys(["read_json netlist.json", f"write_verilog -noattr {source.name}"], source.parent)
        return with_ecp5_models([source, ROOT / "tests/support/dp16kd.v"], source.parent)

    return prepare


@needs_icarus
@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "side"), [("pipeline", 4), ("stout", 2)])
def test_the_rewritten_netlist_of_a_mesh_answers(run_cocotb, algorithm, side):
    program = forest_program(Config(side=side), algorithm)
    benches = "support.axis_benches", "one_graph", json.dumps([algorithm, {"side": side}])
    prepare = rewritten(program, "meshforest_sequencer", as_rom_model)
    assert run_cocotb("icarus", program, *benches, prepare) == (1, 0)


@needs_icarus
@pytest.mark.slow
@pytest.mark.parametrize("vertices", [256, 1024])
def test_the_rewritten_netlist_answers(run_cocotb, vertices):
    sizes = {"vertices": vertices, "banks": 1}
    design = StreamConfig(**sizes)
    prepare = rewritten(design, "meshforest_bank_0", as_model)
    benches = "support.stream_benches", "hubs", json.dumps(sizes)
    assert run_cocotb("icarus", design, *benches, prepare) == (1, 0)


@pytest.mark.slow
@pytest.mark.parametrize(("words", "bits"), [(1500, 37), (3000, 45), (5000, 27), (9000, 11)])
def test_every_block_of_a_rom_can_take_its_register(words, bits, tmp_path):
    rng, m, address = random.Random(words), Module(), Signal(range(words))
    contents = [rng.getrandbits(bits) & ~0b10100 for _ in range(words)]
    word = registered(m, "word", read_rom(m, "any", address, contents, bits, {}))
    (tmp_path / "rom.il").write_text(rtlil.convert(m, name="rom", ports=[address, word]))
    run_yosys(["read_rtlil rom.il", *ecp5_flow("rom"), "write_json rom.json"], tmp_path)
    rom = json.loads((tmp_path / "rom.json").read_text())["modules"]["rom"]
    assert len(block_rams(rom)) == use_output_registers(rom) > 0


def test_a_register_with_an_enable_stays_where_it_is():
    def module(enable):
        modes = {"CEMUX": enable, "CLKMUX": "CLK", "REGSET": "RESET"}
        ram = {"type": "DP16KD", "parameters": {}, "connections": {"CLKB": [1], "DOB0": [2]}}
        wires = {"CLK": [1], "DI": [2], "LSR": ["0"], "Q": [3]}
        register = {"type": "TRELLIS_FF", "parameters": modes, "connections": wires}
        ways = {"port_directions": {"CLKB": "input", "DOB0": "output", "DI": "input"}}
        return {"ports": {}, "cells": {"ram": ram | ways, "register": register | ways}}

    plain, enabled = module("1 "), module("CE")
    assert (use_output_registers(plain), use_output_registers(enabled)) == (1, 0)
    assert (list(plain["cells"]), enabled) == (["ram"], module("CE"))
    assert plain["cells"]["ram"]["connections"]["DOB0"] == [3]
