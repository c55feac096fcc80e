"""One vertex of the array, and the records that pass it."""

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import data, enum, wiring
from amaranth.lib.wiring import In, Out

from .config import StreamConfig


class Kind(enum.Enum, shape=2):
    """BUBBLE: nothing.
    EDGE: joins `u` and `v`. Of equal weights, the lower position is the lighter key.
    QUERY: takes the key of cell `u` and empties it, while `v` follows the parents to the root.
    CLEAR: empties every cell. Its key says why.
    """

    BUBBLE = 0
    EDGE = 1
    QUERY = 2
    CLEAR = 3


def record_layout(config: StreamConfig) -> data.StructLayout:
    key = data.StructLayout({"position": config.position_bits, "weight": config.weight_bits})
    ends = {"u": config.vertex_bits, "v": config.vertex_bits}
    return data.StructLayout({"key": key, **ends, "kind": Kind})


class Cell(wiring.Component):
    """Keeps the lightest edge that leaves its vertex, as a key and a `parent`.

    An edge that meets the cell at one end ends here if the cell is empty. Otherwise the cell keeps
    the lighter key, and the heavier goes on with the old parent in place of that end. Records go
    from high vertices to low ones, so an edge meets its higher end first, and needs no sorting.

    A record takes two cycles: the first compares, and the second swaps. Nothing is reset.

    vertex:    a constant, the cell's own.
    will_hold: nothing moves in the next cycle.
    """

    vertex: Signal
    will_hold: Signal
    incoming: data.View
    outgoing: data.View

    keeps_hierarchy = True

    def __init__(self, config: StreamConfig) -> None:
        record = record_layout(config)
        super().__init__(
            {
                "vertex": In(config.vertex_bits),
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
        parent = Signal.like(self.vertex, reset_less=True)
        compared = Signal.like(self.incoming, reset_less=True)
        swapped = Signal.like(self.incoming, reset_less=True)
        # What the first cycle finds for the second.
        above_key = Signal(reset_less=True)
        above_ahead = Signal(reset_less=True)
        by_key = Signal(reset_less=True)
        by_ahead = Signal(reset_less=True)
        met_u = Signal(reset_less=True)
        rename_u = Signal(reset_less=True)
        rename_v = Signal(reset_less=True)

        # The record ahead may be replacing the key just now. So a record is compared with both, and
        # the right comparison decides a cycle later. To be decided by both is to swap regardless.
        swap = Signal()
        m.d.comb += swap.eq(by_key & by_ahead | by_key & ~above_key | by_ahead & ~above_ahead)
        at_u, at_v = compared.u == self.vertex, compared.v == self.vertex
        is_edge, is_query = compared.kind == Kind.EDGE, compared.kind == Kind.QUERY
        leaves = is_edge & (at_u ^ at_v)  # a loop leaves no vertex, and so is never kept
        asks = is_query & at_u

        m.d.sync += hold.eq(self.will_hold)
        with m.If(~hold):
            m.d.sync += [
                compared.eq(self.incoming),
                swapped.eq(compared),
                swapped.kind.eq(Mux(leaves & ~full, Kind.BUBBLE, compared.kind)),
                full.eq((full | leaves) & ~asks & (compared.kind != Kind.CLEAR)),
                above_key.eq(_is_above(compared.key, key)),
                above_ahead.eq(_is_above(compared.key, swapped.key)),
                by_key.eq(asks | leaves & (~full | ~swap)),
                by_ahead.eq(asks | leaves & (~full | swap)),
                met_u.eq(at_u),
                rename_u.eq(full & at_u & is_edge),
                rename_v.eq(full & at_v),
            ]
            with m.If(swap):
                m.d.sync += [key.eq(swapped.key), parent.eq(Mux(met_u, swapped.v, swapped.u))]

        m.d.comb += [
            self.outgoing.kind.eq(swapped.kind),
            self.outgoing.u.eq(Mux(rename_u, parent, swapped.u)),
            self.outgoing.v.eq(Mux(rename_v, parent, swapped.v)),
            self.outgoing.key.eq(Mux(swap, key, swapped.key)),
        ]
        return m


def _is_above(one: data.View, other: data.View) -> Value:
    """In the form that Yosys takes straight from a carry chain. No two edges' keys are equal."""
    return ~(one.as_value() < other.as_value())
