"""Two ways to place a component, so that one description serves simulation and export."""

from collections.abc import Callable
from typing import Any

from amaranth import ClockSignal, Instance, Module, Value
from amaranth.lib import wiring

Factory = Callable[[], Any]  # makes a component

# Marks a signal that should be the output of a 4-input LUT; see verilog/rewrites.py.
CUT = {"lut_cut": 1}
# Marks a memory whose user ignores a word that is written while it is read.
UNCHECKED: dict[str, Any] = {"no_rw_check": 1}


class Parts:
    """Places every component as a submodule of its own, as Amaranth's simulator needs.

    Parts have no reset: the core restarts the sequencers, and nothing else needs one.
    """

    def __init__(self) -> None:
        self.placed: dict[str, Any] = {}

    def place(self, m: Module, name: str, kind: str, make: Factory, **ports: Any) -> None:
        self.placed[name] = m.submodules[name] = part = make()
        for port, value in ports.items():
            own = Value.cast(getattr(part, port))
            is_input = part.signature.members[port].flow == wiring.In
            m.d.comb += own.eq(value) if is_input else Value.cast(value).eq(own)


class SharedParts(Parts):
    """Places instances of one module for each kind, which the caller then converts once."""

    def __init__(self, prefix: str) -> None:
        super().__init__()
        self._prefix = prefix
        self.modules: dict[str, wiring.Component] = {}

    def place(self, m: Module, name: str, kind: str, make: Factory, **ports: Any) -> None:
        module = f"{self._prefix}_{kind}"
        if module not in self.modules:
            self.modules[module] = make()
        members = self.modules[module].signature.members
        connections = [
            ("i" if members[port].flow == wiring.In else "o", port, Value.cast(value))
            for port, value in ports.items()
        ]
        m.submodules[name] = Instance(module, ("i", "clk", ClockSignal()), *connections)
