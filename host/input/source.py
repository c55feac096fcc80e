"""One input as its reader sees it: its text if it has any, and how the user wants it read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral
from pathlib import PurePath
from typing import Any, NamedTuple

from ...hdl.errors import ConfigError
from ..errors import InputError
from ..limits import Room

_PIECE = 2**16  # characters that are split into lines at a time


class Options(NamedTuple):
    """What settles an input that is open to doubt. A column is a name, or a number from 1."""

    format: str | None = None
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None
    decimal: str | None = None
    header: str | None = None
    columns: str | Sequence[str | int] | None = None
    metric: str | None = None
    sheet: str | int | None = None

    @property
    def column_list(self) -> Sequence[str | int]:
        if isinstance(given := self.columns, str | int):
            return [name.strip() for name in str(given).split(",")]
        return [] if given is None else list(given)


def checked_option(option: str, value: Any) -> Any:
    takes_number = option not in ("format", "decimal", "header", "metric")
    if isinstance(value, str | Integral if takes_number else str) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else value
    if option == "columns" and isinstance(value, Iterable) and not isinstance(value, bytes):
        return [checked_option("each of columns", column) for column in value]
    raise ConfigError(f"{option} must be a str{' or an int' * takes_number}, not {value!r:.60}")


@dataclass
class Source:
    name: str
    options: Options = field(default_factory=Options)
    room: Room = field(default_factory=Room)
    text: str = ""  # every line ends in "\n"
    unit: str = "line"  # what a message counts: the lines of a text, or else rows or edges
    separator: str | None = None  # between the cells of a text table
    has_floats: bool = False  # the weights were floats, though whole ones have become ints
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        return PurePath(self.name.lower().removesuffix(".gz")).suffix

    def error(self, cause: object, line: int | None = None) -> InputError:
        return InputError(self._located(cause, line))

    def note(self, doubt: str, line: int | None = None) -> None:
        self.notes.append(self._located(doubt, line))

    def refuse_options(self, names: tuple[str, ...], what: str) -> None:
        for name in names:
            if getattr(self.options, name) is not None:
                raise self.error(f"--{name} does not apply to {what}")

    def pieces(self) -> Iterator[tuple[int, str]]:
        """Many lines at a time, less the last line feed, with the number of the first."""
        start, number = 0, 1
        while start < len(self.text):
            stop = self.text.find("\n", start + _PIECE) + 1 or len(self.text)
            yield number, self.text[start : stop - 1]
            start, number = stop, number + self.text.count("\n", start, stop)

    def lines(self, pieces: Iterable[tuple[int, str]] | None = None) -> Iterator[tuple[int, str]]:
        """Numbered from 1. They are never all in memory at once."""
        numbered = (enumerate(text.split("\n"), first) for first, text in pieces or self.pieces())
        return chain.from_iterable(numbered)

    def content(
        self, comments: str = "#%", pieces: Iterable[tuple[int, str]] | None = None
    ) -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments."""
        for numbered in self.lines(pieces):
            if (stripped := numbered[1].lstrip()) and stripped[0] not in comments:
                yield numbered

    def _located(self, text: object, line: int | None) -> str:
        place = ", ".join(filter(None, (self.name, f"{self.unit} {line}" if line else "")))
        return re.sub(r"[\r\n]+", " ", f"{place}: {text}" if place else str(text))
