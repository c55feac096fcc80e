"""What a user holds for a field or a block. Misusing either is an error that says what to do."""

import dis
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from numbers import Number
from types import FrameType
from typing import Any, NoReturn

from ..assembler import schedule
from .calls import ProgramError, error_at

_METHODS = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "and": "bitwise_and",
    "or": "bitwise_or",
    "xor": "bitwise_xor",
    "lshift": "shift_left",
    "rshift": "shift_right",
}
_CALLS = {name: f"call the builder's {method}(target, value)" for name, method in _METHODS.items()}
_CALLS |= dict.fromkeys(
    ("floordiv", "truediv", "mod"),
    "call the builder's divide(target, value, remainder=FIELD)",
)
_CALLS["pow"] = "call the builder's multiply(target, value) for each factor"
_COMPARE = "call the builder's {}(target, left, value), and then pass where=target"
_ADVICE = {
    **{f"{side}{name}": advice for name, advice in _CALLS.items() for side in ("", "r")},
    **dict.fromkeys(("lt", "le", "gt", "ge"), _COMPARE.format("less or greater")),
    "invert": "call the builder's bitwise_not(target)",
    "getitem": "for the value of another PE, call the builder's broadcast or lookup",
    "setitem": "to change some PEs only, pass where=FIELD to the builder's copy",
    "neg": _CALLS["sub"],
    "bool": "for `if`, pass where=FIELD to an operation; for `not`, call logical_not; "
    "for `while`, use until_stable",
    "index": "this must be a plain number; to repeat while fields change, use until_stable",
}


class Field:
    """A word in every PE. Its values exist only on the mesh, so Python cannot compute with it."""

    __array_ufunc__ = None  # so that NumPy's numbers leave the operators to us
    __hash__ = object.__hash__
    __iter__ = None  # or Python would take `__getitem__` for a way to iterate

    def __init__(self, held: schedule.Field) -> None:
        self.name, self._held = held.name, held

    def __repr__(self) -> str:
        return f"<field {self.name}>"

    def __eq__(self, other: object) -> bool:
        caller = sys._getframe(1)
        # A list may still be searched for a field; that comparison is not written as `==`.
        is_written = caller.f_code.co_code[caller.f_lasti] == dis.opmap["COMPARE_OP"]
        if isinstance(other, Number) or (is_written and isinstance(other, Field)):
            raise self._misuse(caller, _COMPARE.format("equal"))
        return self is other

    def _misuse(self, caller: FrameType, advice: str) -> ProgramError:
        cause = (
            f"`{self.name}` has a value in each PE, and none that Python can test or compute with"
        )
        return error_at(caller, f"{cause}; {advice}")


class Block:
    """What `repeat` and the like give. It is good for `with` alone."""

    def __init__(self, manager: AbstractContextManager[Any]) -> None:
        self._manager = manager

    def __enter__(self) -> Any:
        return self._manager.__enter__()

    def __exit__(self, *error: Any) -> bool | None:
        return self._manager.__exit__(*error)

    def __repr__(self) -> str:
        return "<a block, which needs `with`>"

    def __bool__(self) -> NoReturn:
        raise error_at(sys._getframe(1), "use this in a `with` statement, and not in a Python loop")

    __iter__ = __bool__


def _refusal(advice: str) -> Callable[..., NoReturn]:
    def refuse(field: Field, *_: Any) -> NoReturn:
        raise field._misuse(sys._getframe(1), advice)

    return refuse


for _operator, _advice in _ADVICE.items():
    setattr(Field, f"__{_operator}__", _refusal(_advice))
