"""The exported mesh, as Yosys reads it back."""

import json
import re

from meshforest.hdl.verilog.export import to_verilog
from meshforest.synth.yosys import run_yosys


def mesh_netlist(program, folder):
    (folder / "core.v").write_text(to_verilog(program))
    run_yosys(["read_verilog core.v", "proc", "opt_clean", "write_json core.json"], folder)
    return json.loads((folder / "core.json").read_text())["modules"]["meshforest_mesh"]


def place_of(name):
    return tuple(int(number) for number in re.findall(r"\d+", name))


def driver_of_each_net(module):
    """The name of a cell, or of one of the module's inputs."""
    cells = module["cells"].items()
    driver = {bit: name for name, cell in cells for _, bit in _nets(cell, "output")}
    for name, port in module["ports"].items():
        if port["direction"] == "input":
            driver |= dict.fromkeys(port["bits"], name)
    return driver


def drivers_of(module):
    """For each cell, pairs of an input port and what drives some bit of it."""
    driver = driver_of_each_net(module)
    return {
        name: {(port, driver.get(bit, "constant")) for port, bit in _nets(cell, "input")}
        for name, cell in module["cells"].items()
    }


def _nets(cell, direction):
    ports = (port for port, way in cell["port_directions"].items() if way == direction)
    return [(port, bit) for port in ports for bit in cell["connections"][port]]
