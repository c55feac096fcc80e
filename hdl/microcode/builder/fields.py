"""What a user holds for a field, and the errors that name the user's line."""

import dis
import sys
from collections.abc import Callable
from numbers import Number
from types import FrameType
from typing import Any, NoReturn

from ...config import ConfigError
from ..assembler import schedule

_METHODS = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "and": "bitwise_and",
    "or": "bitwise_or",
    "xor": "bitwise_xor",
    "lshift": "shift_left",
    "rshift": "shift_right",
    "floordiv": "shift_right",
    "truediv": "shift_right",
    "mod": "bitwise_and",
    "pow": "multiply",
}
_ADVICE = {
    **{
        f"{side}{name}": f"{use}(target, value)"
        for name, use in _METHODS.items()
        for side in ("", "r")
    },
    **dict.fromkeys(("lt", "le", "gt", "ge"), "less(target, left, value), and then where=target"),
    "invert": "bitwise_not(target)",
    "neg": "subtract(target, value)",
    "bool": "an operation with where=FIELD; or until_stable(...) in place of `while`",
    "index": "repeat(times) with a plain number, or until_stable(...)",
}


class ProgramError(ConfigError):
    """A misuse of `ProgramBuilder`. The message starts with the caller's file and line."""


def error_at(caller: FrameType, message: object) -> ProgramError:
    return ProgramError(f"{caller.f_code.co_filename}, line {caller.f_lineno}: {message}")


class Field:
    """A word in every PE. Its values exist only on the mesh, so Python cannot compute with it."""

    __array_ufunc__ = None  # so that NumPy's numbers leave the operators to us
    __hash__ = object.__hash__

    def __init__(self, held: schedule.Field) -> None:
        self.name, self._held = held.name, held

    def __repr__(self) -> str:
        return f"<field {self.name}>"

    def __eq__(self, other: object) -> bool:
        caller = sys._getframe(1)
        # A list may still be searched for a field; that comparison is not written as `==`.
        is_written = caller.f_code.co_code[caller.f_lasti] == dis.opmap["COMPARE_OP"]
        if isinstance(other, Number) or (is_written and isinstance(other, Field)):
            raise self._misuse(caller, "equal(target, left, value), and then where=target")
        return self is other

    def _misuse(self, caller: FrameType, advice: str) -> ProgramError:
        cause = (
            f"`{self.name}` has a value in each PE, and none that Python can test or compute with"
        )
        return error_at(caller, f"{cause}; call the builder's {advice}")


def _refusal(advice: str) -> Callable[..., NoReturn]:
    def refuse(field: Field, *_: Any) -> NoReturn:
        raise field._misuse(sys._getframe(1), advice)

    return refuse


for _operator, _advice in _ADVICE.items():
    setattr(Field, f"__{_operator}__", _refusal(_advice))
