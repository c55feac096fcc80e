"""Where in a user's source a method of the builder was called, and what it gives back there."""

import dis
import linecache
import sys
import warnings
from collections.abc import Sequence
from traceback import walk_stack
from types import FrameType
from typing import Any, NamedTuple, NoReturn

from ....errors import ConfigError, ProgramWarning

# How the prompt and notebooks show a value, in Python 3.11 and from 3.12, as (name, argument).
_SHOWING = (("PRINT_EXPR", 0), ("CALL_INTRINSIC_1", 1))
_OPERATORS = (
    "add sub mul and or xor lshift rshift floordiv truediv mod pow"
    " radd rsub rmul rand ror rxor rlshift rrshift rfloordiv rtruediv rmod rpow"
    " eq lt le gt ge invert neg bool index iter getitem"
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
    number: int  # in its program
    method: str
    file: str
    line: int
    source: Sequence[str]  # the file's lines, if they can be had
    callers: tuple[tuple[str, int], ...]  # their files and lines, the nearest first

    @classmethod
    def at(cls, caller: FrameType, number: int, method: str) -> "Call":
        (file, line), *callers = ((f.f_code.co_filename, line) for f, line in walk_stack(caller))
        return cls(number, method, file, line, linecache.getlines(file), tuple(callers))

    def warn(self, doubt: str) -> None:
        warnings.warn_explicit(f"{self}: {doubt}", ProgramWarning, self.file, self.line)

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


class NoResult:
    """Given in place of None, which as `where=` would mean "everywhere". Any use is an error."""

    __array_ufunc__ = None
    __hash__ = object.__hash__

    def __init__(self, advice: str) -> None:
        self.advice = advice

    def __repr__(self) -> str:
        return f"<no result: {self.advice}>"

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):  # as debuggers and notebooks ask for
            raise AttributeError(name)
        raise error_at(sys._getframe(1), self.advice)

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
        f"`{call.method}` on line {call.line} gives nothing back; call it on a line of its "
        "own, and then use the field that it changed"
    )
