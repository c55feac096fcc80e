"""The loops of a user's program."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from ...geometry import z_order
from ..assembler import schedule
from ..routines.scanning import Combine, reduce
from .calls import Call, NoResult, ProgramError
from .fields import Field
from .structure import Structure, checked, integer

MAX_TURNS = 2**32 - 1


class Loops(Structure):
    """The part of `ProgramBuilder` that repeats a block, and guards the field that counts turns."""

    _counters: schedule.Record = ()  # of the loops that are open

    @checked
    def repeat(self, times: int, *, index: Field | None = None) -> AbstractContextManager[None]:
        """The mesh runs the `with` block this often. The microcode holds it once.

        `index` counts the turns that are over: it is 0 in the first.
        """
        turns = self._turns(times, least=0)
        call, counter = self._call, self._counter(index, turns)

        def block() -> Iterator[NoResult]:
            with self._looping(turns, counter, call):
                yield from self._turn(counter, call)

        return self._block(block())

    @checked
    def until_stable(
        self, *fields: Field, at_most: int, changed: Field | None = None, index: Field | None = None
    ) -> AbstractContextManager[None]:
        """Repeat the `with` block until a turn changes none of these fields in any PE.

        `changed` ends as 1 if `at_most` turns were too few to see that, and else as 0. Without it,
        too few turns are a warning in `simulate`. `index` is as for `repeat`.
        """
        asm, watched, turns = self._asm, self._distinct(fields), self._turns(at_most, least=1)
        self._distinct(fields, [field for field in (changed, index) if field is not None])
        call, counter = self._call, self._counter(index, turns)
        flag = None if changed is None else self._target(changed)

        def block() -> Iterator[NoResult]:
            with asm.fields(*["before"] * len(watched)) as before, self._scope():
                with self._looping(turns, counter, call):
                    asm.copy_record(before, watched)
                    yield from self._turn(counter, call)
                    asm.indicate(before[0], ~asm.equal(before, watched))
                    reduce(asm, z_order(asm.config), before[0], Combine.MAXIMUM)
                    if flag:
                        asm.copy(flag, before[0])
                    asm.leave_if(asm.equal(before[0], 0))
                if not flag:
                    asm.show("stopped", call=call, changed=before[0], turns=turns)
            self._show(call)

        return self._block(block())

    def _target(self, field: Field) -> schedule.Field:
        """A field that is about to be written."""
        self._check_writable(self._own(field))
        return field._held

    def _check_writable(self, field: schedule.Field) -> None:
        if field in self._counters:
            raise ValueError(f"{field.name} counts the turns of its loop; change a copy of it")

    @contextmanager
    def _looping(self, turns: int, counter: schedule.Field | None, call: Call) -> Iterator[None]:
        outer = self._counters
        if counter:
            if counter in outer:
                raise ProgramError(f"{call}: {counter.name} counts an outer loop's turns already")
            self._counters = (*outer, counter)
            self._asm.copy(counter, 0)
            self._show(call)
        with self._asm.loop(turns):
            yield
        self._counters = outer

    def _turn(self, counter: schedule.Field | None, call: Call) -> Iterator[NoResult]:
        yield NoResult(
            f"`{call.method}` on line {call.line} gives nothing for `as`; to count the turns, "
            'make i = mesh.field("i"), and pass index=i'
        )
        if counter:
            self._asm.add(counter, 1)
            self._show(call)

    def _counter(self, index: Field | None, turns: int) -> schedule.Field | None:
        if index is not None and turns > self._asm.ones:
            raise ValueError(f"an index counts up to {self._asm.ones:,} turns, not {turns:,}")
        return None if index is None else self._own(index)

    def _turns(self, turns: int, least: int) -> int:
        turns = integer("a loop's turns", turns)
        if not least <= turns <= MAX_TURNS:
            raise ValueError(f"a loop has {least} to {MAX_TURNS:,} turns, not {turns}")
        return turns
