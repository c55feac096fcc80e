"""Values that are held back by plain registers."""

from typing import Any

from amaranth import Module, Signal, Value


def registered(m: Module, name: str, value: Any) -> Signal:
    """A cycle later. Behind a block RAM, such a register can move into it."""
    later = Signal(len(Value.cast(value)), name=name)
    m.d.sync += later.eq(value)
    return later


def delayed(m: Module, name: str, value: Value, cycles: int) -> Value:
    for cycle in range(1, cycles + 1):
        value = registered(m, f"{name}_late{cycle}", value)
    return value
