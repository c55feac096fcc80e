"""Finding a stream's signals in a user's design, and reading them."""

from collections.abc import Mapping
from typing import Any

Signals = str | Mapping[str, Any]  # a prefix, or each signal by its AXI4-Stream name

_REQUIRED = ("tdata", "tvalid", "tready", "tlast")
_OPTIONAL = ("tuser", "tkeep")


def find(dut: Any, signal: Any) -> Any:
    """The signal of this name, or else the signal itself."""
    if not isinstance(signal, str):
        return signal
    if (found := _named(dut, signal)) is None:
        raise ValueError(f"{_name_of(dut)} has no signal {signal}")
    return found


class Stream:
    def __init__(self, dut: Any, given: Signals, bits: int) -> None:
        if isinstance(given, str):
            spelt = {name: _spellings(given, name) for name in (*_REQUIRED, *_OPTIONAL)}
            found = {name: _named(dut, *names) for name, names in spelt.items()}
        elif unknown := sorted(given.keys() - {*_REQUIRED, *_OPTIONAL}):
            raise ValueError(f"a stream has {', '.join(_REQUIRED + _OPTIONAL)}, not {unknown[0]}")
        else:
            found = {name: find(dut, signal) for name, signal in given.items()}
        for name in (name for name in _REQUIRED if found.get(name) is None):
            raise ValueError(f"{_name_of(dut)} has no {name} for the stream {given!r}")
        self.data, self.valid, self.ready, self.last = (found[name] for name in _REQUIRED)
        self.user, self.keep = (found.get(name) for name in _OPTIONAL)
        if len(self.data) < bits:
            raise ValueError(f"{self.data._name} has {len(self.data)} bits, and a beat has {bits}")


def known(signal: Any) -> int:
    """Its value, which must hold no X or Z."""
    text = str(signal.value)
    if text.strip("01"):
        raise AssertionError(f"{signal._name} is unknown: {text}")
    return int(text, 2)


def _name_of(dut: Any) -> str:
    if not hasattr(dut, "_name"):
        raise TypeError(f"dut must be cocotb's design, not of the type {type(dut).__name__}")
    return dut._name


def _spellings(prefix: str, name: str) -> list[str]:
    starts = (f"{prefix}_", prefix)
    return [start + end for end in (name, name[1:]) for start in starts]


def _named(dut: Any, *names: str) -> Any:
    signals = (getattr(dut, each, None) for name in names for each in (name, name.upper()))
    return next((signal for signal in signals if signal is not None), None)
