"""Moving the registers behind the ECP5's block RAMs into them, which Yosys never does.

A block RAM takes 5.8 ns from the clock to its output, and 1 ns with its own output register.
"""

from collections import defaultdict
from typing import Any


def use_output_registers(module: Any) -> int:
    """Rewrite a module of Yosys's JSON; gives how many block RAMs took their registers."""
    cells: dict[str, Any] = module["cells"]
    readers: dict[int, list[str | None]] = defaultdict(list)
    for port in module["ports"].values():
        for bit in port["bits"]:
            readers[bit].append(None)
    for name, cell in cells.items():
        inputs = (port for port, way in cell["port_directions"].items() if way == "input")
        for bit in (bit for port in inputs for bit in cell["connections"].get(port, ())):
            readers[bit].append(name)

    merged = 0
    for ram in [cell for cell in cells.values() if cell["type"] == "DP16KD"]:
        ports = ram["connections"]
        outputs = {p: readers[bits[0]] for p, bits in ports.items() if p.startswith("DO")}
        used = {port: names for port, names in outputs.items() if names}
        clocks = {tuple(ports.get(f"CLK{side}", ["0"])) for side in "AB"} - {("0",), ("x",)}
        if all(_only_delays(cells, names, clocks) for names in used.values()):
            for port, (name,) in used.items():
                ports[port] = cells.pop(str(name))["connections"]["Q"]
            ram["parameters"] |= {"REGMODE_A": "OUTREG", "REGMODE_B": "OUTREG"}
            ports |= {"OCEA": ["1"], "OCEB": ["1"]}
            merged += 1
    return merged


def _only_delays(cells: dict[str, Any], readers: list[str | None], clocks: set[tuple]) -> bool:
    """Whether a net's one reader is a flip-flop with no enable and no reset, that starts at 0."""
    if len(readers) != 1 or readers[0] is None or cells[readers[0]]["type"] != "TRELLIS_FF":
        return False
    ports, settings = cells[readers[0]]["connections"], cells[readers[0]]["parameters"]
    modes = [settings[name].strip() for name in ("CEMUX", "CLKMUX", "REGSET")]
    is_plain = modes == ["1", "CLK", "RESET"] and ports["LSR"] == ["0"]
    return is_plain and {tuple(ports["CLK"])} == clocks
