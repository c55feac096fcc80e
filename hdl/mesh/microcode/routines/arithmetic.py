"""Bit operations, multiplication and division, from a PE that can only subtract and compare.

A comparison reads a word's top bit, and adding the word to itself brings up the next one. So most
of these are a loop with a turn for each bit. `result` must be a field of its own.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ..assembler.operations import Assembler, Condition, Value
from ..assembler.schedule import Field, Record


def bitwise_and(asm: Assembler, result: Field, left: Field, right: Value) -> None:
    with _bit_by_bit(asm, result, left, right) as words, asm.fields("both") as (both,):
        asm.copy(both, words[0])
        asm.minimum(both, words[1])
        asm.toggle(result, result, 1, where=_top_bit(asm, both))


def bitwise_or(asm: Assembler, result: Field, left: Field, right: Value) -> None:
    with _bit_by_bit(asm, result, left, right) as words, asm.fields("either") as (either,):
        asm.copy(either, words[0])
        asm.maximum(either, words[1])
        asm.toggle(result, result, 1, where=_top_bit(asm, either))


def bitwise_xor(asm: Assembler, result: Field, left: Field, right: Value) -> None:
    if isinstance(right, int):
        asm.toggle(result, left, right)
        return
    with _bit_by_bit(asm, result, left, right) as words:
        for word in words:
            asm.toggle(result, result, 1, where=_top_bit(asm, word))


def multiply(asm: Assembler, result: Field, left: Field, right: Value) -> None:
    with _bit_by_bit(asm, result, right) as (factor,):
        asm.add(result, left, where=_top_bit(asm, factor))


def divide(asm: Assembler, quotient: Field, rest: Field, left: Field, right: Value) -> None:
    """Long division. By 0, the quotient is all ones, and all of `left` is the rest."""
    asm.copy(rest, 0)
    with _bit_by_bit(asm, quotient, left) as (digits,), asm.fields("reduced") as (reduced,):
        asm.add(rest, rest)
        asm.toggle(rest, rest, 1, where=_top_bit(asm, digits))
        asm.subtract(reduced, rest, right)
        goes_into = ~asm.less(rest, right)
        asm.copy(rest, reduced, where=goes_into)
        asm.toggle(quotient, quotient, 1, where=goes_into)


def shift_left(asm: Assembler, result: Field, word: Field, places: Value) -> None:
    asm.copy(result, word)
    if isinstance(places, int):
        with asm.loop(min(places, asm.config.word_bits)):
            asm.add(result, result)
        return
    with asm.fields("turn") as (turn,):
        asm.copy(turn, 0)
        with asm.loop(asm.config.word_bits):
            asm.add(result, result, where=asm.less(turn, places))
            asm.add(turn, 1)


def shift_right(asm: Assembler, result: Field, word: Field, places: Value) -> None:
    """Takes the word's bits from the top, and drops those of the last `places` turns."""
    bits = asm.config.word_bits
    with asm.fields("taken", "left") as (taken, left):
        asm.copy(result, 0)
        asm.copy(left, bits)
        with _bit_by_bit(asm, taken, word) as (rest,):
            asm.toggle(taken, taken, 1, where=_top_bit(asm, rest))
            asm.subtract(left, left, 1)
            asm.copy(result, taken, where=asm.equal(left, places))


def is_equal(asm: Assembler, result: Field, left: Field, right: Value) -> None:
    asm.indicate(result, asm.equal(left, right))


@contextmanager
def _bit_by_bit(asm: Assembler, result: Field, *words: Value) -> Iterator[Record]:
    """In each turn `result` has just doubled, and each word's copy has its next bit on top."""
    with asm.fields(*["bits"] * len(words)) as copies:
        for copy, word in zip(copies, words, strict=True):
            asm.copy(copy, word)
        asm.copy(result, 0)
        with asm.loop(asm.config.word_bits):
            asm.add(result, result)
            yield copies
            for copy in copies:
                asm.add(copy, copy)


def _top_bit(asm: Assembler, word: Field) -> Condition:
    return ~asm.less(word, asm.mark)
