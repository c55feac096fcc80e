"""Moving a word along an axis, in all PEs at once and one hop a cycle."""

from ...isa import Link, Result
from ..assembler.operations import Assembler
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


def rotate(asm: Assembler, field: Field, axis: int, distance: int) -> None:
    """No wire joins the two ends of a row, so what wraps around travels back along it."""
    if distance := distance % asm.config.side:
        with asm.fields("wrapped") as (wrapped,):
            asm.copy(wrapped, field)
            slide(asm, field, axis, distance)
            slide(asm, wrapped, axis, distance - asm.config.side)
            asm.maximum(field, wrapped)
