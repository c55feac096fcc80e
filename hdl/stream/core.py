"""The top level: the cells in a row, between two streams."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import memory, wiring
from amaranth.lib.wiring import In, Out

from ..arguments import wrong_kind
from ..parts import Parts
from ..ports import PacketCore
from .banked import scramble
from .banked.ends import unscrambled
from .banked.row import BankRow
from .cell import Cell
from .config import CELL_CYCLES, StreamConfig
from .ends import Collector, Feeder

# Enough for the largest array. A smaller one's first repeaters form a chain, to cross the chip.
_FAN_OUT, _LEVELS = 8, 5
# Half of the queue is for the beats that arrive while a stall spreads through the repeaters.
_QUEUE_BEATS = 16
# That a reset takes to reach the wired cells, beyond one for each bank.
_CYCLES_TO_LAND = 2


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


class StreamCore(PacketCore):
    """Takes an edge a cycle, and answers with a beat for each vertex in use, highest first.

    A graph of m edges whose highest vertex is V − 1 keeps the input busy for m + V + 2 cycles.
    When answers pile up, the whole array stops: a tree of registers tells every cell in the same
    cycle, so that no stall sets the clock.

    With banks, only the lowest cells are wired. The cycles then depend on the graph, and the beats
    of an answer come in any order, with vertex 0 last.
    """

    def __init__(self, config: StreamConfig, parts: Parts | None = None) -> None:
        if not isinstance(config, StreamConfig):
            self._MustUse__silence = True  # or Amaranth would add that this core is never used
            raise wrong_kind("a StreamCore's config", "a StreamConfig", config)
        self.config = config
        self._parts = parts or Parts()
        super().__init__(config.inputs, config.outputs, len(config.phase_names))

    def __repr__(self) -> str:
        return f"<StreamCore: {self.config.title}>"

    def elaborate(self, platform: object) -> Module:
        m = Module()
        config = self.config
        feeder, unscrambling, crossing = self._front()
        m.submodules.feeder = feeder
        m.submodules.collector = collector = Collector(config, crossing)
        crowded = self._queue(m, collector.beat.as_value(), collector.valid)
        first, *will_hold, last = self._spread(m, crowded, config.wired + unscrambling + 2)
        m.d.comb += feeder.hold.eq(self._repeat(m, "feeder_hold", first))
        m.d.comb += collector.hold.eq(self._repeat(m, "collector_hold", last))

        record = feeder.record.as_value()
        for vertex, told in zip(reversed(range(config.wired)), will_hold, strict=False):
            incoming, record = record, Signal(len(record), name=f"past_{vertex}")
            self._parts.place(
                m, f"cell_{vertex}", "cell", lambda: Cell(config),
                next_vertex=Const(vertex - 1, config.vertex_bits), will_hold=told,
                incoming=incoming, outgoing=record,
            )  # fmt: skip

        later = enumerate(will_hold[config.wired :])
        holds = [self._repeat(m, f"unscrambler_hold_{stage}", told) for stage, told in later]
        record = unscrambled(m, config, collector.record.shape()(record), holds)

        wiring.connect(m, wiring.flipped(self.input), feeder.input)
        m.d.comb += [self.error.eq(feeder.error), collector.record.eq(record)]
        self._report_phase(m, feeder.is_open if isinstance(feeder, BankRow) else 1)
        return m

    def _front(self) -> tuple[Feeder | BankRow, int, int]:
        """What feeds the wired cells, the stages behind them, and the `Collector`'s crossing."""
        config, through_cells = self.config, CELL_CYCLES * self.config.wired
        if not config.banks:
            return Feeder(config, self.objections), 0, through_cells
        crossing = config.banks + _CYCLES_TO_LAND + through_cells + scramble.STAGES
        return BankRow(config, self.objections, self._parts), scramble.STAGES, crossing

    def _queue(self, m: Module, beat: Value, valid: Value) -> Value:
        """Queue beats for the output; gives whether the queue is half full.

        It cannot overflow, and a library queue's test for that would set the clock.
        """
        m.submodules.queue = queue = memory.Memory(shape=len(beat), depth=_QUEUE_BEATS, init=[])
        write, read = queue.write_port(), queue.read_port(domain="comb")
        head = Signal(range(2 * _QUEUE_BEATS))
        tail = Signal.like(head)
        level = (tail - head)[: len(head)]
        crowded = Signal()
        m.d.comb += [write.addr.eq(tail), write.data.eq(beat), write.en.eq(valid)]
        m.d.comb += read.addr.eq(head)
        m.d.sync += [tail.eq(tail + valid), crowded.eq(level[-2:].any())]
        with m.If(self.output.ready | ~self.output.valid):
            m.d.sync += [self.output.payload.eq(read.data), self.output.valid.eq(head != tail)]
            with m.If(head != tail):
                m.d.sync += head.eq(head + 1)
        return crowded

    def _spread(self, m: Module, root: Value, count: int, levels: int = _LEVELS) -> list[Value]:
        """`count` copies of `root`, each `levels` cycles late."""
        if not levels:
            return [root] * count
        sources = self._spread(m, root, -(-count // _FAN_OUT), levels - 1)
        copies = [self._repeat(m, f"hold_{levels}_{n}", one) for n, one in enumerate(sources)]
        return [copies[n * len(copies) // count] for n in range(count)]

    def _repeat(self, m: Module, name: str, before: Value) -> Value:
        after = Signal(name=name)
        self._parts.place(m, f"{name}_repeater", "repeater", Repeater, before=before, after=after)
        return after

    def _report_phase(self, m: Module, is_open: Value | int) -> None:
        """The two streams lie at opposite ends of the array, so an answer's end is heard late."""
        output, question = self.output, self.input
        answered = Signal(3)
        computing = Signal()
        m.d.sync += answered.eq(Cat(output.valid & output.ready & output.payload.last, answered))
        with m.If(question.valid & question.ready & question.payload.last):
            m.d.sync += computing.eq(1)
        with m.Elif(answered[-1]):
            m.d.sync += computing.eq(0)
        m.d.comb += self.phase.eq(Mux(self.output.valid, 3, Mux(computing, 2, is_open)))
