"""A result as CSV that our reader, pandas and a spreadsheet all read back safely."""

from collections.abc import Hashable, Iterable
from pathlib import Path

from ..files import is_appended_to, write_file
from ..input import weights
from ..input.cells import is_numeric
from ..input.tables.text import FORMULA
from ..solving.result import Result


def forest_csv(result: Result) -> str:
    rows = (f"{_cell(u)},{_cell(v)},{weights.text(weight)}" for u, v, weight in result.forest)
    return _table("source,target,weight", rows)


def labels_csv(result: Result) -> str:
    rows = (f"{_cell(vertex)},{_cell(label)}" for vertex, label in result.labels.items())
    return _table("vertex,label", rows)


def write_csv(path: Path, text: str) -> None:
    # Without the mark, a spreadsheet reads other letters in its own code page.
    needs_mark = not (text.isascii() or is_appended_to(path))
    write_file(path, "\ufeff" * needs_mark + text)


def _cell(name: Hashable) -> str:
    text = str(name)
    if FORMULA.match(text) and not (is_numeric(text) and text[-1].isdigit()):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"'


def _table(header: str, rows: Iterable[str]) -> str:
    return "".join(f"{row}\n" for row in (header, *rows))
