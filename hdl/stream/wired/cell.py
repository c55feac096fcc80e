"""One vertex of the array, and the records that pass it."""

from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, enum, wiring
from amaranth.lib.wiring import In, Out

from ..config import StreamConfig


class Kind(enum.Enum, shape=2):
    """BUBBLE: nothing.
    EDGE: joins `u` and `v`. Of equal weights, the lower position is the lighter key.
    QUERY: takes a copy of the key of cell `u`, while `v` follows the parents to the root.
    CLEAR: empties every cell, and ends an answer. Its key has the error code.
    """

    BUBBLE = 0
    EDGE = 1
    QUERY = 2
    CLEAR = 3


def key_layout(config: StreamConfig) -> data.StructLayout:
    return data.StructLayout({"position": config.position_bits, "weight": config.weight_bits})


def record_layout(config: StreamConfig) -> data.StructLayout:
    """`at_u` and `at_v` say that this end is the vertex of the cell that the record is entering."""
    ends = {"u": config.vertex_bits, "v": config.vertex_bits, "at_u": 1, "at_v": 1}
    return data.StructLayout({"key": key_layout(config), **ends, "kind": Kind})


class Cell(wiring.Component):
    """Keeps the lightest edge that leaves its vertex, as a key and a `parent`.

    An edge that meets the cell at one end ends here if the cell is empty. Otherwise the cell keeps
    the lighter key, and the heavier goes on with the old parent in place of that end. Records go
    from high vertices to low ones, so an edge meets its higher end first, and needs no sorting.

    A record takes two cycles: the first compares, and the second swaps. Nothing is reset,
    but a CLEAR leaves no trace of what the cell held.

    next_vertex: a constant, that of the next cell, which has no time to look for it by itself.
    will_hold:   nothing moves in the next cycle.
    """

    next_vertex: Signal
    will_hold: Signal
    incoming: data.View
    outgoing: data.View

    keeps_hierarchy = True

    def __init__(self, config: StreamConfig) -> None:
        record = record_layout(config)
        super().__init__(
            {
                "next_vertex": In(config.vertex_bits),
                "will_hold": In(1),
                "incoming": In(record),
                "outgoing": Out(record),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        hold = Signal(reset_less=True)
        full = Signal(reset_less=True)
        key = Signal.like(self.incoming.key, reset_less=True)
        parent = Signal.like(self.next_vertex, reset_less=True)
        parent_is_next = Signal(reset_less=True)
        compared = Signal.like(self.incoming, reset_less=True)
        swapped = Signal.like(self.incoming, reset_less=True)
        leaves = Signal(reset_less=True)  # an edge with one end here; a loop leaves no vertex
        asks = Signal(reset_less=True)  # this cell's query
        clears = Signal(reset_less=True)
        # What the first cycle finds for the second.
        beats_key = Signal(reset_less=True)
        beats_ahead = Signal(reset_less=True)
        met_u = Signal(reset_less=True)
        rename_u = Signal(reset_less=True)
        rename_v = Signal(reset_less=True)
        answered = Signal(reset_less=True)

        # The record ahead may be replacing the key just now. So a record is compared with both, and
        # can win only against the one that stays.
        swap = beats_key | beats_ahead
        incoming = self.incoming

        m.d.sync += hold.eq(self.will_hold)
        with m.If(~hold):
            m.d.sync += [
                compared.eq(incoming),
                leaves.eq((incoming.kind == Kind.EDGE) & (incoming.at_u ^ incoming.at_v)),
                asks.eq((incoming.kind == Kind.QUERY) & incoming.at_u),
                clears.eq(incoming.kind == Kind.CLEAR),
                swapped.eq(compared),
                swapped.kind.eq(Mux(leaves & ~full, Kind.BUBBLE, compared.kind)),
                swapped.at_u.eq(compared.u == self.next_vertex),
                swapped.at_v.eq(compared.v == self.next_vertex),
                full.eq(full | leaves),
                beats_key.eq(wins(compared.key, key, leaves & full & ~swap, asks | leaves & ~full)),
                beats_ahead.eq(wins(compared.key, swapped.key, leaves & swap, Const(0))),
                met_u.eq(compared.at_u),
                rename_u.eq(full & compared.at_u & ~asks),
                rename_v.eq(full & compared.at_v),
                answered.eq(asks),
            ]
            with m.If(swap & ~answered):
                m.d.sync += [
                    key.eq(swapped.key),
                    parent.eq(Mux(met_u, swapped.v, swapped.u)),
                    parent_is_next.eq(Mux(met_u, swapped.at_v, swapped.at_u)),
                ]
        # An empty cell's key does not matter, but an unknown one would make each verdict an X.
        with m.If(clears & ~hold):
            m.d.sync += [part.eq(0) for part in (full, key, beats_key, beats_ahead)]

        m.d.comb += [
            self.outgoing.kind.eq(swapped.kind),
            self.outgoing.u.eq(Mux(rename_u, parent, swapped.u)),
            self.outgoing.v.eq(Mux(rename_v, parent, swapped.v)),
            self.outgoing.at_u.eq(Mux(rename_u, parent_is_next, swapped.at_u)),
            self.outgoing.at_v.eq(Mux(rename_v, parent_is_next, swapped.at_v)),
            self.outgoing.key.eq(Mux(swap, key, swapped.key)),
        ]
        return m


def wins(key: Any, rival: Any, contests: Value, must_win: Value) -> Value:
    """A key wins if it contests the rival and is lighter, or if it must; never for both reasons.

    The conditions enter as two further bits at the top, so that the verdict goes from the end of
    the carry chain straight into its register. Yosys puts logic behind a `<`, but not behind a `-`.
    """
    difference = Cat(key, ~contests) - Cat(rival, 0, must_win)
    return difference[len(Value.cast(key)) + 1]


def is_less(one: Any, other: Any) -> Value:
    return (Value.cast(one) - Value.cast(other))[-1]  # a sign takes Yosys less logic than a `<`
