"""The cells of one range of vertices, in a memory that one comparator serves."""

from itertools import pairwise
from typing import Any, NamedTuple

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from ...memories import columns
from ...parts import CUT, UNCHECKED
from ..config import StreamConfig
from ..wired.cell import is_less, key_layout
from .records import EPOCH_BITS, Op, Queue, banked_layout, is_fence
from .sizes import LAP_CYCLES, address_bits

# The stages of a lap, by what happens to the record that is in each.
ADDRESS, READ, FETCH, COMPARE, DECIDE, WRITE, LEAVE = range(LAP_CYCLES)

_MOST_CELLS_IN_COLUMNS = 2**16  # no ECP5 holds more, and columns are slow to export
_LEAST_DEPTH_IN_COLUMNS = 4096  # Yosys stacks nothing in a shallower memory


class _Decision(NamedTuple):
    """Registers, for the record in the stage WRITE."""

    takes_key: Value  # it goes on with the cell's key
    high_is_parent: Value
    turns_over: Value  # `low` becomes its higher end, and the parent its lower
    is_root: Value
    frees_place: Signal  # there is no record, or it leaves the lap


class Bank(wiring.Component):
    """A queue, and then a lap of seven cycles in which a record acts on one cell, as in `Cell`.

    A record goes round again, before any new one, while its higher end is in the range, or the next
    queue is crowded. The lap never stops, so no stall sets the clock. A record that only passes
    takes nine cycles.

    restart:  drops every record. `restarted` passes it on, a cycle later.
    crowded:  the sender must stop within `slack` records.
    blocked:  the next bank's `crowded`.
    """

    restart: Signal
    restarted: Signal
    incoming: data.View
    push: Signal
    crowded: Signal
    outgoing: data.View
    sends: Signal
    blocked: Signal

    starts_unknown = True

    def __init__(self, config: StreamConfig, cells: range, depth: int, slack: int) -> None:
        self._cells, self._layout = cells, banked_layout(config)
        self._queue_size = depth, slack
        self._may_split = config.sizes.cells <= _MOST_CELLS_IN_COLUMNS
        # No vertex that acts here is above the range, so its further bits need no logic.
        self._bits, self._address_bits = (cells.stop - 1).bit_length(), address_bits(cells)
        self._cell = data.StructLayout(
            {"key": key_layout(config), "parent": self._bits, "epoch": EPOCH_BITS}
        )
        super().__init__(
            {
                **{name: In(1) for name in ("restart", "push", "blocked")},
                **{name: Out(1) for name in ("restarted", "crowded", "sends")},
                "incoming": In(self._layout),
                "outgoing": Out(self._layout),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        records = [_register(self._layout, f"record{stage}") for stage in range(LAP_CYCLES)]
        valid = Signal(LEAVE)  # a bit for each stage; in the last, a record `returns` or is sent
        returns = Signal()
        writes = Signal()
        written = _register(self._cell, "written")
        epoch = Signal(EPOCH_BITS)

        m.d.sync += [later.eq(earlier) for earlier, later in pairwise(records[:LEAVE])]
        m.d.sync += valid[1:].eq(valid)
        fetched = self._store(m, records, writes, written)
        cell = _delayed(m, fetched, "cell")
        is_empty = _delayed(m, fetched.epoch != epoch, "is_empty")
        decision = self._decide(m, records, valid, returns, writes, cell, is_empty)
        m.d.sync += [written.key.eq(records[DECIDE].key), written.parent.eq(records[DECIDE].low)]
        m.d.sync += written.epoch.eq(Mux(records[DECIDE].op == Op.WIPE, 0, epoch))
        self._apply(m, decision, records[WRITE], _delayed(m, cell, "old", 2), records[LEAVE])

        is_free = decision.frees_place
        m.d.sync += [returns.eq(~is_free), self.sends.eq(valid[WRITE] & is_free)]
        m.d.comb += self.outgoing.eq(records[LEAVE])
        newcomer, has_newcomer = self._admit(m, is_free)
        m.d.sync += records[ADDRESS].eq(Mux(returns, records[LEAVE], newcomer))
        m.d.sync += valid[ADDRESS].eq(returns | has_newcomer)

        with m.If(self.sends & (self.outgoing.op == Op.END)):
            m.d.sync += epoch.eq(epoch + 1)
        with m.If(self.sends & (self.outgoing.op == Op.WIPE)):
            m.d.sync += epoch.eq(1)
        m.d.sync += self.restarted.eq(self.restart)
        with m.If(self.restarted):
            m.d.sync += [flag.eq(0) for flag in (valid, returns, self.sends)]
            m.d.sync += is_free.eq(1)
        return m

    def _admit(self, m: Module, has_room: Value) -> tuple[Value, Value]:
        """The next record from the queue, a cycle after there is room. None follows a fence in."""
        m.submodules.queue = queue = Queue(self._layout, *self._queue_size)
        newcomer = _delayed(m, queue.oldest, "newcomer")
        has_newcomer = Signal()
        holds_fence = Signal()
        m.d.comb += [
            queue.restart.eq(self.restarted),
            queue.push.eq(self.push),
            queue.newest.eq(self.incoming),
            queue.pop.eq(queue.has_oldest & has_room & ~holds_fence),
            self.crowded.eq(queue.crowded),
        ]
        m.d.sync += has_newcomer.eq(queue.pop)
        is_released = self.sends & is_fence(self.outgoing.op)
        m.d.sync += holds_fence.eq(queue.pop & queue.oldest_is_fence | holds_fence & ~is_released)
        with m.If(self.restarted):
            m.d.sync += [has_newcomer.eq(0), holds_fence.eq(0)]
        return newcomer, has_newcomer

    def _store(self, m: Module, records: list[Any], writes: Value, written: data.View) -> Any:
        """The cell of the record in the stage FETCH, in the block RAM's own register."""
        depth, word, fetched = 1 << self._address_bits, written.as_value(), []
        splits = self._may_split and depth >= _LEAST_DEPTH_IN_COLUMNS
        for number, bits in enumerate(columns(depth, len(word)) if splits else [slice(None)]):
            part = word[bits]
            column = memory.Memory(shape=len(part), depth=depth, init=[], attrs=UNCHECKED)
            m.submodules[f"cells{number}"] = column
            write, read = column.write_port(), column.read_port()
            m.d.comb += [write.addr.eq(records[WRITE].high), write.data.eq(part)]
            m.d.comb += [write.en.eq(writes), read.addr.eq(records[ADDRESS].high)]
            fetched.append(read.data)
        return _delayed(m, self._cell(Cat(fetched)), "fetched")

    def _hazards(self, m: Module, records: list[Any], writes: Value) -> tuple[Value, Value]:
        """Whether the cell was written while it was read, and whether it has been since.

        The first is for the record in the stage COMPARE, and the second for that in DECIDE.
        """
        addresses = [record.high[: self._address_bits] for record in records[READ:LEAVE]]
        own, *ahead = *addresses, _delayed(m, addresses[-1], "written_address")
        # Bit n is about the record that is n + 1 stages ahead.
        meets = _delayed(m, Cat(own == other for other in ahead), "meets", 2)
        wrote = Signal(3)
        m.d.sync += wrote.eq(Cat(writes, wrote))
        is_torn = meets[4] & wrote[2]
        was_stale = _delayed(m, (meets[1:4] & Cat(writes, wrote[:2])).any(), "was_stale")
        return is_torn, was_stale | _delayed(m, meets[0], "meets_next") & writes

    def _decide(
        self,
        m: Module,
        records: list[Any],
        valid: Signal,
        returns: Value,
        writes: Signal,
        cell: Any,
        is_empty: Value,
    ) -> _Decision:
        def reaches(vertex: Value) -> Value:
            return _is_at_least(vertex[: self._bits], self._cells.start)

        def found(name: str, value: Value) -> Value:
            return _delayed(m, value, name)

        def found_of_record(name: str, value: Value) -> Value:
            """It is 0 unless there is a record, so the decision need not ask for one."""
            return _delayed(m, value & ~self.restarted, name)

        is_torn, is_stale = self._hazards(m, records, writes)
        record, early = records[COMPARE], records[FETCH]
        is_here = found_of_record("is_here", valid[FETCH] & reaches(early.high))
        is_edge = record.op == Op.EDGE
        low = record.low[: self._bits]

        # COMPARE. An edge leaves with the same two ends whichever key stays, so sort them now.
        edge = found_of_record("edge", is_here & is_edge & ~is_torn)
        is_query = Value.cast(record.op).matches(Op.ASK, Op.FOLLOW)
        query = found("query", is_here & is_query)
        goes_to_parent = found_of_record(
            "goes_to_parent", is_here & (is_edge | is_query & ~is_empty)
        )
        asks = found("asks", is_here & (record.op == Op.ASK))
        wipes = found("wipes", valid[COMPARE] & (record.op == Op.WIPE))
        has_company = valid[:COMPARE].any() | valid[DECIDE:].any() | returns
        waits = valid[COMPARE] & is_fence(record.op) & has_company | is_here & is_edge & is_torn
        is_full = found("is_full", ~is_empty)
        wins = found("wins", is_less(Cat(record.key, 0), Cat(cell.key, is_empty)))
        # In two halves, so that no cycle has all of the comparison.
        differs = found("differs", Cat((cell.parent ^ low)[half::2].any() for half in range(2)))
        low_is_higher = found("low_is_higher", is_less(cell.parent, low))
        parent_is_here = found("parent_is_here", reaches(cell.parent))
        # What holds a record here, whatever its cell says.
        is_held = found_of_record("is_held", waits | is_here & is_edge & reaches(low))
        is_held |= found_of_record("was_blocked", valid[COMPARE] & self.blocked)

        # DECIDE. A stale cell is harmless to an edge that is heavier than the key that it read:
        # that cell's vertex and its old parent are still joined by lighter edges.
        must_retry = Signal(attrs=CUT)
        goes_round = Signal(attrs=CUT)
        ends_here = Signal(attrs=CUT)
        m.d.comb += [
            must_retry.eq(wins & is_stale),
            ends_here.eq(~is_full | ~differs.any()),
            goes_round.eq(is_held | goes_to_parent & parent_is_here),
        ]
        acts = edge & ~must_retry
        passes, climbs = acts & is_full, query & is_full
        m.d.sync += writes.eq(wipes | acts & wins)
        m.d.sync += valid[WRITE].eq(valid[DECIDE] & ~(acts & ends_here))
        stays = Mux(edge, must_retry | goes_round & ~ends_here, goes_round)
        return _Decision(
            takes_key=found("takes_key", passes & wins | asks & is_full),
            high_is_parent=found("high_is_parent", passes & ~low_is_higher | climbs),
            turns_over=found("turns_over", passes & low_is_higher),
            is_root=found("is_root", query & ~is_full),
            frees_place=_delayed(m, ~stays, "frees_place"),
        )

    def _apply(self, m: Module, decision: _Decision, record: Any, cell: Any, result: Any) -> None:
        m.d.sync += result.eq(record)
        with m.If(decision.takes_key):
            m.d.sync += result.key.eq(cell.key)
        with m.If(decision.high_is_parent):
            m.d.sync += result.high.eq(cell.parent)
        with m.If(decision.turns_over):
            m.d.sync += [result.high.eq(record.low), result.low.eq(cell.parent)]
        with m.If(decision.is_root):
            m.d.sync += result.op.eq(Op.ANSWER)
        with m.Elif(decision.high_is_parent & (record.op == Op.ASK)):
            m.d.sync += result.op.eq(Op.FOLLOW)


def _is_at_least(number: Value, bound: int) -> Value:
    """`number >= bound` in plain gates, of which a round bound takes few. Yosys would subtract."""
    verdict = Value.cast(1)
    for place in range(len(number)):
        verdict = number[place] & verdict if bound >> place & 1 else number[place] | verdict
    return verdict


def _register(layout: data.Layout, name: str) -> Any:
    return Signal(layout, name=name, reset_less=True)


def _delayed(m: Module, value: Any, name: str, cycles: int = 1) -> Any:
    for left in reversed(range(cycles)):
        earlier, value = value, Signal.like(value, name=f"{name}{left or ''}", reset_less=True)
        m.d.sync += value.eq(earlier)
    return value
