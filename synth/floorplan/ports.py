"""Registers between a core's ports and the pins, as a design around the core would have."""

from itertools import count
from typing import Any

_STAGES = 2  # one beside the core, and one beside the pin
_SETTINGS = {"CEMUX": "1 ", "CLKMUX": "CLK", "GSR": "DISABLED", "LSRMUX": "LSR", "REGSET": "RESET"}
_WAYS = {"CLK": "input", "DI": "input", "LSR": "input", "Q": "output"}


def register_ports(top: Any) -> None:
    """Rewrite the top module of Yosys's JSON.

    Paths through the ports then count towards the clock, and the pins, which fall anywhere, no
    longer pull the logic behind them across the chip.
    """
    nets = (bit for net in top["netnames"].values() for bit in net["bits"])
    fresh = count(max(bit for bit in nets if isinstance(bit, int)) + 1)
    clock = top["ports"]["aclk"]["bits"]
    for name, port in top["ports"].items():
        if name == "aclk":
            continue
        for _ in range(_STAGES):
            inner = port["bits"]
            port["bits"] = [next(fresh) if isinstance(bit, int) else bit for bit in inner]
            for near, far in zip(inner, port["bits"], strict=True):
                source, target = (far, near) if port["direction"] == "input" else (near, far)
                if near != far:
                    top["cells"][f"{name}_register_{far}"] = {
                        "type": "TRELLIS_FF",
                        "parameters": _SETTINGS,
                        "attributes": {},
                        "port_directions": _WAYS,
                        "connections": {"CLK": clock, "DI": [source], "LSR": ["0"], "Q": [target]},
                    }
        top["netnames"][name]["bits"] = port["bits"]
