"""Instructions before they have addresses, and the packing of operations into them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ...isa import Compare, Flag, Flow, Guard, Link, Operand, Result, Write
from ...pace import Pace


class Field(NamedTuple):
    """A register under the name that a routine gave it."""

    name: str
    register: int


Record = tuple[Field, ...]
Members = dict[str, Any]  # values for members of the instruction set


class Mark(NamedTuple):
    """A point of a program that a report may show, with the fields that matter there."""

    name: str
    values: dict[str, Any]


@dataclass(eq=False)
class Step:
    """One instruction, and where it stands."""

    members: Members
    phase: str | None
    scope: Record
    flow: Flow = Flow.NEXT
    count: int = 1
    callee: "Routine | None" = None
    reads: set[int | str] = field(default_factory=set)
    writes: set[int | str] = field(default_factory=set)
    watched: set[int] = field(default_factory=set)  # registers whose later writes stay behind it
    marks: list[Mark] = field(default_factory=list)  # passed after the instruction itself
    final_marks: list[Mark] = field(default_factory=list)  # and after all its repeats and calls
    pace: Pace = field(kw_only=True)

    @property
    def waits(self) -> bool:
        return self.flow == Flow.WAIT

    @property
    def cycles(self) -> int:
        return self.cycles_of(self.count)

    def cycles_of(self, runs: int) -> int:
        """Of its first so many runs, with what they call."""
        return self.own_cycles(runs) + (runs * self.callee.cycles if self.callee else 0)

    def own_cycles(self, runs: int) -> int:
        """The same, without what they call."""
        first, further = self.pace.duration(self.members)
        return first + (runs - 1) * further if runs and self.flow == Flow.REPEAT else runs * first


@dataclass(eq=False)
class Routine:
    """A finished run of steps. All that is known of a program's cost is summed from these."""

    name: str
    steps: list[Step]
    block_bits: int | None = None  # the size of its region, if it takes one
    module: str = ""  # in which it is written; a loop has none
    is_skipped: bool = False  # the first arm of a branch

    def skip_in_worst_case(self) -> None:
        self.is_skipped = True
        for summed in ("cycles", "phases"):
            vars(self).pop(summed, None)

    def worst_case(self) -> Iterator[tuple[Step, int]]:
        """How often each step runs if no WAIT holds, and only a skipped arm takes its LEAVE."""
        has_left = False
        for step in self.steps:
            yield step, 0 if has_left else step.count
            has_left |= self.is_skipped and step.flow == Flow.LEAVE

    @cached_property
    def cycles(self) -> int:
        return sum(step.cycles for step, runs in self.worst_case() if runs)

    @cached_property
    def phases(self) -> Counter[str | None]:
        """Cycles by phase; under None, those that belong to the caller's."""
        phases: Counter[str | None] = Counter()
        for step, runs in self.worst_case():
            phases[step.phase] += step.own_cycles(runs)
            for phase, cycles in step.callee.phases.items() if step.callee else ():
                phases[phase or step.phase] += runs * cycles
        return phases

    @cached_property
    def stack_depth(self) -> int:
        calls = (s.callee.stack_depth + (s.flow == Flow.CALL) for s in self.steps if s.callee)
        return max(calls, default=0)

    @property
    def leaves(self) -> bool:
        return any(step.flow == Flow.LEAVE for step in self.steps)

    @cached_property
    def may_leave(self) -> bool:
        """It or a callee, so that its cycles depend on the data."""
        return self.leaves or any(step.callee.may_leave for step in self.steps if step.callee)

    @cached_property
    def mark_names(self) -> frozenset[str]:
        """Its own, and those of all that it calls."""
        own = (mark.name for step in self.steps for mark in (*step.marks, *step.final_marks))
        return frozenset(own).union(*(step.callee.mark_names for step in self.steps if step.callee))


def schedule(steps: list[Step], new: Step, alone: bool = False) -> None:
    """Add `new` to the earliest instruction that has room for it and keeps its meaning."""
    # An operation that names no word of a link means the first.
    if "read" in new.members and not new.members.keys().isdisjoint(_LINKS):
        new.members.setdefault("fill", 0)
    if "operand" in new.members or new.members.get("result") in _RESULT_READS:
        new.members.setdefault("tap", 0)
    new.reads, new.writes = _reads(new.members), _writes(new.members)
    home = None
    for step in reversed(steps) if new.flow == Flow.NEXT and not alone else ():
        straight = step.flow in (Flow.NEXT, Flow.REPEAT) and step.phase == new.phase
        if not straight or step.writes & (new.reads | new.writes) or step.watched & new.writes:
            break
        agrees = all(step.members.get(name, value) == value for name, value in new.members.items())
        if step.flow == Flow.NEXT and agrees:
            home = step
        if step.reads & new.writes:
            break
    if home is None:
        steps.append(new)
    else:
        home.members |= new.members
        home.reads |= new.reads
        home.writes |= new.writes


_LINKS = ("up", "down")
_OPERAND_READS = {
    Operand.UP: {"own", "up"},
    Operand.DOWN: {"own", "down"},
    Operand.PARTNER: {"own", "up", "down", "upper", "descending"},
}
_RESULT_READS = {Result.UP: {"up"}, Result.DOWN: {"down"}, Result.PARTNER: {"up", "down", "upper"}}
_FLAG_WRITES = {
    Flag.UPPER: "upper",
    Flag.DESCENDING: "descending",
    Flag.TOKEN: "token",
    Flag.PASS_TOKEN: "token",
}


def _reads(members: Members) -> set[int | str]:
    reads: set[int | str] = set()
    if "read" in members:
        reads.add(members["read"].register)
    for link in _LINKS:
        if members.get(link) in (Link.SHIFT, Link.SHIFT_LOAD, Link.SHIFT_INJECT):
            reads.add(link)
        if members.get(link) in (Link.INJECT, Link.SHIFT_INJECT):
            reads.add("token")
    if "operand" in members:
        reads |= _OPERAND_READS[members["operand"]]
    if "result" in members:
        reads |= _RESULT_READS.get(members["result"], set())
    if members.get("guard", Guard.TRUE) != Guard.TRUE:
        reads.add(members["guard"].name.lower())
    if members.get("compare") == Compare.NEXT:
        reads |= {"equal", "less"}
    if members.get("compare") == Compare.AT_TOKEN or members.get("flag") == Flag.PASS_TOKEN:
        reads.add("token")
    return reads


def _writes(members: Members) -> set[int | str]:
    writes: set[int | str] = {name for name in ("own", *_LINKS) if name in members}
    if members.get("write", Write.NEVER) != Write.NEVER:
        writes.add(members["target"].register)
    if members.get("compare", Compare.NONE) != Compare.NONE:
        writes |= {"equal", "less"}
    if "flag" in members:
        writes.add(_FLAG_WRITES[members["flag"]])
    return writes
