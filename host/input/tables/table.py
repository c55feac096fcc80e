"""Rows of cells: the one form that text, sheets, frames, arrays and lists all take."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from ...limits import SAMPLE
from ..cells import as_text


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    rows: Callable[[], Iterator[tuple[int, Sequence[Any]]]]  # each with its line; a blank is ""
    is_file: bool = True  # so it may start with a title or counts, and its cells are all text
    has_header: bool = False  # known for certain, as a frame's is
    remark: list[str] = field(default_factory=list)  # a comment above the rows: perhaps a header
    quotes_first_column: bool = False
    float_places: Sequence[int] = ()  # columns of floats, whose whole cells have become ints

    def text_rows(self) -> Iterator[Row]:
        return (Row(line, list(map(as_text, cells))) for line, cells in self.rows())

    @cached_property
    def head(self) -> list[Row]:
        """The first rows that are not blank. Headers and roles are decided on these."""
        return list(islice((row for row in self.text_rows() if any(row.cells)), SAMPLE))


def trimmed(cells: Sequence[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return list(cells[:end])
