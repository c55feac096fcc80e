"""Where in a user's source a method of the builder was called, and what it gives back there."""

import dis
import linecache
import sys
from collections.abc import Sequence
from traceback import walk_stack
from types import FrameType
from typing import Any, NamedTuple, NoReturn

from ....errors import ConfigError

# How the prompt and notebooks show a value, in Python 3.11 and from 3.12, as (name, argument).
_SHOWING = (("PRINT_EXPR", 0), ("CALL_INTRINSIC_1", 1))
_OPERATORS = (
    "add sub mul and or xor lshift rshift floordiv truediv mod pow"
    " radd rsub rmul rand ror rxor rlshift rrshift rfloordiv rtruediv rmod rpow"
    " eq lt le gt ge invert neg bool index iter"
)


class ProgramError(ConfigError):
    """A misuse of `ProgramBuilder`. The message starts with the caller's file and line."""

    _cause: str


def error_at(caller: FrameType, cause: object) -> ProgramError:
    """An error that names another line already is moved to this one."""
    cause = getattr(cause, "_cause", cause)
    error = ProgramError(f"{caller.f_code.co_filename}, line {caller.f_lineno}: {cause}")
    error._cause = str(cause)
    return error


class Call(NamedTuple):
    method: str
    file: str
    lines: tuple[int, ...]  # that of the call, and then those of its callers in the same file
    source: Sequence[str]  # the file's lines, if they can be had

    @classmethod
    def at(cls, caller: FrameType, method: str) -> "Call":
        file = caller.f_code.co_filename
        lines = (line for frame, line in walk_stack(caller) if frame.f_code.co_filename == file)
        return cls(method, file, tuple(lines), linecache.getlines(file))

    def __str__(self) -> str:
        return f"{self.file}, line {self.lines[0]}"


class NoResult:
    """Given in place of None, which as `where=` would mean "everywhere". Any use is an error."""

    __array_ufunc__ = None
    __hash__ = object.__hash__

    def __init__(self, advice: str) -> None:
        self.advice = advice

    def __repr__(self) -> str:
        return f"<no result: {self.advice}>"

    def _refuse(self, *_: Any) -> NoReturn:
        raise error_at(sys._getframe(1), self.advice)


for _operator in _OPERATORS.split():
    setattr(NoResult, f"__{_operator}__", NoResult._refuse)


def result_of(call: Call, caller: FrameType) -> NoResult | None:
    """None where the call is typed at a prompt, which would print anything else."""
    code, following = caller.f_code.co_code, caller.f_lasti + 2
    while code[following] == dis.opmap["CACHE"]:
        following += 2
    if (dis.opname[code[following]], code[following + 1]) in _SHOWING:
        return None
    return NoResult(
        f"`{call.method}` on line {call.lines[0]} gives nothing back; call it on a line of its "
        "own, and then use the field that it changed"
    )
