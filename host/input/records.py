"""Records for a user's program: a table of whole numbers, with a column for each input."""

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
    places = range(len(names))
    if rows and sorted(rows[0][1]) == sorted(names):
        places = [rows[0][1].index(name) for name in names]
        del rows[0]
    for line, cells in rows:
        if len(cells) != len(names) or not all(map(is_count, cells)):
            wanted = f"expected a whole number for each of {', '.join(names)}"
            raise source.error(f"{wanted}, but found {' '.join(cells)[:60]!r}", line)
    return [[int(cells[place]) for place in places] for _, cells in rows]
