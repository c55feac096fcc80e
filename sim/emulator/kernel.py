"""What each instruction does, in software: the emulator's inner loops, compiled by Numba.

The state is one array with a row for each register and a column for each PE. An instruction is a
few plain passes over rows, which the compiler vectorises. A run of plain shifts, which is most of a
large sort, is a single pass. There is one thread: several would have to meet after every
instruction, and would spend a busy machine's time waiting for each other.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ...hdl.mesh import isa
from ...hdl.mesh.config import LINK_WORDS, Config
from ...hdl.mesh.pe import named_state
from .compiling import compiled

Array = Any  # Numba compiles each function for the word type at hand


def _numbered(name: str, members: Any) -> Any:
    return IntEnum(name, members, start=0, module=__name__)


def _plain(enum: Any) -> Any:
    return _numbered(enum.__name__, {member.name: member.value for member in enum})


Link, Operand, Compare, Result = map(_plain, (isa.Link, isa.Operand, isa.Compare, isa.Result))
Write, Guard, Flag, Flow, Port = map(_plain, (isa.Write, isa.Guard, isa.Flag, isa.Flow, isa.Port))
Column = _numbered("Column", [*(m.name.upper() for m in isa.MEMBERS), "FIRST", "FURTHER"])

# What other PEs read is written to a spare row, which then trades places with the old one.
_NAMED = [name.upper() for name in named_state(Config(side=2, link_words=max(LINK_WORDS)))]
Row = _numbered("Row", [*_NAMED, *(f"NEXT_{name}" for name in _NAMED), "TRUE", "REGISTERS"])
_SPARE = len(_NAMED)  # from a row to its spare
Count = _numbered("Count", "ADDRESS TURNS DEPTH PHASE CYCLE TAKEN GIVEN LAST_PORT_CYCLE WRITES")
Stop = _numbered("Stop", "BUDGET WAIT PHASE DISAGREEMENT")

# PEs that go through all passes together, so that their rows stay in the first-level cache.
CHUNK = 2048
SCRATCH_ROWS = 5


class Ring(NamedTuple):
    """The ring runs along the rows, where it is a plain shift one way or the other, and turns."""

    runs_down: Array  # for each PE: the one before it on the ring is the next in memory
    turns: Array  # the PEs for which it is neither that nor the previous one, in order
    before_turns: Array


def ring_of(behind: Array, word: type) -> Ring:
    step = behind - np.arange(len(behind))
    step[[0, -1]] = 0  # these lack a neighbour in memory
    turns = np.flatnonzero(abs(step) != 1)
    return Ring((step == 1).astype(word), turns, behind[turns])


@compiled
def run(
    table: Array,
    immediates: Array,
    geometry: tuple[int, int, int, Ring, Array],
    machine: tuple[Array, Array, Array, Array, Array],
    faces: tuple[Array, Array],
    budget: int,
    counts_writes: bool,
) -> int:
    """Run one instruction, and as many more as end within `budget` cycles.

    It also stops after a WAIT, and before a new phase.
    """
    state, rows, counts, stack, scratch = machine
    incoming, outgoing = faces
    tally = counts[Count.WRITES.value : Count.WRITES.value + counts_writes]  # empty unless wanted
    spent = 0
    while spent < budget:
        address = counts[Count.ADDRESS.value]
        op = table[address]
        cycles = next_cycles(op, counts)
        if spent and spent + cycles > budget:
            break
        phase = op[Column.PHASE.value]
        if phase and phase != counts[Count.PHASE.value]:
            if spent:
                return Stop.PHASE.value
            counts[Count.PHASE.value] = phase

        token = state[rows[Row.TOKEN.value]]
        if op[Column.FLOW.value] == Flow.LEAVE.value and not _all_alike(token):
            return Stop.DISAGREEMENT.value
        runs = 1
        if _repeats_a_plain_shift(op, geometry[1]):
            turns = counts[Count.TURNS.value] or op[Column.COUNT.value]
            runs = min(turns, 1 + max(0, budget - spent - cycles) // op[Column.FURTHER.value])
            cycles += (runs - 1) * op[Column.FURTHER.value]
        _advance(op, counts, stack, token[0] != 0, runs)

        face = incoming[-1]  # zeros
        if op[Column.PORT.value] == Port.TAKE.value:
            face = incoming[counts[Count.TAKEN.value]]
            counts[Count.TAKEN.value] += 1
        elif op[Column.PORT.value] == Port.GIVE.value:
            _copy(outgoing[counts[Count.GIVEN.value]], state[rows[Row.DOWN.value]])
            counts[Count.GIVEN.value] += 1
        if op[Column.PORT.value] != Port.NONE.value:
            counts[Count.LAST_PORT_CYCLE.value] = counts[Count.CYCLE.value] + cycles - 1

        pes = state.shape[1]
        for start in range(0, pes, CHUNK):
            stop = start + min(pes, CHUNK)
            _shift_links(op, geometry, state, rows, face, runs, start, stop)
            _execute(op, immediates[address], geometry, state, rows, scratch, tally, start, stop)
        _trade_rows(op, rows, geometry[2])
        counts[Count.CYCLE.value] += cycles
        spent += cycles
        if op[Column.FLOW.value] == Flow.WAIT.value:
            return Stop.WAIT.value
    return Stop.BUDGET.value


@compiled
def next_cycles(op: Array, counts: Array) -> int:
    """Of the instruction's next run."""
    is_repeated = op[Column.FLOW.value] == Flow.REPEAT.value and counts[Count.TURNS.value] > 0
    return op[Column.FURTHER.value if is_repeated else Column.FIRST.value]


@compiled
def _repeats_a_plain_shift(op: Array, dims: int) -> bool:
    """Whether all but the shift along an axis has the same effect once as many times."""
    return (
        op[Column.FLOW.value] == Flow.REPEAT.value
        and op[Column.AXIS.value] < dims
        and op[Column.UP.value] in (Link.HOLD.value, Link.SHIFT.value)
        and op[Column.DOWN.value] in (Link.HOLD.value, Link.SHIFT.value)
        and op[Column.FLAG.value] in (Flag.NONE.value, Flag.UPPER.value, Flag.DESCENDING.value)
        and op[Column.WRITE.value] == Write.NEVER.value
        and op[Column.COMPARE.value] == Compare.NONE.value
        and op[Column.PORT.value] == Port.NONE.value
    )


@compiled
def _advance(op: Array, counts: Array, stack: Array, token: bool, runs: int) -> None:
    """The sequencer."""
    address, depth = counts[Count.ADDRESS.value], counts[Count.DEPTH.value]
    turns_after = (counts[Count.TURNS.value] or op[Column.COUNT.value]) - runs
    flow = op[Column.FLOW.value]
    following, turns = address + 1, 0
    if flow == Flow.REPEAT.value and turns_after:
        following, turns = address, turns_after
    elif flow == Flow.CALL.value:
        stack[depth, 0], stack[depth, 1] = address, turns_after
        following, depth = op[Column.ADDRESS.value], depth + 1
    elif flow == Flow.JUMP.value:
        following = op[Column.ADDRESS.value]
    elif flow == Flow.RETURN.value or (flow == Flow.LEAVE.value and token):
        depth -= 1
        turns = stack[depth, 1] if flow == Flow.RETURN.value else 0
        following = stack[depth, 0] + (turns == 0)
    counts[Count.ADDRESS.value], counts[Count.TURNS.value] = following, turns
    counts[Count.DEPTH.value] = depth


@compiled
def _shift_links(
    op: Array,
    geometry: Any,
    state: Array,
    rows: Array,
    face: Array,
    distance: int,
    start: int,
    stop: int,
) -> None:
    side, dims, link_words, ring, _ = geometry
    axis = op[Column.AXIS.value]
    for column, link, hops in (
        (Column.UP.value, Row.UP.value, distance),
        (Column.DOWN.value, Row.DOWN.value, -distance),
    ):
        for word in range(link_words):
            if not _shifts(op, column, word):
                continue
            old, new = state[rows[link + word]], state[rows[link + word + _SPARE], start:stop]
            if axis == dims:
                _follow_ring(new, old, start, ring)
            else:
                _shift(new, old, start, side**axis, side, hops)
                first = max(start, len(old) - len(face))
                if link + word == Row.DOWN.value and axis == dims - 1 and first < stop:
                    _copy(new[first - start :], face[first + len(face) - len(old) :])


@compiled
def _shifts(op: Array, column: int, word: int) -> bool:
    loads = word == op[Column.FILL.value] and op[column] & Link.LOAD.value
    return bool(op[column] & Link.SHIFT.value) and not loads


@compiled
def _load_links(
    op: Array, state: Array, rows: Array, fetched: Array, start: int, stop: int
) -> None:
    """A word that does not shift loads in place, since no other PE reads it in this cycle."""
    word = op[Column.FILL.value]
    for column, link in ((Column.UP.value, Row.UP.value), (Column.DOWN.value, Row.DOWN.value)):
        new = state[rows[link + word + _SPARE * _shifts(op, column, word)], start:stop]
        if op[column] & Link.LOAD.value:
            _copy(new, fetched)
        elif op[column] & Link.INJECT.value:
            _overwrite(new, state[rows[Row.TOKEN.value], start:stop], fetched)


@compiled
def _execute(
    op: Array,
    immediate: Any,
    geometry: Any,
    state: Array,
    rows: Array,
    scratch: Array,
    tally: Array,
    start: int,
    stop: int,
) -> None:
    """Everything but the shifts, ordered so that each pass still sees the cycle's old state."""
    ring, word_mask = geometry[3:]
    own, kept = state[Row.OWN.value, start:stop], scratch[1, : stop - start]
    fetched = state[Row.REGISTERS.value + op[Column.READ.value], start:stop]
    write, flag = op[Column.WRITE.value], op[Column.FLAG.value]

    next_token = state[rows[Row.TOKEN.value + _SPARE], start:stop]
    if flag == Flag.TOKEN.value:
        guard = state[rows[_guard_row(op[Column.GUARD.value])], start:stop]
        _toggle(next_token, guard, op[Column.INVERT.value])
    elif flag == Flag.PASS_TOKEN.value:
        _follow_ring(next_token, state[rows[Row.TOKEN.value]], start, ring)

    if write != Write.NEVER.value or op[Column.COMPARE.value] != Compare.NONE.value:
        if op[Column.READ.value] == op[Column.TARGET.value]:
            _copy(kept, fetched)
            fetched = kept
        _compare_and_write(op, immediate, word_mask[0], state, rows, scratch, tally, start, stop)
    if op[Column.OWN.value]:
        _copy(own, fetched)
    _load_links(op, state, rows, fetched, start, stop)
    if flag == Flag.UPPER.value:
        _parity(state[Row.UPPER.value, start:stop], start, immediate)
    elif flag == Flag.DESCENDING.value:
        _parity(state[Row.DESCENDING.value, start:stop], start, immediate)


@compiled
def _compare_and_write(
    op: Array,
    immediate: Any,
    word_mask: Any,
    state: Array,
    rows: Array,
    scratch: Array,
    tally: Array,
    start: int,
    stop: int,
) -> None:
    size = stop - start
    computed, partner, outcome = scratch[0, :size], scratch[2, :size], scratch[3, :size]
    own, upper = state[Row.OWN.value, start:stop], state[Row.UPPER.value, start:stop]
    up = state[rows[Row.UP.value + op[Column.TAP.value]], start:stop]
    down = state[rows[Row.DOWN.value + op[Column.TAP.value]], start:stop]
    equal, less = state[Row.EQUAL.value, start:stop], state[Row.LESS.value, start:stop]
    write, compare = op[Column.WRITE.value], op[Column.COMPARE.value]
    source, result = op[Column.OPERAND.value], op[Column.RESULT.value]

    if source == Operand.PARTNER.value or result == Result.PARTNER.value:
        _choose(partner, upper, up, down)
    operand = (
        partner if source == Operand.PARTNER.value else up if source == Operand.UP.value else down
    )

    if write == Write.IF_LESS.value or compare != Compare.NONE.value:
        greater = op[Column.GREATER.value] != 0
        if source == Operand.PARTNER.value:
            descending = state[Row.DESCENDING.value, start:stop]
            for i in range(size):
                reverse = greater ^ (upper[i] != descending[i])
                outcome[i] = _is_less(own[i], operand[i], reverse)
        else:
            for i in range(size):
                outcome[i] = _is_less(own[i], operand[i], greater)
        if compare == Compare.NEXT.value:
            for i in range(size):
                outcome[i] = less[i] ^ (less[i] ^ outcome[i]) & equal[i]

    if write != Write.NEVER.value:
        word = up if result == Result.UP.value else down if result == Result.DOWN.value else partner
        if result == Result.ZERO.value:
            word = computed
            word[:] = 0
        elif result == Result.DIFFERENCE.value:
            word = computed
            for i in range(size):
                word[i] = own[i] - operand[i] & word_mask

        # It writes where two rows are equal, which takes a plain rename just one pass.
        left, right = state[Row.TRUE.value, :size], state[Row.TRUE.value, :size]
        if write == Write.IF_LESS.value:
            left = outcome
        elif write == Write.IF_EQUAL.value:
            left, right = own, operand
        if op[Column.GUARD.value] != Guard.TRUE.value or op[Column.INVERT.value]:
            guard = state[rows[_guard_row(op[Column.GUARD.value])], start:stop]
            allowed, invert = scratch[4, :size], op[Column.INVERT.value]
            for i in range(size):
                allowed[i] = (left[i] == right[i]) & (guard[i] != invert)
            left, right = allowed, state[Row.TRUE.value, :size]
        target = state[Row.REGISTERS.value + op[Column.TARGET.value], start:stop]
        # A mask, since a condition would compile to masked stores, which are slow.
        for i in range(size):
            new, old = word[i] ^ immediate, target[i]
            target[i] = old ^ (old ^ new) & -np.int64(left[i] == right[i])
        for i in range(size * len(tally)):
            tally[0] += left[i] == right[i]

    if compare != Compare.NONE.value:
        token = state[rows[Row.TOKEN.value], start:stop]
        _update_flags(compare, equal, less, own, operand, outcome, token)


@compiled
def _update_flags(
    compare: int,
    equal: Array,
    less: Array,
    own: Array,
    operand: Array,
    outcome: Array,
    token: Array,
) -> None:
    if compare == Compare.AT_TOKEN.value:
        _overwrite(less, token, outcome)
        for i in range(len(equal)):
            equal[i] ^= (equal[i] ^ (own[i] == operand[i])) & token[i]
        return
    first = compare == Compare.FIRST.value
    for i in range(len(equal)):
        less[i], equal[i] = outcome[i], (first | (equal[i] != 0)) & (own[i] == operand[i])


@compiled
def _trade_rows(op: Array, rows: Array, link_words: int) -> None:
    for column, link in ((Column.UP.value, Row.UP.value), (Column.DOWN.value, Row.DOWN.value)):
        for word in range(link_words):
            if _shifts(op, column, word):
                _trade(rows, link + word)
    if op[Column.FLAG.value] in (Flag.TOKEN.value, Flag.PASS_TOKEN.value):
        _trade(rows, Row.TOKEN.value)


@compiled
def _trade(rows: Array, row: int) -> None:
    rows[row], rows[row + _SPARE] = rows[row + _SPARE], rows[row]


@compiled
def _guard_row(guard: int) -> int:
    if guard == Guard.EQUAL.value:
        return Row.EQUAL.value
    if guard == Guard.LESS.value:
        return Row.LESS.value
    if guard == Guard.UPPER.value:
        return Row.UPPER.value
    return Row.TOKEN.value if guard == Guard.TOKEN.value else Row.TRUE.value


@compiled
def _shift(new: Array, old: Array, start: int, stride: int, side: int, hops: int) -> None:
    """new = the part of `old` from `start`, moved `hops` PEs up the axis of `stride`."""
    source = start - hops * stride
    skipped = min(len(new), max(0, -source))
    moved = old[source + skipped : max(0, source + len(new))]
    _copy(new[skipped : skipped + len(moved)], moved)
    period, emptied = stride * side, stride * min(abs(hops), side)
    boundary = 0 if hops > 0 else period - emptied
    for first in range(boundary - start % period, len(new), period):
        new[max(0, first) : max(0, first + emptied)] = 0


@compiled
def _follow_ring(new: Array, old: Array, start: int, ring: Ring) -> None:
    """new = the part of `old` from `start`, moved one PE along the ring."""
    stop = start + len(new)
    low, high = max(start, 1), min(stop, len(old) - 1)
    inner, runs_down = new[low - start : high - start], ring.runs_down[low:high]
    _choose(inner, runs_down, old[low + 1 : high + 1], old[low - 1 : high - 1])
    for turn in range(np.searchsorted(ring.turns, start), np.searchsorted(ring.turns, stop)):
        new[ring.turns[turn] - start] = old[ring.before_turns[turn]]


@compiled
def _parity(flags: Array, start: int, mask: Any) -> None:
    """Rows start on a multiple of their length, so each doubling toggles one coordinate bit."""
    selected, odd = (2 * start + 1) & np.int64(mask), 0
    while selected:
        selected, odd = selected & selected - 1, odd ^ 1
    flags[0] = odd
    done = 1
    while done < len(flags):
        _toggle(flags[done : 2 * done], flags[:done], (2 * done & np.int64(mask)) != 0)
        done *= 2


@compiled
def _all_alike(flags: Array) -> bool:
    differ = 0
    for flag in flags:
        differ |= flag != flags[0]
    return not differ


@compiled
def _is_less(left: Any, right: Any, reverse: bool) -> bool:
    return (reverse ^ (left < right)) & (left != right)


@compiled
def _choose(target: Array, flag: Array, if_set: Array, if_clear: Array) -> None:
    for i in range(len(target)):
        target[i] = if_clear[i] ^ (if_clear[i] ^ if_set[i]) & -np.int64(flag[i])


@compiled
def _overwrite(target: Array, flag: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] ^= (target[i] ^ source[i]) & -np.int64(flag[i])


@compiled
def _toggle(target: Array, source: Array, bits: Any) -> None:
    for i in range(len(target)):
        target[i] = source[i] ^ bits


@compiled
def _copy(target: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]
