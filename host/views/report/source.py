"""A program's outline: its statements that call the builder, and the blocks around them."""

import ast
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ....hdl.mesh.microcode.builder.calls import Call


class _Statement(NamedTuple):
    """A simple statement, or the head of a compound one."""

    file: str
    lines: range
    around: tuple[int, ...]  # the first lines of those that it stands in, outermost first
    text: str
    number: int = 0  # without a source, lines say little, and each call stands alone


class Source:
    def __init__(self, calls: Sequence[Call]) -> None:
        calls = sorted(calls, key=lambda call: call.number)
        self._at: dict[tuple[str, int], _Statement] = {}
        for file, source in {call.file: call.source for call in calls}.items():
            for statement in _statements(file, source):
                self._at |= {(file, line): statement for line in statement.lines}
        self._files = list(dict.fromkeys(call.file for call in calls))
        used = dict.fromkeys(statement for call in calls for statement in self._leading_to(call))
        self._ids = {statement: f"line {number}" for number, statement in enumerate(used)}

    def steps(self, call: Call) -> list[str]:
        """The entries of the outline that are under way in a call, its own last."""
        return [self._ids[statement] for statement in self._leading_to(call)]

    def place(self, call: Call) -> str:
        return f"Line {call.line}" + f" of {Path(call.file).name}" * (len(self._files) > 1)

    def outline(self) -> Iterator[dict[str, Any]]:
        for file in self._files:
            if len(self._files) > 1:
                yield {"id": file, "level": 0, "number": "", "title": Path(file).name}
            own = (statement for statement in self._ids if statement.file == file)
            for statement in sorted(own, key=lambda each: (each.number, each.lines.start)):
                entry = {"id": self._ids[statement], "level": len(statement.around), "code": True}
                yield entry | {"number": statement.lines.start, "title": statement.text}

    def _leading_to(self, call: Call) -> Iterator[_Statement]:
        for file, line in reversed([(call.file, call.line), *call.callers]):
            if statement := self._at.get((file, line)):
                yield from (self._at[file, outer] for outer in statement.around)
                yield statement
        if (call.file, call.line) not in self._at:  # as at a prompt
            text = call.method.replace("__init__", "ProgramBuilder") + "(…)"
            yield _Statement(call.file, range(call.line, call.line + 1), (), text, call.number)


def _statements(file: str, source: Sequence[str]) -> Iterator[_Statement]:
    def inside(block: list[Any], around: tuple[int, ...]) -> Iterator[_Statement]:
        for node in block:
            first, parts = _first_line(node), _blocks(node)
            # The head ends on the last line of code before the body, which may share that line.
            last = code_before(_first_line(parts[0][0]), first) if parts else node.end_lineno
            yield statement(first, last, around)
            for part in parts:
                head = code_before(_first_line(part[0]), first)
                is_else = head > last and source[head - 1].lstrip().startswith(("else", "finally"))
                if is_else:
                    yield statement(head, head, around)
                is_beside = part is not parts[0] and part[0].col_offset == node.col_offset
                heads = () if is_beside else (head if is_else else first,)
                yield from inside(part, (*around, *heads))

    def statement(first: int, last: int, around: tuple[int, ...]) -> _Statement:
        text = textwrap.dedent("".join(source[first - 1 : last])).rstrip()
        return _Statement(
            file, range(first, last + 1), tuple(n for n in around if n != first), text
        )

    def code_before(line: int, first: int) -> int:
        earlier = (n for n in range(line - 1, first, -1) if source[n - 1].strip()[:1] not in "#")
        return next(earlier, first)

    try:
        yield from inside(ast.parse("".join(source)).body, ())
    except SyntaxError:  # a notebook's cell may have lines that are not Python
        return


def _first_line(node: Any) -> int:
    return node.pattern.lineno if isinstance(node, ast.match_case) else node.lineno


def _blocks(node: Any) -> list[list[Any]]:
    names = "body", "cases", "handlers", "orelse", "finalbody"
    return [block for name in names if (block := getattr(node, name, None))]
