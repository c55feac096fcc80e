"""The register through which a control word fans out."""

from amaranth import Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class Relay(wiring.Component):
    """Passes the control word on to a few PEs, a cycle later. Synthesis may not merge relays."""

    heard: Signal
    control: Signal

    keeps_hierarchy = True

    def __init__(self, bits: int) -> None:
        super().__init__({"heard": In(bits), "control": Out(bits)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.d.sync += self.control.eq(self.heard)
        return m
