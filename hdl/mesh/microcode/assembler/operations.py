"""What a PE does on its own, and with one partner, in terms of named fields."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from ...config import Config
from ...geometry import IndexBit
from ...isa import BRANCH_LATENCY, Compare, Flag, Flow, Guard, Link, Operand, Port, Result, Write
from .emitter import Emitter
from .schedule import Field, Members, Record, Routine
from .timetable import timetable

Value = Field | int
_Arm = AbstractContextManager[None]


@dataclass(frozen=True)
class Condition:
    """A per-PE truth value. It lives in a flag, so the next test of its kind or a call ends it."""

    guard: Guard
    inverted: bool = False
    version: tuple[int, int] | None = None

    def __invert__(self) -> "Condition":
        return replace(self, inverted=not self.inverted)


EVERYWHERE = Condition(Guard.TRUE)


class Assembler(Emitter):
    """Operations that every PE runs at once. Each is one to three instructions, unless it says."""

    def __init__(self, config: Config, early_exit: bool = True) -> None:
        super().__init__(config)
        self.early_exit = early_exit
        self.ones = (1 << config.word_bits) - 1
        # Labels and indices leave the top bit free; setting it sorts a word after all the others.
        self.mark = 1 << config.label_bits

    def copy(self, target: Field, source: Value, where: Condition = EVERYWHERE) -> None:
        if isinstance(source, int):
            self.write(target, Result.ZERO, where, toggle=source)
        else:
            self.toggle(target, source, 0, where)

    def copy_record(self, target: Record, source: Record, where: Condition = EVERYWHERE) -> None:
        for to, word in zip(target, source, strict=True):
            self.copy(to, word, where)

    def indicate(self, target: Field, condition: Condition) -> None:
        """target = 1 where the condition holds, else 0"""
        self.copy(target, 0)
        self.copy(target, 1, where=condition)

    def toggle(
        self, target: Field, source: Field, bits: int, where: Condition = EVERYWHERE
    ) -> None:
        """target = source xor bits"""
        self.emit(read=source, up=Link.LOAD)
        self.write(target, Result.UP, where, toggle=bits)

    def swap(self, one: Field, other: Field, where: Condition = EVERYWHERE) -> None:
        self.emit(read=one, up=Link.LOAD)
        self.emit(read=other, down=Link.LOAD)
        self.write(other, Result.UP, where)
        self.write(one, Result.DOWN, where)

    def unmark(self, field: Field) -> None:
        self.toggle(field, field, self.mark, where=self.is_marked(field))

    def is_marked(self, field: Field) -> Condition:
        return ~self.less(field, self.mark)

    def subtract(self, target: Field, left: Field, right: Value) -> None:
        self._fetch(left, right)
        self.write(target, Result.DIFFERENCE, operand=Operand.DOWN)

    def add(self, target: Field, other: Value, where: Condition = EVERYWHERE) -> None:
        """target += other, as ~(~target - other)"""
        self._fetch(target, other)
        self.toggle(target, target, self.ones, where)
        self.emit(read=target, own=True)
        self.write(target, Result.DIFFERENCE, where, toggle=self.ones, operand=Operand.DOWN)

    def minimum(self, target: Field, other: Value, where: Condition = EVERYWHERE) -> None:
        """target = min(target, other)"""
        self._take_if(target, other, where, greater=True)

    def maximum(self, target: Field, other: Value, where: Condition = EVERYWHERE) -> None:
        """target = max(target, other)"""
        self._take_if(target, other, where, greater=False)

    def equal(self, left: Field | Record, right: Value | Record) -> Condition:
        self._compare(left, right)
        return self.condition(Guard.EQUAL)

    def less(self, left: Field | Record, right: Value | Record) -> Condition:
        self._compare(left, right)
        return self.condition(Guard.LESS)

    def parity(self, mask: int) -> Condition:
        """Where the coordinate bits under `mask` have odd parity."""
        self.emit(flag=Flag.UPPER, immediate=mask)
        return self.condition(Guard.UPPER)

    def offer(self, word: Field) -> None:
        """Put a word in `own` and on both links."""
        self.emit(read=word, own=True, up=Link.LOAD, down=Link.LOAD)

    def cross(
        self, bit: IndexBit, record: Record, arrivals: Sequence[Members], against: Record = ()
    ) -> None:
        """Trade words with the partner across `bit`. The first must be on offer already.

        Each arrival is the operation that takes the partner's word as `PARTNER`. If it compares,
        `own` holds that word of `against`, or else of the record itself.
        """
        compared = ["operand" in arrival for arrival in arrivals]
        trips = timetable(compared, bit.distance, self.config.link_words, not against)
        busy: dict[int, Members] = defaultdict(dict)
        for word, own, arrival, trip in zip(
            record, against or record, arrivals, trips, strict=True
        ):
            busy[trip.load] |= {"read": word, "fill": trip.link_word}
            busy[trip.arrive] |= arrival | {"tap": trip.link_word}
            if trip.fetch is not None:
                busy[trip.fetch] |= {"read": own, "own": True}

        shift = {"up": Link.SHIFT, "down": Link.SHIFT, "axis": bit.axis}
        find_side = {"flag": Flag.UPPER, "immediate": bit.coordinate}
        for before, cycle in pairwise(sorted(busy)):
            if cycle > before + 1:
                self.emit(times=cycle - before - 1, **shift, **find_side)
            members = busy[cycle] if "write" in busy[cycle] else busy[cycle] | find_side
            moves = any(trip.load < cycle < trip.arrive for trip in trips)
            if "fill" in members:
                members |= dict.fromkeys(("up", "down"), Link.SHIFT_LOAD if moves else Link.LOAD)
            self.emit(**(shift | members if moves else members))

    def receive(
        self, target: Record, source: Record, bit: IndexBit, where: Condition = EVERYWHERE
    ) -> None:
        """target = the partner's source"""
        self.offer(source[0])
        self.cross(bit, source, [self.writing(to, Result.PARTNER, where) for to in target])

    def shift_down(self, record: Record, axis: int, port: Port = Port.NONE) -> None:
        """Move the record one PE towards coordinate 0."""
        for word in record:
            self.emit(read=word, down=Link.LOAD)
            self.emit(down=Link.SHIFT, axis=axis, port=port)
            self.write(word, Result.DOWN)

    def leave_if(self, agreed: Condition) -> None:
        """End the enclosing loop if the condition holds. It must be the same in every PE."""
        # It stands alone, so that the program takes the same cycles without early exits.
        guard = self._guard(agreed if self.early_exit else ~EVERYWHERE)
        self.emit(flag=Flag.TOKEN, alone=True, **guard)
        self.emit(times=BRANCH_LATENCY)
        self.emit(flow=Flow.LEAVE)

    @contextmanager
    def either(self, agreed: Condition) -> Iterator[tuple[_Arm, _Arm]]:
        """A branch on a condition that is the same in every PE. It gives two arms for `with`.

        The mesh runs the first if the condition holds, and else the second. Without early exits the
        second always runs, so it must also be right when the condition holds. That makes it the
        worst case: if the first is the longer arm, the second waits out the difference.
        """
        # Each arm is a loop that leaves at once if the token is set. The first, if it runs, ends by
        # clearing the token. So the second skips itself just when the first did not.
        yield self._first_arm(~agreed), self._second_arm()

    @contextmanager
    def _first_arm(self, skipped: Condition) -> Iterator[None]:
        with self._arm(skipped if self.early_exit else EVERYWHERE):
            yield
            with self.phase("check"):
                self.set_token(~EVERYWHERE)

    @contextmanager
    def _second_arm(self) -> Iterator[None]:
        first = self._steps[-1].callee
        if not first or sum(step.flow == Flow.LEAVE for step in first.steps) != 1:
            raise ValueError("nothing may stand between two arms, and the first may leave no loop")
        first_cycles = first.cycles
        first.skip_in_worst_case()
        with self._arm(~Condition(Guard.TOKEN)):
            yield
            # Its own first instruction will move out, to call it.
            if (lead := first_cycles - Routine("arm", self._steps[1:]).cycles) > 0:
                with self.phase("check"):
                    self.emit(times=max(2, -(-lead // self.pace.duration({}).further)))

    @contextmanager
    def _arm(self, skipped: Condition) -> Iterator[None]:
        guard = self._guard(skipped)
        with self.loop(1):
            with self.phase("check"):
                self.emit(flag=Flag.TOKEN, **guard)
                self.emit(times=BRANCH_LATENCY)
                self.emit(flow=Flow.LEAVE)
            yield

    def set_token(self, where: Condition) -> None:
        self.emit(flag=Flag.TOKEN, **self._guard(where))

    def write(
        self, target: Field, result: Result, where: Condition = EVERYWHERE, **members: Any
    ) -> None:
        """The second half of an operation, for routines that fetch their own operands."""
        self.emit(**self.writing(target, result, where, **members))

    def writing(
        self,
        target: Field,
        result: Result,
        where: Condition = EVERYWHERE,
        *,
        toggle: int = 0,
        **members: Any,
    ) -> Members:
        """What `write` emits."""
        always = {"target": target, "result": result, "write": Write.ALWAYS, "immediate": toggle}
        return always | self._guard(where) | members

    def condition(self, guard: Guard) -> Condition:
        """What a flag holds at this point."""
        return Condition(guard, version=self._version(guard))

    def _version(self, guard: Guard) -> tuple[int, int]:
        return self._versions["call"], self._versions[guard.name.lower()]

    def _guard(self, where: Condition) -> Members:
        if where.version not in (None, self._version(where.guard)):
            raise ValueError("this condition was overwritten by a later test, loop or call")
        return {"guard": where.guard, "invert": where.inverted}

    def _compare(self, left: Field | Record, right: Value | Record) -> None:
        lefts = (left,) if isinstance(left, Field) else left
        rights = (right,) if isinstance(right, Value) else right
        for word, pair in enumerate(zip(lefts, rights, strict=True)):
            self._fetch(*pair)
            compare = Compare.NEXT if word else Compare.FIRST
            self.emit(operand=Operand.DOWN, greater=False, compare=compare)

    def _take_if(self, target: Field, other: Value, where: Condition, greater: bool) -> None:
        self._fetch(target, other)
        test = {"operand": Operand.DOWN, "greater": greater, "compare": Compare.NONE}
        self.write(target, Result.DOWN, where, write=Write.IF_LESS, **test)

    def _fetch(self, left: Field, right: Value) -> None:
        with self._in_register(right) as operand:
            self.emit(read=operand, down=Link.LOAD)
        self.emit(read=left, own=True)

    @contextmanager
    def _in_register(self, value: Value) -> Iterator[Field]:
        if isinstance(value, Field):
            yield value
            return
        with self.fields("constant") as (constant,):
            self.copy(constant, value)
            yield constant
