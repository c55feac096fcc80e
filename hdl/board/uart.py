"""A serial port with 8 data bits, no parity and one stop bit. A bit lasts `divisor` cycles."""

from amaranth import Cat, Module, Signal
from amaranth.lib import cdc, stream, wiring  # pyright: ignore[reportAttributeAccessIssue]
from amaranth.lib.wiring import In, Out

MIN_DIVISOR = 4
_BITS = 10


class Receiver(wiring.Component):
    """`valid` is high for one cycle, in the middle of the stop bit. Nothing can hold it up."""

    line: Signal
    byte: Signal
    valid: Signal

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        super().__init__({"line": In(1), "byte": Out(8), "valid": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        level = Signal(init=1)
        m.submodules.synchroniser = cdc.FFSynchronizer(self.line, level, init=1)
        timer = Signal(range(self._divisor))
        bits_left = Signal(range(_BITS + 1))

        m.d.sync += [timer.eq(timer - 1), self.valid.eq(0)]
        with m.If(bits_left == 0):
            with m.If(~level):
                m.d.sync += [bits_left.eq(_BITS), timer.eq(self._divisor // 2 - 1)]
        with m.Elif(timer == 0):
            m.d.sync += [bits_left.eq(bits_left - 1), timer.eq(self._divisor - 1)]
            with m.If(bits_left == 1):
                m.d.sync += self.valid.eq(1)
            with m.Else():
                m.d.sync += self.byte.eq(Cat(self.byte[1:], level))
        return m


class Transmitter(wiring.Component):
    """Takes the next byte a cycle after the last one's stop bit has ended."""

    bytes: stream.Interface
    line: Signal

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        super().__init__({"bytes": In(stream.Signature(8)), "line": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        bits = Signal(_BITS - 1, init=1)
        timer = Signal(range(self._divisor))
        bits_left = Signal(range(_BITS + 1))

        m.d.comb += [self.line.eq(bits[0]), self.bytes.ready.eq(bits_left == 0)]
        m.d.sync += timer.eq(timer - 1)
        with m.If(self.bytes.ready):
            with m.If(self.bytes.valid):
                m.d.sync += bits.eq(Cat(0, self.bytes.payload))
                m.d.sync += [bits_left.eq(_BITS), timer.eq(self._divisor - 1)]
        with m.Elif(timer == 0):
            m.d.sync += bits.eq(Cat(bits[1:], 1))
            m.d.sync += [bits_left.eq(bits_left - 1), timer.eq(self._divisor - 1)]
        return m
