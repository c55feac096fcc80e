"""The wired cells in a row, and the queue between them and the output."""

from collections.abc import Callable, Sequence
from typing import Any

from amaranth import Const, Module, Signal, Value
from amaranth.lib import memory, wiring
from amaranth.lib.wiring import In, Out

from ...parts import Parts
from ...ports import PacketCore
from ..config import StreamConfig
from .cell import Cell, record_layout
from .ends import Collector
from .sizes import CELL_CYCLES

# Enough for the largest array. A smaller one's first repeaters form a chain, to cross the chip.
_FAN_OUT, _LEVELS = 8, 5
# Half of the queue is for the beats that arrive while a stall spreads through the repeaters.
_QUEUE_BEATS = 16

Renaming = Callable[[Value], Value]  # of a vertex


class Repeater(wiring.Component):
    """A register that synthesis may not merge with its twins."""

    before: Signal
    after: Signal

    keeps_hierarchy = True

    def __init__(self) -> None:
        super().__init__({"before": In(1), "after": Out(1)})
        self.after = Signal(reset_less=True)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.d.sync += self.after.eq(self.before)
        return m


def place_array(
    m: Module,
    core: PacketCore,
    config: StreamConfig,
    parts: Parts,
    record: Any,
    hold: Signal,
    reset_lag: int,
    renamings: Sequence[Renaming] = (),
) -> None:
    """Answer the records on the core's output.

    When answers pile up, the whole array stops: a tree of registers tells every cell in the same
    cycle, so that no stall sets the clock.

    hold:      set while `record` must stay as it is.
    reset_lag: the cycles after a reset until `record` is its CLEAR.
    renamings: what happens to a record's vertices behind the cells, in a cycle each.
    """
    cells, tree = config.sizes.wired, _Repeaters(m, parts)
    crossing = reset_lag + CELL_CYCLES * cells + len(renamings)
    m.submodules.collector = collector = Collector(config, crossing)
    crowded = _place_queue(m, collector.beat.as_value(), collector.valid, core.output)
    first, *will_hold, last = tree.spread(crowded, cells + len(renamings) + 2)
    m.d.comb += hold.eq(tree.repeat("feeder_hold", first))
    m.d.comb += collector.hold.eq(tree.repeat("collector_hold", last))

    for vertex, told in zip(reversed(range(cells)), will_hold, strict=False):
        incoming, record = record, Signal(record_layout(config), name=f"past_{vertex}")
        parts.place(
            m, f"cell_{vertex}", "cell", lambda: Cell(config),
            next_vertex=Const(vertex - 1, config.vertex_bits), will_hold=told,
            incoming=incoming, outgoing=record,
        )  # fmt: skip
    for stage, (rename, told) in enumerate(zip(renamings, will_hold[cells:], strict=True)):
        earlier, record = record, Signal.like(record, name=f"renamed{stage}", reset_less=True)
        with m.If(~tree.repeat(f"renaming_hold_{stage}", told)):
            m.d.sync += [record.eq(earlier), *(record[e].eq(rename(earlier[e])) for e in "uv")]
    m.d.comb += collector.record.eq(record)


def _place_queue(m: Module, beat: Value, valid: Value, output: Any) -> Value:
    """Gives whether the queue is half full.

    It cannot overflow, and a library queue's test for that would set the clock.
    """
    m.submodules.queue = queue = memory.Memory(shape=len(beat), depth=_QUEUE_BEATS, init=[])
    write, read = queue.write_port(), queue.read_port(domain="comb")
    head = Signal(range(2 * _QUEUE_BEATS))
    tail = Signal.like(head)
    level = (tail - head)[: len(head)]
    crowded = Signal()
    m.d.comb += [write.addr.eq(tail), write.data.eq(beat), write.en.eq(valid)]
    offered = Signal(len(beat), reset_less=True)
    m.d.comb += [read.addr.eq(head), output.payload.eq(offered)]
    m.d.sync += [tail.eq(tail + valid), crowded.eq(level[-2:].any())]
    with m.If(output.ready | ~output.valid):
        m.d.sync += [offered.eq(read.data), output.valid.eq(head != tail)]
        with m.If(head != tail):
            m.d.sync += head.eq(head + 1)
    return crowded


class _Repeaters:
    def __init__(self, m: Module, parts: Parts) -> None:
        self._m, self._parts = m, parts

    def spread(self, root: Value, count: int, levels: int = _LEVELS) -> list[Value]:
        """`count` copies of `root`, each `levels` cycles late."""
        if not levels:
            return [root] * count
        sources = self.spread(root, -(-count // _FAN_OUT), levels - 1)
        copies = [self.repeat(f"hold_{levels}_{n}", one) for n, one in enumerate(sources)]
        return [copies[n * len(copies) // count] for n in range(count)]

    def repeat(self, name: str, before: Value) -> Value:
        after = Signal(name=name)
        self._parts.place(
            self._m, f"{name}_repeater", "repeater", Repeater, before=before, after=after
        )
        return after
