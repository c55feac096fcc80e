"""The structure of a user's program: its fields and phases, from its inputs to its answer."""

import operator
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

from ....arguments import described, wrong_kind
from ....beats import BeatField
from ....ports import LOAD, UNLOAD
from ...config import MAX_REGISTERS, Config
from ..assembler import operations, schedule
from ..assembler.operations import EVERYWHERE, Assembler, Condition
from ..assembler.program import Program, link
from ..routines.transfer import load, unload
from .calls import Call, NoResult, error_at, result_of
from .fields import Block, Field
from .folding import with_fold

Value = Field | int
_Method = TypeVar("_Method", bound=Callable[..., Any])


def checked(method: _Method) -> _Method:
    """Errors name the caller's line, and the report shows that line with what it did."""

    @wraps(method)
    def call(self: "Structure", *arguments: Any, **options: Any) -> Any:
        caller = sys._getframe(1)
        self._calls += 1
        self._call = Call.at(caller, self._calls, method.__name__)
        self._source_files |= {os.path.abspath(self._call.file)}
        try:
            if self._finished:
                raise ValueError("the program is already finished")
            for given in (*arguments, *options.values()):
                _refuse_a_result(given)
            result = method(self, *arguments, **options)
            needed, held = self._asm.registers_needed, self._asm.config.registers or MAX_REGISTERS
            if needed > held:
                raise ValueError(f"this needs {needed} registers, but a PE has {held}")
        except (ValueError, TypeError) as error:
            raise error_at(caller, error) from None
        if not self._finished and not isinstance(result, AbstractContextManager):
            self._show(self._call)
        is_operation = result is None and method.__name__ != "__init__"
        return result_of(self._call, caller) if is_operation else result

    return cast(_Method, call)


def idle(
    asm: Assembler, padding: schedule.Field, where: schedule.Field | None
) -> Iterator[Condition]:
    """One after the other: the PEs that have no record, and those that `where` leaves out."""
    yield ~asm.equal(padding, 0)
    if where:
        yield asm.equal(where, 0)


def integer(name: str, given: Any, wanted: str = "a whole number") -> int:
    try:
        return operator.index(given)
    except TypeError:
        raise wrong_kind(name, wanted, given) from None


def constant(given: Any) -> int:
    return integer("a value", given, "a field or a whole number")


def _refuse_a_result(given: object) -> None:
    for each in given if isinstance(given, list | tuple) else [given]:
        if isinstance(each, NoResult):
            raise ValueError(each.advice)


class Structure:
    """The part of `ProgramBuilder` that keeps the fields, and checks each use of one.

    It leaves a mark `line` after each call, for the report. The other marks are for the checks of
    `host/solving/doubts.py`.
    """

    _call: Call
    _finished, _calls = False, 0
    _source_files: frozenset[str] = frozenset()
    _ring_side = 0  # until a call needs a ring

    @checked
    def __init__(self, config: Config, inputs: Sequence[str]) -> None:
        if not isinstance(config, Config):
            raise ValueError(f"config is a Config, such as Config(side=4), not {described(config)}")
        names = list(inputs) if isinstance(inputs, Iterable) else []
        if isinstance(inputs, str) or not names:
            raise ValueError("inputs is a list of one name or more")
        self._asm, self._registers = Assembler(with_fold(config)), ExitStack()
        self._blocks: list[Call] = []
        self._fields: list[Field] = []
        self._ended: list[Field] = []
        self.inputs = tuple(map(self._allocate, names))
        self.padding = self._allocate("padding")
        load(self._asm, self._distinct([*self.inputs, self.padding]))
        self._phase = ExitStack()
        self._phase.enter_context(self._asm.phase("compute"))

    def __repr__(self) -> str:
        if not hasattr(self, "padding"):  # a traceback may show a builder that was refused
            return super().__repr__()
        fields = ", ".join(field.name for field in self._fields if field is not self.padding)
        state = "finished, " * self._finished
        return f"<ProgramBuilder: {state}{self._asm.config.title}, fields {fields}>"

    @checked
    def field(self, name: str, value: Value = 0) -> Field:
        """A new field. It lasts to the end, unless it is made in `temporary` or `until_stable`."""
        return self._new(name, value)

    @checked
    def temporary(self, name: str, value: Value = 0) -> AbstractContextManager[Field]:
        """A field for a `with` block. It ends with the block, as does any field made inside."""
        call = self._call
        self._value(value)
        self._check_name(name)

        def block() -> Iterator[Field]:
            with self._scope():
                field = self._new(name, value)
                self._show(call)
                yield field

        return self._block(block())

    @checked
    def phase(self, name: str) -> AbstractContextManager[None]:
        """Count the `with` block's cycles under `name`. Of nested phases, the inner one counts."""
        if not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise ValueError(f"a phase's name is a line of text, not {name!r}")
        if name in (LOAD, UNLOAD):
            raise ValueError(f"the core has a phase called {name} already")

        def block() -> Iterator[NoResult]:
            with self._asm.phase(name, overrides=True):
                yield NoResult("`phase` gives nothing for `as`")

        return self._block(block())

    @checked
    def finish(self, *outputs: Field) -> Program:
        """The program that answers with these fields."""
        if self._blocks:
            method, line = self._blocks[-1].method, self._blocks[-1].line
            raise ValueError(f"`{method}` on line {line} is still open, or was made without `with`")
        record, bits = self._distinct(outputs), self._asm.config.word_bits
        self._asm.show("answered", call=self._call, record=record)
        self._phase.close()
        unload(self._asm, record)
        self._complete()
        self._finished = True
        # The core pads whole beats. Within a beat, only the sender knows which records are filler.
        marker_bits = int(self._asm.config.beat_edges > 1)
        inputs = (
            *(BeatField(field.name, bits) for field in self.inputs),
            BeatField("padding", marker_bits, 1, is_marker=True),
        )
        answer = tuple(BeatField(field.name, bits) for field in record)
        program = link(self._asm, "custom", inputs, answer, self._ring_side or 1)
        return replace(program, source_files=self._source_files)

    def _complete(self) -> None:
        """Assemble what had to wait for the whole program."""

    def _show(self, call: Call) -> None:
        record = tuple(field._held for field in self._fields)
        self._asm.show("line", call=call, record=record)
        self._asm.watch(record)

    def _derived(self, target: Field, *sources: Value | None) -> None:
        """In each PE, `target` now speaks of the same record as these do, if there are any."""
        record = tuple(source._held for source in sources if isinstance(source, Field))
        self._asm.show("derived", target=target._held, sources=record)

    def _block(self, steps: Iterator[Any]) -> AbstractContextManager[Any]:
        """Counted as open from now on, so that a forgotten `with` does not pass unnoticed."""
        self._blocks.append(call := self._call)

        @contextmanager
        def entered() -> Iterator[Any]:
            yield from steps
            self._blocks.remove(call)

        return Block(entered())

    @contextmanager
    def _scope(self) -> Iterator[None]:
        outer, count = self._registers, len(self._fields)
        with ExitStack() as self._registers:
            yield
        self._ended += self._fields[count:]
        self._registers, self._fields = outer, self._fields[:count]

    def _new(self, name: str, value: Value) -> Field:
        start, field = self._value(value), self._allocate(name)
        self._asm.copy(field._held, start)
        self._derived(field, value)
        return field

    def _allocate(self, name: str) -> Field:
        self._check_name(name)
        self._fields += map(Field, self._registers.enter_context(self._asm.fields(name)))
        return self._fields[-1]

    def _check_name(self, name: str) -> None:
        if not (isinstance(name, str) and name.isidentifier() and name.isascii()):
            raise ValueError(f"a field's name is an identifier, not {name!r}")
        if any(field.name == name for field in self._fields):
            raise ValueError(f"there is already a field called {name}")

    def _own(self, field: Field) -> schedule.Field:
        if any(field is ended for ended in self._ended):
            raise ValueError(f"{field.name} ended with its `with` block")
        if isinstance(field, list | tuple):
            raise ValueError("expected the fields one by one, and not in a list")
        if not any(field is own for own in self._fields):
            raise ValueError(f"{field!r} is not a field of this program")
        return field._held

    def _optional(self, field: Field | None) -> schedule.Field | None:
        return None if field is None else self._own(field)

    def _distinct(self, *groups: Sequence[Field]) -> schedule.Record:
        if any(isinstance(group, Field) for group in groups):
            raise ValueError("expected a list of fields, not one field")
        for group in groups:
            if isinstance(group, str) or not isinstance(group, Iterable):
                raise ValueError(f"expected a list of fields, not {described(group)}")
        record = tuple(self._own(field) for group in groups for field in group)
        if not record or len(set(record)) < len(record):
            raise ValueError("expected one field or more, each only once")
        return record

    def _value(self, value: Value) -> operations.Value:
        if isinstance(value, Field):
            return self._own(value)
        if not -self._asm.mark <= (number := constant(value)) <= self._asm.ones:
            raise ValueError(f"{value} does not fit a word of {self._asm.config.word_bits} bits")
        return number & self._asm.ones

    def _unsigned(self, value: Value, advice: str = "") -> Value:
        """For an operation that would take a negative constant for a large one."""
        if not isinstance(value, Field) and constant(value) < 0:
            raise ValueError(f"`{self._call.method}` is for unsigned words, not {value}{advice}")
        return value

    def _where(self, field: Field | None) -> Condition:
        return EVERYWHERE if field is None else ~self._asm.equal(self._own(field), 0)
