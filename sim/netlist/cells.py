"""Verilog as Yosys's cells: the PE as single gates, and the rest of the core as words."""

import json
import re
import shutil
from pathlib import Path
from typing import Any, NamedTuple

from ...hdl.errors import SimulationError, ToolError
from ...synth.yosys import READ_VERILOG, run_yosys
from .hollow import CORE, PE

Bit = int | str  # a net's number, or the constant "0", "1" or "x"
_MEMORY_WORD = r" *(\w+)\[(\d+)\] = \d+'h(\w+);\n"


class Cell(NamedTuple):
    kind: str
    parameters: dict[str, str]
    ports: dict[str, list[Bit]]

    def number(self, parameter: str) -> int:
        return int(self.parameters.get(parameter, "0").replace("x", "0"), 2)

    def unsupported(self, what: str = "") -> SimulationError:
        return SimulationError(f"the netlist engine cannot run a cell {self.kind} {what}".strip())


class Netlist(NamedTuple):
    inputs: dict[str, list[Bit]]
    outputs: dict[str, list[Bit]]
    cells: list[Cell]
    initially_set: set[Bit]


def read_netlists(verilog: str, folder: Path) -> tuple[Netlist, Netlist]:
    """The PE's, and the core's."""
    (folder / "core.v").write_text(_with_quick_initial_values(verilog, folder))
    shutil.copy(Path(__file__).with_name("ripple.v"), folder)
    to_gates = "opt -full -nosdff -nodffe"
    script = f"""
        {READ_VERILOG} core.v
        design -save whole
        hierarchy -top {PE}; proc -norom; flatten -noscopeinfo; {to_gates}; memory_collect
        techmap -map ripple.v -map +/techmap.v; {to_gates}
        write_json pe.json
        design -load whole
        setattr -mod -unset keep_hierarchy
        hierarchy -top {CORE}; proc -norom; opt_clean -purge; flatten -noscopeinfo; opt_clean -purge
        opt_merge; opt_dff -nosdff; opt_expr -mux_undef; opt_clean -purge; memory_collect
        write_json core.json
    """
    try:
        run_yosys([script], folder)
    except ToolError as error:
        raise SimulationError(error) from None
    return _load(folder / "pe.json", PE), _load(folder / "core.json", CORE)


def _with_quick_initial_values(verilog: str, folder: Path) -> str:
    """The same Verilog. Yosys reads `initial` in quadratic time, but not attributes or files."""
    verilog = re.sub(r"(?m)^ *reg (.*) = (\d+'h[0-9a-f]+);", r"(* init = \2 *) reg \1;", verilog)

    def to_file(block: re.Match[str]) -> str:
        words = re.findall(_MEMORY_WORD, block[0])
        if any((memory, int(at)) != (words[0][0], n) for n, (memory, at, _) in enumerate(words)):
            return block[0]
        name = f"memory{block.start()}.hex"
        (folder / name).write_text("".join(f"{value}\n" for _, _, value in words))
        return f'initial $readmemh("{name}", {words[0][0]});\n'

    return re.sub(rf"initial begin\n(?:{_MEMORY_WORD})+ *end\n", to_file, verilog)


def _load(path: Path, name: str) -> Netlist:
    module: dict[str, Any] = json.loads(path.read_text())["modules"][name]
    path.unlink()
    inputs, outputs = (
        {name: port["bits"] for name, port in module["ports"].items() if port["direction"] == way}
        for way in ("input", "output")
    )
    cells = [Cell(c["type"], c["parameters"], c["connections"]) for c in module["cells"].values()]
    initially_set = {
        bit
        for net in module["netnames"].values()
        for bit, value in zip(net["bits"], net["attributes"].get("init", "")[::-1], strict=False)
        if value == "1"
    }
    return Netlist(inputs, outputs, cells, initially_set)
