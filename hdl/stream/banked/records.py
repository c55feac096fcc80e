"""What passes from bank to bank, and the queue before each."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, enum, memory, wiring
from amaranth.lib.wiring import In, Out

from ...parts import UNCHECKED
from ..config import StreamConfig
from ..wired.cell import key_layout

# A cell is full only if it was written in the present epoch, so a graph leaves no cells to empty.
EPOCH_BITS = 4
EPOCHS = 2**EPOCH_BITS - 1  # 0 is for wiped cells

# The records that a bank may send after its neighbour's queue has become crowded.
BANK_SLACK = 3


class Op(enum.Enum, shape=3):
    """NONE: nothing.
    EDGE: joins `high` and `low`, and acts on the cell of `high`.
    ASK: takes the key of vertex `low`, which `high` equals, and goes on as a FOLLOW.
    FOLLOW: `high` follows the parents. At a root, this or an ASK goes on as an ANSWER.
    ANSWER: `high` is the label of `low`.
    WIPE: empties the cell at address `high` in every bank, and starts the epochs anew.
    FENCE: nothing overtakes it, and it overtakes nothing.
    END: a FENCE that ends an answer and an epoch. Its key has the error code.
    """

    NONE = 0
    EDGE = 1
    ASK = 2
    FOLLOW = 3
    ANSWER = 4
    WIPE = 5
    FENCE = 6
    END = 7


def is_fence(op: Value) -> Value:
    return Value.cast(op)[1:].all()


def banked_layout(config: StreamConfig) -> data.StructLayout:
    ends = {"high": config.vertex_bits, "low": config.vertex_bits}
    return data.StructLayout({"key": key_layout(config), **ends, "op": Op})


class Queue(wiring.Component):
    """A record that is pushed is `oldest` a cycle later. Its flags come from registers.

    crowded: there is room for only `slack` more records. The sender must stop within that many.
    pop:     only while `has_oldest`.
    """

    restart: Signal
    push: Signal
    newest: data.View
    crowded: Signal
    pop: Signal
    oldest: data.View
    has_oldest: Signal
    oldest_is_fence: Signal

    def __init__(self, layout: data.Layout, depth: int, slack: int) -> None:
        self._depth, self._slack = depth, slack
        super().__init__(
            {
                **{name: In(1) for name in ("restart", "push", "pop")},
                **{name: Out(1) for name in ("crowded", "has_oldest", "oldest_is_fence")},
                "newest": In(layout),
                "oldest": Out(layout),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        tail = Signal(range(self._depth))
        head = Signal.like(tail)
        level = Signal(self._depth)  # a one for each record, so that every flag is one of its bits
        # Fences are marked apart, so that the records can go to block RAM where there is no other.
        for name, given, taken in (
            ("slots", self.newest.as_value(), self.oldest.as_value()),
            ("fences", is_fence(self.newest.op), self.oldest_is_fence),
        ):
            slots = memory.Memory(shape=len(given), depth=self._depth, init=[], attrs=UNCHECKED)
            m.submodules[name] = slots
            write, read = slots.write_port(), slots.read_port(domain="comb")
            m.d.comb += [write.addr.eq(tail), write.data.eq(given), write.en.eq(self.push)]
            m.d.comb += [read.addr.eq(head), taken.eq(read.data)]
        m.d.comb += [self.has_oldest.eq(level[0]), self.crowded.eq(level[-1 - self._slack])]
        with m.If(self.push):
            m.d.sync += tail.eq(tail + 1)
        with m.If(self.pop):
            m.d.sync += head.eq(head + 1)
        with m.If(self.push != self.pop):
            m.d.sync += level.eq(Mux(self.push, Cat(1, level), level[1:]))
        with m.If(self.restart):
            m.d.sync += [tail.eq(0), head.eq(0), level.eq(0)]
        return m
