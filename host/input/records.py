"""Records for a user's program: a table of whole numbers, with a column for each input."""

import re
from collections.abc import Sequence

from .cells import is_count
from .decoding import decode, read_bytes
from .source import Source
from .tables.table import trimmed
from .tables.text import split_text


def read_records(file: str, names: Sequence[str]) -> list[list[int]]:
    """A header is optional. If there is one, it gives the inputs' order."""
    source = Source("standard input" if file == "-" else file)
    source.text = decode(source, read_bytes(source, file))
    rows = [(line, trimmed(cells)) for line, cells in split_text(source).text_rows() if any(cells)]
    _check_none_is_skipped(source, [line for line, _ in rows], len(names))
    places = range(len(names))
    header = rows[0][1] if rows else []
    if sorted(header) != sorted(names):
        header, names = [cell.lower() for cell in header], [name.lower() for name in names]
    if sorted(header) == sorted(names):
        places = [header.index(name) for name in names]
        del rows[0]
    for line, cells in rows:
        if len(cells) != len(names) or not all(map(is_count, cells)):
            wanted = f"expected a whole number for each of {', '.join(names)}"
            raise source.error(f"{wanted}, but found {' '.join(cells)[:60]!r}", line)
    return [[int(cells[place]) for place in places] for _, cells in rows]


def _check_none_is_skipped(source: Source, read: list[int], columns: int) -> None:
    """A lost record would move every later one to another PE."""
    kept = set(read)
    for line, text in source.lines():
        if re.match(r"\s*[#%][^\s#%]", text):
            raise source.error(f"found {text[:40]!r}; a comment starts with # and a space", line)
        is_gap = line not in kept and read and read[0] < line < read[-1]
        if is_gap and not re.match(r"\s*[#%]", text) and (columns == 1 or text.strip()):
            raise source.error("this record is blank; fill it in, or remove the line", line)
