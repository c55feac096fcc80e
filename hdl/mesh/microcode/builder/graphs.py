"""The forest and the components of a graph, as steps of a user's program.

A call is assembled only in `finish`, since two things depend on the later calls. The mesh has just
one ring for all of them. And calls share their microcode only if they work in the same registers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ....arguments import text
from ..algorithms.choosing import ALGORITHMS, Chooser, Method, check_algorithm
from ..algorithms.costs import Costs
from ..algorithms.edges import Job
from ..assembler import operations, schedule
from ..assembler.collector import collector_paused
from ..assembler.image import Image
from ..assembler.operations import Assembler
from ..assembler.schedule import Record, Routine
from .calls import Call
from .fields import Field
from .loops import Loops
from .structure import Value, checked, idle


@dataclass(frozen=True)
class _Request:
    """What a call asks for. Without a weight, it asks for the labels."""

    algorithm: str
    target: schedule.Field
    ends: tuple[operations.Value, ...]
    weight: tuple[operations.Value, ...]
    where: schedule.Field | None
    padding: schedule.Field
    scope: Record  # the fields that must keep their values

    def emit(self, asm: Assembler, method: Method) -> None:
        with (
            asm.fields("u", "v", "origin" if self.weight else "label") as (u, v, answer),
            asm.fields(*["weight"] * len(self.weight)) as weight,
        ):
            for field, value in zip((u, v, *weight), (*self.ends, *self.weight), strict=True):
                asm.copy(field, value)
            for no_edge in idle(asm, self.padding, self.where):
                asm.copy(u, 0, no_edge)  # the edge (0, 0) is in no forest, and has the label 0
                asm.copy(v, 0, no_edge)
            if self.weight:
                method.emit(asm, Job(u, v, weight, origin=answer, label=None))
                asm.indicate(self.target, _is_odd(asm, answer, scratch=u))
            else:
                method.emit(asm, Job(u, v, (), origin=None, label=answer))
                asm.copy(self.target, answer)


@dataclass
class _Step:
    call: Call
    request: _Request
    routine: Routine
    method: Method
    spare_registers: int


class Graphs(Loops):
    """The part of `ProgramBuilder` that calls the forest algorithms."""

    _graph_steps: tuple[_Step, ...] = ()
    _costs: Costs | None = None

    @checked
    def forest(
        self,
        target: Field,
        u: Value,
        v: Value,
        weight: Value | Sequence[Value],
        *,
        where: Field | None = None,
        algorithm: str = "auto",
    ) -> None:
        """target = 1 where the edge (u, v) is in the minimum spanning forest, else 0

        Ties go to the lower PE number. A list of weights has the most significant first.
        """
        words = list(weight) if isinstance(weight, Sequence) else [weight]
        if not words:
            raise ValueError("forest needs a weight; for any spanning forest, pass 0")
        self._add_step(algorithm, target, (u, v), words, where)

    @checked
    def components(
        self,
        target: Field,
        u: Value,
        v: Value,
        *,
        where: Field | None = None,
        algorithm: str = "auto",
    ) -> None:
        """target = the lowest vertex of the component of the edge (u, v)"""
        self._add_step(algorithm, target, (u, v), [], where)

    def _add_step(
        self,
        algorithm: str,
        target: Field,
        ends: Sequence[Value],
        weight: Sequence[Value],
        where: Field | None,
    ) -> None:
        check_algorithm(self._asm.config, text("algorithm", algorithm))
        request = _Request(
            algorithm,
            self._target(target),
            tuple(map(self._value, ends)),
            tuple(self._value(self._unsigned(word)) for word in weight),
            self._optional(where),
            self.padding._held,
            self._asm.scope,
        )
        method, trial = self._choose(request, self._ring_side)
        if trial.fits and self._ring_side not in (0, method.ring_side) and method.ring_side > 1:
            method, trial = self._widen_ring(request, method, trial)
        if not trial.fits:
            raise ValueError(self._refusal(request, method, trial))
        if method.ring_side > 1:
            self._ring_side = method.ring_side
        routine = self._asm.call_later(self._call.method)
        self._graph_steps += (_Step(self._call, request, routine, method, -trial.excess),)
        self._derived(target, *ends, where)

    def _widen_ring(
        self, request: _Request, pipeline: Method, trial: Image
    ) -> tuple[Method, Image]:
        """The pipeline needs a ring through the whole mesh, so earlier calls are planned anew."""
        anew = [self._choose(step.request, pipeline.ring_side) for step in self._graph_steps]
        for step, (_, earlier) in zip(self._graph_steps, anew, strict=True):
            if not earlier.fits and request.algorithm == "auto":
                others = tuple(name for name in ALGORITHMS[1:] if name != pipeline.name)
                return self._chooser(request, self._ring_side).fastest_of(others)
            if not earlier.fits:
                raise ValueError(
                    f"the pipeline takes the mesh's only ring, and without a ring of its own the "
                    f"call on line {step.call.line} has {_fields(earlier.excess)} too many"
                )
        for step, (method, earlier) in zip(self._graph_steps, anew, strict=True):
            step.method, step.spare_registers = method, -earlier.excess
        return pipeline, trial

    def _choose(self, request: _Request, ring_side: int) -> tuple[Method, Image]:
        return self._chooser(request, ring_side).choose(request.algorithm)

    def _chooser(self, request: _Request, ring_side: int) -> Chooser[Image]:
        self._costs = self._costs or Costs(self._asm.config)
        words, trial = len(request.weight), partial(self._trial, request)
        return Chooser(self._costs, trial, words, not words, ring_side)

    def _trial(self, request: _Request, method: Method) -> Image:
        asm = Assembler(self._asm.config)
        with asm.fields(*(field.name for field in request.scope)), asm.phase("call"):
            request.emit(asm, method)
        return Image(method.name, asm.config, asm.finish(), asm.registers_needed)

    def _refusal(self, request: _Request, method: Method, trial: Image) -> str:
        held, needed = len(request.scope), trial.registers_needed - len(request.scope)
        other = '; algorithm="auto" may find a smaller method' * (method.name != "pipeline")
        return (
            f"the program has {_fields(trial.excess)} too many here: {method.name} needs {needed} "
            f"registers beside the {held} in use, and a PE has "
            f"{trial.registers_needed - trial.excess}{other * (request.algorithm != 'auto')}"
        )

    @collector_paused()
    def _complete(self) -> None:
        for step in self._graph_steps:
            scope = step.request.scope
            alike = (
                s.request.scope for s in self._graph_steps if s.method.name == step.method.name
            )
            gaps = (len(other) - len(scope) for other in alike)
            unused = ["unused"] * max(gap for gap in gaps if gap <= step.spare_registers)
            with self._asm.defining(step.routine, scope), self._asm.fields(*unused):
                step.request.emit(self._asm, step.method)


def _is_odd(asm: Assembler, word: schedule.Field, scratch: schedule.Field) -> operations.Condition:
    asm.toggle(scratch, word, 1)
    return asm.less(scratch, word)


def _fields(count: int) -> str:
    return f"{count} field{'s' * (count != 1)}"
