"""A board's top level, less its PLL and pins, so that the same Verilog also runs in a simulator."""

from typing import Any

from amaranth import ClockDomain, Module, Signal
from amaranth.back import rtlil  # pyright: ignore[reportAttributeAccessIssue]
from amaranth.lib import cdc  # pyright: ignore[reportAttributeAccessIssue]

from ..design import Design
from ..verilog.export import from_rtlil, to_verilog
from .bridge import Bridge
from .protocol import BAUD
from .uart import Divisors

TOP = "meshforest_board"
_RESET_CYCLES = 8


def board_verilog(design: Design, identity: bytes, mhz: int, fast_baud: int) -> str:
    """`TOP`, with the ports clk, locked, rx, tx and busy; and then the core as it is exported."""
    m = Module()
    domain: Any = ClockDomain("sync")
    m.domains += domain
    locked = Signal()
    m.submodules.reset = cdc.ResetSynchronizer(~locked, stages=_RESET_CYCLES)
    divisors = Divisors(mhz * 10**6 // BAUD, mhz * 10**6 / fast_baud)
    m.submodules.bridge = bridge = Bridge(design, identity, divisors)
    ports = [domain.clk, locked, bridge.rx, bridge.tx, bridge.busy]
    return from_rtlil([rtlil.convert(m, name=TOP, ports=ports, emit_src=False)]) + to_verilog(
        design
    )
