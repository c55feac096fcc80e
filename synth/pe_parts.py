"""Which part of a PE each cell of its mapped netlist belongs to. docs/costs.md gives the rules."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from graphlib import TopologicalSorter
from typing import Any

from ..hdl.mesh.config import Config
from ..hdl.mesh.pe import link_words
from .packing import Cell

PARTS = REGISTER_FILE, LINKS, ARITHMETIC, CONTROL = (
    "register_file",
    "links",
    "arithmetic",
    "control",
)
# By their names in hdl/mesh/pe.py.
_REGISTERS = {
    ARITHMETIC: (
        "own", "operand_is_up", "pending", "equal", "less", "if_equal", "if_unequal", "was_equal"
    ),
    CONTROL: ("instruction", "upper", "descending", "token"),
}  # fmt: skip
# And in hdl/folded/pe.py, where the digit is a stage.
_FOLDED_REGISTERS = {
    LINKS: (
        "ups", "up1", "up", "up_arrived3", "up_stores3",
        "downs", "down1", "down", "down_arrived3", "down_stores3",
    ),
    ARITHMETIC: (
        "owns", "own2", "is_up1", "operand2", "difference3", "same3", "reverse1", "reverse2",
        "reverse3", "from_up2", "from_down2", "link3", "subtracts2", "subtracts3", "result4",
        "writes4", "flags", "flags2", "flags3", "flags4", "changes4",
    ),
    CONTROL: (
        "now", "slot1", "slot2", "slot3", "slot4", "parity", "patch_upper", "patch_descending",
        "upper1", "upper2", "guard3", "token", "heard",
    ),
}  # fmt: skip

Outputs = Callable[[Cell], Collection[str]]  # the ports that a cell drives


def declared_outputs(cell: Cell) -> list[str]:
    return [port for port, flow in cell["port_directions"].items() if flow == "output"]


def storage_parts(module: Any, config: Config, stores: Callable[[str], bool]) -> dict[str, str]:
    """The part of each cell whose type `stores`.

    What holds none of the named registers is the register file, in whatever form synthesis gave it.
    """
    links = *link_words(config, "up"), *link_words(config, "down")
    registers = _FOLDED_REGISTERS if config.fold > 1 else {**_REGISTERS, LINKS: links}
    by_name = {name: part for part, names in registers.items() for name in names}

    def part_named(name: str) -> str | None:
        """A memory's words and blocks have its name, with an index behind it."""
        return by_name.get(re.split(r"\[\d+\]$|\.[\d.]+$", name)[0])

    nets = ((part_named(name), net["bits"]) for name, net in module["netnames"].items())
    named = {bit: part for part, bits in nets if part for bit in bits}
    return {
        name: next(
            (named[bit] for bit in _bits(cell, declared_outputs(cell)) if bit in named),
            part_named(name) or REGISTER_FILE,
        )
        for name, cell in module["cells"].items()
        if stores(cell["type"])
    }


def cells_by_part(
    module: Any, storage: Mapping[str, str], outputs: Outputs = declared_outputs
) -> dict[str, Counter[str]]:
    """For each part, its cells by type. Every cell is in exactly one."""
    cells = module["cells"]
    driver = {bit: name for name, cell in cells.items() for bit in _bits(cell, outputs(cell))}
    drivers, readers = defaultdict(set), defaultdict(set)
    for name, cell in cells.items():
        for bit in _bits(cell, cell["connections"].keys() - set(outputs(cell))):
            if bit in driver:
                drivers[name].add(driver[bit])
                readers[driver[bit]].add(name)
    gates = [name for name in cells if name not in storage]
    reads, feeds = (_parts_reached(gates, step, storage) for step in (drivers, readers))
    parts: dict[str, Counter[str]] = {part: Counter() for part in PARTS}
    for name, cell in cells.items():
        parts[storage.get(name) or _part_of_gate(reads[name], feeds[name])][cell["type"]] += 1
    return parts


def _part_of_gate(reads: set[str], feeds: set[str]) -> str:
    if reads - {CONTROL} == {LINKS}:  # it picks a word of the links, for whichever part
        return LINKS
    if len(feeds) == 1:
        return next(iter(feeds))
    return REGISTER_FILE if REGISTER_FILE in reads else CONTROL


def _parts_reached(
    gates: list[str], step: Mapping[str, set[str]], storage: Mapping[str, str]
) -> dict[str, set[str]]:
    """For each gate, the parts of the storage that steps lead to, through gates alone."""
    reached = {name: {part} for name, part in storage.items()}
    for name in TopologicalSorter({gate: step[gate] for gate in gates}).static_order():
        if name not in storage:
            reached[name] = set().union(*(reached[other] for other in step[name]))
    return reached


def _bits(cell: Cell, ports: Iterable[str]) -> list[int]:
    """Without the constants, which are strings."""
    wired = (bit for port in ports for bit in cell["connections"].get(port, ()))
    return [bit for bit in wired if isinstance(bit, int)]
