"""The operations that each PE does on its own fields."""

from collections.abc import Callable

from ..assembler import operations, schedule
from ..assembler.operations import Assembler, Condition
from ..routines import arithmetic
from .fields import Field
from .loops import Loops
from .structure import Value, checked, constant

_SIGNED = "; compare with less or greater, and pass signed=True"


class Arithmetic(Loops):
    """The part of `ProgramBuilder` that computes and compares."""

    @checked
    def copy(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._asm.copy(self._target(target), self._value(value), self._where(where))
        self._derived(target, value, None if where is None else target, where)

    @checked
    def add(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._combine_into(Assembler.add, target, value, where)

    @checked
    def subtract(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(Assembler.subtract, target, value, where)

    @checked
    def minimum(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._combine_into(Assembler.minimum, target, self._unsigned(value, _SIGNED), where)

    @checked
    def maximum(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._combine_into(Assembler.maximum, target, self._unsigned(value, _SIGNED), where)

    @checked
    def multiply(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(arithmetic.multiply, target, value, where)

    @checked
    def divide(
        self,
        target: Field,
        value: Value,
        *,
        remainder: Field | None = None,
        where: Field | None = None,
    ) -> None:
        """target //= value, and `remainder` takes what is left. By 0 the quotient is all ones."""
        results = [target] if remainder is None else [target, remainder]
        self._distinct(results)
        asm, divisor = self._asm, self._value(self._unsigned(value))
        if divisor == 0:
            raise ValueError("this divides by 0")
        with asm.fields("quotient", "rest") as (quotient, rest):
            arithmetic.divide(asm, quotient, rest, self._own(target), divisor)
            acts = self._where(where)
            for result, word in zip(results, (quotient, rest), strict=False):
                asm.copy(self._target(result), word, acts)
        for result in reversed(results):
            self._derived(result, target, value, where)

    @checked
    def bitwise_and(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(arithmetic.bitwise_and, target, value, where)

    @checked
    def bitwise_or(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(arithmetic.bitwise_or, target, value, where)

    @checked
    def bitwise_xor(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(arithmetic.bitwise_xor, target, value, where)

    @checked
    def bitwise_not(self, target: Field, *, where: Field | None = None) -> None:
        self._update(arithmetic.bitwise_xor, target, self._asm.ones, where)

    @checked
    def shift_left(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        """Shift the bits within each word; `shift` moves words between PEs."""
        self._update(arithmetic.shift_left, target, self._unsigned(value), where)

    @checked
    def shift_right(self, target: Field, value: Value, *, where: Field | None = None) -> None:
        self._update(arithmetic.shift_right, target, self._unsigned(value), where)

    @checked
    def equal(
        self, target: Field, left: Value, value: Value | None = None, *, right: Value | None = None
    ) -> None:
        """target = 1 where left equals value, else 0. `right` is another name for `value`."""
        self._test(self._asm.equal, target, left, _either_name(value, right))

    @checked
    def less(
        self,
        target: Field,
        left: Value,
        value: Value | None = None,
        *,
        right: Value | None = None,
        signed: bool = False,
    ) -> None:
        """target = 1 where left is below value, else 0. `right` is another name for `value`."""
        self._test_order(target, left, _either_name(value, right), signed)

    @checked
    def greater(self, target: Field, left: Value, value: Value, *, signed: bool = False) -> None:
        """target = 1 where left is above value, else 0"""
        self._test_order(target, value, left, signed)

    @checked
    def logical_not(self, target: Field, *, where: Field | None = None) -> None:
        """target = 1 where it was 0, else 0"""
        self._update(arithmetic.is_equal, target, 0, where)

    def _combine_into(
        self, combine: Callable[..., None], target: Field, value: Value, where: Field | None
    ) -> None:
        combine(self._asm, self._target(target), self._value(value), self._where(where))
        self._derived(target, target, value, where)

    def _update(
        self, compute: Callable[..., None], target: Field, value: Value, where: Field | None
    ) -> None:
        with self._asm.fields("result") as (result,):
            compute(self._asm, result, self._target(target), self._value(value))
            self._asm.copy(self._target(target), result, self._where(where))
        self._derived(target, target, value, where)

    def _test_order(self, target: Field, low: Value, high: Value, signed: bool) -> None:
        asm = self._asm
        least = -asm.mark if signed else 0
        for value in (low, high):
            if not signed:
                self._unsigned(value, "; pass signed=True")
            elif not isinstance(value, Field) and constant(value) >= asm.mark:
                raise ValueError(f"a signed word is {least:,} to {asm.mark - 1:,}, not {value}")
        self._test(self._signed_less if signed else asm.less, target, low, high)

        if isinstance(low, Field) == isinstance(high, Field):
            if low is high and isinstance(low, Field):
                self._call.warn(f"this never holds, since it compares `{low.name}` with itself")
        elif not isinstance(high, Field) and high == least:
            advice = "; words are unsigned unless you pass signed=True" * (not signed)
            self._call.warn(f"this never holds, since no word is less than {high}{advice}")
        elif not isinstance(low, Field) and low == least + asm.ones:
            self._call.warn(f"this never holds, since no word is greater than {low}")

    def _signed_less(self, left: schedule.Field, right: operations.Value) -> Condition:
        """Flipping the top bit turns the order of signed words into that of unsigned ones."""
        asm = self._asm
        with asm.fields("left", "right") as flipped:
            for copy, word in zip(flipped, (left, right), strict=True):
                asm.copy(copy, word)
                asm.toggle(copy, copy, asm.mark)
            return asm.less(*flipped)

    def _test(
        self, compare: Callable[..., Condition], target: Field, left: Value, right: Value
    ) -> None:
        if isinstance(left, Field):
            holds = compare(self._own(left), self._value(right))
        else:
            with self._asm.fields("constant") as (constant,):
                self._asm.copy(constant, self._value(left))
                holds = compare(constant, self._value(right))
        self._asm.indicate(self._target(target), holds)
        self._derived(target, left, right)


def _either_name(*values: Value | None) -> Value:
    given = [value for value in values if value is not None]
    if len(given) != 1:
        raise ValueError("expected one value to compare with")
    return given[0]
