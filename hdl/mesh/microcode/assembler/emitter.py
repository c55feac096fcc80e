"""The structure of microcode: registers, phases, loops and calls."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from ....paces import pace_of
from ...config import Config
from ...geometry import IndexBit
from ...isa import Flow
from .schedule import Field, Mark, Members, Record, Routine, Step, schedule

_Choice = TypeVar("_Choice")
_LEAST_SAVING = 0.03


class _Assembled(NamedTuple):
    routine: Routine
    floor: int | None  # its scratch registers start here; None if it has none


class Emitter:
    """Collects operations into routines.

    Registers are allocated as a stack, so a routine's scratch lies above its callers' fields.
    """

    def __init__(self, config: Config) -> None:
        self.config, self.pace = config, pace_of(config)
        self.registers_needed = 0
        self._steps: list[Step] = []
        self._scope: Record = ()
        self._phase: str | None = None
        self._in_routine = False
        self._routine_name = "main"
        self._used_scratch = False
        self._assembled: dict[Hashable, list[_Assembled]] = defaultdict(list)
        # Counts the writes of each flag, and calls, to catch a condition that has gone stale.
        self._versions: Counter[int | str] = Counter()

    @property
    def scope(self) -> Record:
        """The fields that exist at this point."""
        return self._scope

    @contextmanager
    def fields(self, *names: str) -> Iterator[Record]:
        """Registers that last for the `with` block. They start with leftovers."""
        outer = self._scope
        new = tuple(Field(name, register) for register, name in enumerate(names, len(outer)))
        self._scope += new
        self._used_scratch |= bool(new)
        self.registers_needed = max(self.registers_needed, len(self._scope))
        yield new
        self._scope = outer

    def release(self, newest: Record) -> None:
        """End these fields before their block does, so that their registers serve others."""
        kept = len(self._scope) - len(newest)
        assert self._scope[kept:] == newest
        self._scope = self._scope[:kept]

    @contextmanager
    def phase(self, name: str, overrides: bool = False) -> Iterator[None]:
        """Count the block's cycles under `name`, unless an enclosing phase has them."""
        outer = self._phase
        if not self._in_routine:
            self._phase = name if overrides else outer or name
        yield
        self._phase = outer

    @contextmanager
    def loop(self, times: int) -> Iterator[None]:
        """Run the block `times` times, at no cost in cycles if it starts and ends with work."""
        outer, self._steps = self._steps, []
        self._versions["call"] += 1
        yield
        body, self._steps = self._steps, outer
        self._versions["call"] += 1
        if times == 0 or not body:
            return
        if times == 1 and all(step.flow != Flow.LEAVE for step in body):
            outer += body
            return
        # The instruction that calls the body runs once a turn, so it can be the body's first.
        first = body.pop(0) if body[0].flow == Flow.NEXT else self._step({}, body[0].phase)
        first.flow, first.count = Flow.CALL if body else Flow.REPEAT, times
        first.scope = self._scope
        first.callee = self._close(Routine(f"{self._routine_name}.loop", body)) if body else None
        outer.append(first)

    def emit(
        self, *, flow: Flow = Flow.NEXT, times: int = 1, alone: bool = False, **members: Any
    ) -> None:
        """One operation, as members of the instruction set. It must name all that it relies on.

        It joins an earlier instruction that has room for it, unless it is to stand `alone`.
        """
        if times > 1:
            flow = Flow.REPEAT
        step = self._step(members, self._phase, flow, times)
        schedule(self._steps, step, alone)
        self._versions.update(step.writes)

    def show(self, name: str, /, **values: Any) -> None:
        """Leave a mark for the report. It costs nothing, and changes no instruction."""
        if self._steps:
            last = self._steps[-1]
            (last.marks if last.flow == Flow.NEXT else last.final_marks).append(Mark(name, values))

    def watch(self, record: Record) -> None:
        """A mark here sees no later write to these fields. That may cost a cycle."""
        if self._steps:
            self._steps[-1].watched |= {field.register for field in record}

    def call(self, body: Callable[..., None], *arguments: Hashable) -> None:
        """Call `body` as a routine. Calls with equal arguments share one copy of it."""
        if self._phase is None and not self._in_routine:
            body(self, *arguments)  # in place, so that its own phases count
            return
        routine, floor = self._assemble(body, arguments)
        self._used_scratch |= floor is not None
        self._versions["call"] += 1
        if routine.steps:
            self._call(routine)

    def call_later(self, name: str) -> Routine:
        """Call a routine that is empty until `defining` gives it its steps."""
        self._versions["call"] += 1
        self._call(routine := Routine(name, []))
        return routine

    @contextmanager
    def defining(self, routine: Routine, scope: Record) -> Iterator[None]:
        """The block's operations become the routine's, with scratch registers above `scope`."""
        outer = self._steps, self._scope, self._phase, self._in_routine, self._routine_name
        self._steps, self._scope, self._phase, self._in_routine = routine.steps, scope, None, True
        self._routine_name = routine.name
        yield
        self._close(routine)
        self._steps, self._scope, self._phase, self._in_routine, self._routine_name = outer

    def count(self, block: Callable[[], None]) -> int:
        """The worst-case cycles of what `block` emits, which is then dropped."""
        outer, self._steps = self._steps, []
        with self.phase("counted"):
            block()
        counted, self._steps = self._steps, outer
        return Routine("counted", counted).cycles

    def cheaper(self, emit: Callable[[_Choice], None], plain: _Choice, other: _Choice) -> _Choice:
        """The choice for which `emit` takes fewer cycles. Nothing is emitted.

        The other one takes more microcode, so it must save enough to be worth that.
        """
        if other == plain:
            return plain
        cycles, other_cycles = (self.count(partial(emit, choice)) for choice in (plain, other))
        return other if other_cycles < cycles * (1 - _LEAST_SAVING) else plain

    def finish(self) -> Routine:
        return Routine("main", self._steps)

    def _step(
        self, members: Members, phase: str | None, flow: Flow = Flow.NEXT, count: int = 1
    ) -> Step:
        return Step(members, phase, self._scope, flow, count, pace=self.pace)

    def _assemble(self, body: Callable[..., None], arguments: tuple[Hashable, ...]) -> _Assembled:
        copies = self._assembled[body, arguments]
        for copy in copies:
            if copy.floor is None or copy.floor >= len(self._scope):
                return copy
        routine = Routine(body.__name__.lstrip("_"), [], module=body.__module__.rpartition(".")[2])
        used_scratch, self._used_scratch = self._used_scratch, False
        with self.defining(routine, self._scope):
            body(self, *arguments)
        if isinstance(region := arguments[0], tuple) and all(
            isinstance(b, IndexBit) for b in region
        ):
            routine.block_bits = len(region)
        copies.append(_Assembled(routine, len(self._scope) if self._used_scratch else None))
        self._used_scratch = used_scratch
        return copies[-1]

    def _call(self, routine: Routine) -> None:
        step = self._last_plain(self._steps, self._phase)
        step.flow, step.callee, step.scope = Flow.CALL, routine, self._scope

    def _close(self, routine: Routine) -> Routine:
        if not (steps := routine.steps):
            return routine
        last = steps[-1]
        # After a jump, a LEAVE in the callee would end our caller's loop.
        if last.callee and last.count == 1 and not last.callee.leaves:
            last.flow = Flow.JUMP
        else:
            self._last_plain(steps, last.phase).flow = Flow.RETURN
        # Summed now, while the callees' sums are at hand, so that no deep recursion follows. A
        # loop of the main program must wait, since it may call a routine that is not yet defined.
        if self._in_routine:
            _ = routine.cycles, routine.phases, routine.stack_depth
        return routine

    def _last_plain(self, steps: list[Step], phase: str | None) -> Step:
        """A last step that is free to carry a call or a return."""
        if not steps or steps[-1].flow != Flow.NEXT or steps[-1].phase != phase:
            steps.append(self._step({}, phase))
        return steps[-1]


_Arguments = ParamSpec("_Arguments")
_Emitter = TypeVar("_Emitter", bound=Emitter)


def routine(
    body: Callable[Concatenate[_Emitter, _Arguments], None],
) -> Callable[Concatenate[_Emitter, _Arguments], None]:
    """Make a function a microcode routine. Its arguments are positional and hashable."""

    @wraps(body)
    def call(emitter: _Emitter, /, *arguments: Any) -> None:
        emitter.call(body, *arguments)

    return call  # pyright: ignore[reportReturnType]
