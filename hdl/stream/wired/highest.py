"""The highest vertex of a packet, which is the first to be asked for."""

from amaranth import Const, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from .cell import wins


class Highest(wiring.Component):
    """`vertex` has taken account of an edge two cycles after that was `taken`.

    counts_down: it falls by one, unless it `is_zero`. The next packet then finds it at 0.
    forgets:     it `is_zero` from now on, as after a reset. The next count makes it so.
    """

    hold: Signal
    taken: Signal
    u: Signal
    v: Signal
    u_is_higher: Signal
    forgets: Signal
    counts_down: Signal
    vertex: Signal
    is_zero: Signal

    def __init__(self, bits: int) -> None:
        flags = "hold", "taken", "u_is_higher", "forgets", "counts_down"
        super().__init__(
            {
                **{name: In(1) for name in flags},
                **{end: In(bits) for end in "uv"},
                "vertex": Out(bits),
                "is_zero": Out(1, init=1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        # Unless the edge was taken, its ends may be unknown.
        end = Mux(self.taken, Mux(self.u_is_higher, self.u, self.v), 0)
        vertex = Signal.like(self.vertex, reset_less=True)
        ahead = Signal.like(vertex)
        # As in a cell, the end ahead may be replacing the highest just now.
        beats_vertex = Signal()
        beats_ahead = Signal()
        rises = beats_vertex | beats_ahead

        with m.If(~self.hold):
            m.d.sync += [
                ahead.eq(end),
                beats_vertex.eq(wins(vertex, end, ~rises, Const(0))),
                beats_ahead.eq(wins(ahead, end, rises, Const(0))),
            ]
            # A mask, since Yosys would make a slow reset of a multiplexer.
            lower = (vertex - 1) & (~self.is_zero).replicate(len(vertex))
            with m.If(rises | self.counts_down):
                m.d.sync += vertex.eq(Mux(self.counts_down, lower, ahead))
                m.d.sync += self.is_zero.eq(self.counts_down & (self.is_zero | (vertex == 1)))
            with m.If(self.forgets):
                m.d.sync += self.is_zero.eq(1)
        m.d.comb += self.vertex.eq(vertex)
        return m
