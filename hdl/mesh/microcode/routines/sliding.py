"""Moving a word along an axis, in all PEs at once and one hop a cycle."""

from ...isa import Link, Result
from ..assembler.operations import Assembler, Value
from ..assembler.schedule import Field, Members


def slide(asm: Assembler, field: Field, axis: int, distance: int) -> None:
    """Towards higher coordinates if `distance` is positive. Zeros move in."""
    if distance:
        link, result = ("up", Result.UP) if distance > 0 else ("down", Result.DOWN)
        load: Members = {link: Link.LOAD}
        shift: Members = {link: Link.SHIFT}
        asm.emit(read=field, **load)
        asm.emit(axis=axis, times=min(abs(distance), asm.config.side), **shift)
        asm.write(field, result)


def slide_and_fill(asm: Assembler, field: Field, axis: int, distance: int, fill: Value) -> None:
    """A PE that nothing reaches takes its own `fill`."""
    with asm.fields("moved", "reached") as (moved, reached):
        asm.copy(moved, field)
        asm.copy(reached, 1)
        for word in (moved, reached):
            slide(asm, word, axis, distance)
        asm.copy(field, fill)
        asm.copy(field, moved, where=asm.equal(reached, 1))


def rotate(asm: Assembler, field: Field, axis: int, distance: int) -> None:
    """No wire joins the two ends of a row, so what wraps around travels back along it."""
    if distance := distance % asm.config.side:
        with asm.fields("wrapped") as (wrapped,):
            asm.copy(wrapped, field)
            slide(asm, field, axis, distance)
            slide(asm, wrapped, axis, distance - asm.config.side)
            asm.maximum(field, wrapped)
