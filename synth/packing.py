"""The logic cells that a netlist takes beyond its LUTs, once it is packed into a device.

A logic cell is a LUT with its share of the carry chain and of the flip-flops. Whatever needs one of
those, and cannot share the cell of a LUT that is there anyway, uses up a cell of its own.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

Cell = dict[str, Any]  # as in Yosys's JSON
Count = Callable[[Any], int]  # takes a module of that JSON


def in_hierarchy(modules: dict[str, Any], top: str, count: Count) -> int:
    """`count`, summed over every instance of every module."""

    @cache
    def within(name: str) -> int:
        if name not in modules or "blackbox" in modules[name]["attributes"]:
            return 0
        inner = Counter(cell["type"] for cell in modules[name]["cells"].values())
        return count(modules[name]) + sum(n * within(kind) for kind, n in inner.items())

    return within(top)


def ecp5(module: Any) -> int:
    """A flip-flop has an input of its own. A carry chain takes two LUTs to start and two to end."""
    return 4 * len(_chain_starts(_cells(module, "CCU2C"), "CIN", "COUT"))


def ice40(module: Any) -> int:
    """A flip-flop shares a cell only with a LUT that drives nothing else.

    A carry shares one only with a LUT on the same inputs. A chain may take two more at its ends.
    """
    luts, carries = _cells(module, "SB_LUT4"), _cells(module, "SB_CARRY")
    readers = Counter(bit for port in module["ports"].values() for bit in port["bits"])
    for cell in module["cells"].values():
        inputs = (name for name, flow in cell["port_directions"].items() if flow == "input")
        readers.update(bit for name in inputs for bit in cell["connections"][name])
    private = {_bit(lut, "O") for lut in luts if readers[_bit(lut, "O")] == 1}
    adders = {(_bit(lut, "I1"), _bit(lut, "I2")) for lut in luts}
    return (
        sum(_bit(flip_flop, "D") not in private for flip_flop in _cells(module, "SB_DFF"))
        + sum((_bit(carry, "I0"), _bit(carry, "I1")) not in adders for carry in carries)
        + 2 * len(_chain_starts(carries, "CI", "CO"))
    )


def xilinx(module: Any) -> int:
    """A flip-flop has an input of its own. Each bit of a carry chain comes through a LUT."""
    driven = {_bit(lut, "O") for kind in ("LUT", "INV") for lut in _cells(module, kind)}
    selects = (bit for carry in _cells(module, "CARRY4") for bit in carry["connections"]["S"])
    return sum(isinstance(bit, int) and bit not in driven for bit in selects)


def _cells(module: Any, prefix: str) -> list[Cell]:
    return [cell for cell in module["cells"].values() if cell["type"].startswith(prefix)]


def _bit(cell: Cell, port: str) -> int | str | None:
    return next(iter(cell["connections"].get(port, ())), None)


def _chain_starts(carries: list[Cell], carry_in: str, carry_out: str) -> list[Cell]:
    passed_on = {_bit(carry, carry_out) for carry in carries}
    return [carry for carry in carries if _bit(carry, carry_in) not in passed_on]
