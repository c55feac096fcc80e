"""When a run passes each of its program's marks."""

from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from ....ports import LOAD, UNLOAD
from ...isa import Flow
from .program import Program
from .schedule import Mark, Routine, Step

_TURNS = 32  # of a long loop, this many first turns are followed, and as many of the rest


class Passing(NamedTuple):
    mark: Mark
    cycle: int  # the state after this cycle is the one that the mark speaks of
    turns: tuple[int, ...]  # of the loops around it, outermost first, from 0


def passings(
    program: Program,
    load_cycles: int,
    leaves: Callable[[int], bool],
    names: frozenset[str],
    every_turn: bool,
) -> Iterator[Passing]:
    """Of the marks with these names, in order. `leaves` says if the LEAVE in a cycle is taken."""
    cycle = load_cycles

    def passed(marks: list[Mark], turns: tuple[int, ...]) -> Iterator[Passing]:
        return (Passing(mark, cycle - 1, turns) for mark in marks if mark.name in names)

    def repeat(step: Step, outer: tuple[int, ...], shown: bool) -> Iterator[Passing]:
        nonlocal cycle
        callee, turn = step.callee, 0
        may_leave = bool(callee and callee.may_leave)
        inside = {mark.name for mark in step.marks}.union(callee.mark_names if callee else ())
        has_marks = shown and not names.isdisjoint(inside)
        while turn < step.count:
            wanted = turn if every_turn else _next_shown(turn, step.count)
            wanted = wanted if has_marks else step.count
            if turn < wanted and not may_leave:
                cycle += step.cycles_of(wanted) - step.cycles_of(turn)
                turn = wanted
                continue
            turns = (*outer, turn) if step.count > 1 else outer
            cycle += step.own_cycles(turn + 1) - step.own_cycles(turn)
            yield from passed(step.marks if turn == wanted else [], turns)
            if callee and (yield from run(callee, turns, turn == wanted)):
                return
            turn += 1

    def run(
        routine: Routine, turns: tuple[int, ...], shown: bool
    ) -> Generator[Passing, None, bool]:
        """Gives whether it left its loop."""
        for step in routine.steps:
            if step.phase not in (LOAD, UNLOAD):
                yield from repeat(step, turns, shown)
            if step.flow == Flow.LEAVE and leaves(cycle - 1):
                return True
            yield from passed(step.final_marks if shown else [], turns)
        return False

    yield from run(program.main, (), True)


def _next_shown(turn: int, count: int) -> int:
    """The first turn from `turn` on that is followed. The last one always is."""
    return turn if turn < _TURNS else turn + (count - 1 - turn) % -(-count // _TURNS)
