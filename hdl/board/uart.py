"""A serial port with 8 data bits, no parity and one stop bit, at a slow rate or a fast one."""

import math
from typing import NamedTuple

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import cdc, stream, wiring  # pyright: ignore[reportAttributeAccessIssue]
from amaranth.lib.wiring import In, Out

MIN_DIVISOR = 4
_BITS = 10
_WHOLE = 2**16  # a bit's time, in the units of a timer


class Divisors(NamedTuple):
    """The cycles that a bit lasts. The fast one equals the slow, or is at most a third of it."""

    slow: int
    fast: float

    def timed(self, is_fast: Value, bits: float, cycles: int) -> Value:
        """So many bits and so many cycles, in the units of a timer."""
        slow, fast = (round(bits * _WHOLE) + cycles * math.ceil(_WHOLE / n) for n in self)
        return Mux(is_fast, fast, slow)


class Receiver(wiring.Component):
    """`valid` is high for one cycle, in the middle of the stop bit. Nothing can hold it up.

    It starts slow. When the line is low for a time that only the other rate explains, it takes
    that rate, and drops the byte.
    """

    line: Signal
    byte: Signal
    valid: Signal
    is_fast: Signal

    def __init__(self, divisors: Divisors) -> None:
        self._divisors = divisors
        super().__init__({"line": In(1), "byte": Out(8), "valid": Out(1), "is_fast": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        level, before = Signal(init=1), Signal(init=1)
        m.submodules.synchroniser = cdc.FFSynchronizer(self.line, level, init=1)
        timer, ticks = _timer(m, self._divisors, self.is_fast)
        bits_left = Signal(range(_BITS + 1))

        m.d.sync += [before.eq(level), self.valid.eq(0)]
        with m.If(bits_left == 0):
            with m.If(before & ~level):
                middle = self._divisors.timed(self.is_fast, 0.5, 2)
                m.d.sync += [bits_left.eq(_BITS), timer.eq(middle)]
        with m.Elif(ticks):
            m.d.sync += bits_left.eq(bits_left - 1)
            with m.If(bits_left == 1):
                m.d.sync += self.valid.eq(level)
            with m.Else():
                m.d.sync += self.byte.eq(Cat(self.byte[1:], level))

        slow, fast = self._divisors
        if fast < slow:
            too_short, too_long = round(0.75 * slow), math.ceil(_BITS * fast)
            low = Signal(range(max(too_short, too_long) + 1))
            m.d.sync += low.eq(Mux(level, 0, low + (low != max(too_short, too_long))))
            with m.If(Mux(self.is_fast, low == too_long, level & ~before & (low < too_short))):
                m.d.sync += [self.is_fast.eq(~self.is_fast), bits_left.eq(0)]
        return m


class Transmitter(wiring.Component):
    """Takes the next byte a cycle after the last one's stop bit has ended."""

    bytes: stream.Interface
    is_fast: Signal
    line: Signal

    def __init__(self, divisors: Divisors) -> None:
        self._divisors = divisors
        super().__init__({"bytes": In(stream.Signature(8)), "is_fast": In(1), "line": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        bits = Signal(_BITS - 1, init=1)
        timer, ticks = _timer(m, self._divisors, self.is_fast)
        bits_left = Signal(range(_BITS + 1))

        m.d.comb += [self.line.eq(bits[0]), self.bytes.ready.eq(bits_left == 0)]
        with m.If(self.bytes.ready):
            with m.If(self.bytes.valid):
                m.d.sync += [bits.eq(Cat(0, self.bytes.payload)), bits_left.eq(_BITS)]
                m.d.sync += timer.eq(self._divisors.timed(self.is_fast, 0, 1))
        with m.Elif(ticks):
            m.d.sync += [bits.eq(Cat(bits[1:], 1)), bits_left.eq(bits_left - 1)]
        return m


def _timer(m: Module, divisors: Divisors, is_fast: Value) -> tuple[Signal, Value]:
    """It overflows once a bit, which need not be a whole number of cycles."""
    timer = Signal(range(2 * _WHOLE))
    m.d.sync += timer.eq(timer[:-1] + divisors.timed(is_fast, 0, 1))
    return timer, timer[-1]
