"""The engines by name. Each is imported when it is asked for, since some take a while."""

from importlib import import_module

from .engine import Engine

_MODULES = {
    "verilator": "rtl.verilator",
    "netlist": "netlist",
    "icarus": "rtl.icarus",
    "amaranth": "rtl.pysim",
    "emulator": "emulator.machine",
    "lockstep": "emulator.lockstep",
}
ENGINES = tuple(_MODULES)


def engine_named(name: str) -> Engine:
    return import_module(f".{_MODULES[name]}", __package__).run
