"""Distances that are written as half a square, or folded to fit a page, as by PHYLIP and R."""

from collections.abc import Iterator
from itertools import dropwhile, pairwise, product

from ..cells import is_count, is_missing, is_numeric
from ..source import Source
from .matrix_shape import ABSENT, Matrix, is_empty, is_entry_or_missing
from .table import Row, trimmed

_MAX_TITLE_ROWS = 5


def may_be_long(head: list[Row]) -> bool:
    """Whether the first rows are a staircase, or PHYLIP's count above rows too wide for edges."""
    sizes = [sum(map(is_numeric, row.cells)) for row in head[:8]]
    steps = [below - above for above, below in pairwise(sizes)]
    is_counted = bool(head) and sum(map(bool, head[0].cells)) == 1 == sizes[0] and max(sizes) > 4
    return is_counted or any(one == other in (1, -1) for one, other in pairwise(steps))


def unfoldings(source: Source, rows: list[Row]) -> Iterator[list[Row]]:
    """Each way to have one row for each vertex, with its name in one cell even if it has spaces."""
    rows = [Row(line, trimmed(cells)) for line, cells in rows if any(cells)]
    if _splits_names(source):
        rows = [Row(line, _with_name_joined(cells)) for line, cells in rows]
    yield rows
    firsts = [row.cells[0] for row in rows]
    for height in range(3, len(rows) // 2 + 1):  # R prints a few columns at a time
        if not len(rows) % height and firsts[1:height] == firsts[height + 1 : 2 * height]:
            whole = [Row(line, list(cells)) for line, cells in rows[:height]]
            for place, (_, cells) in enumerate(rows[height:]):
                whole[place % height].cells.extend(cells[1:] if place % height else cells)
            yield whole
    if len(rows) > 2 and is_count("".join(rows[0].cells)):  # PHYLIP goes on in the next line
        whole = [Row(line, list(cells)) for line, cells in rows[:2]]
        for line, cells in rows[2:]:
            if is_numeric(cells[0]) and not (is_count(cells[0]) and is_count(firsts[1])):
                whole[-1].cells.extend(cells)
            else:
                whole.append(Row(line, list(cells)))
        yield whole


def as_triangle(source: Source, rows: list[Row]) -> Matrix | None:
    """Tries it with and without a count, names above and names beside, below any title."""
    headers = {"none": [False], "names": [True]}.get(source.options.header or "", [True, False])
    for start, (_, top) in enumerate(rows[:_MAX_TITLE_ROWS]):
        counts = [int(top[-1])] if is_count(top[-1]) and not any(top[:-1]) else []
        for count, has_header, is_named in product([*counts, 0], headers, (False, True)):
            first = start + bool(count)
            if body := rows[first + has_header :]:
                above = list(filter(None, rows[first].cells)) if has_header else []
                matrix = _triangle(source, above, body, is_named, count)
                if matrix and count in (0, len(matrix.rows)):
                    return matrix
        if any(map(is_entry_or_missing, filter(None, top))):
            return None
    return None


def _triangle(
    source: Source, above: list[str], body: list[Row], is_named: bool, count: int
) -> Matrix | None:
    stairs = [Row(line, _unpadded(cells[is_named:])) for line, cells in body]
    is_upper = len(stairs[0].cells) > len(stairs[-1].cells)
    stairs = _turned(stairs) if is_upper else stairs
    least, lengths = len(stairs[0].cells), [len(row.cells) for row in stairs]
    if least > 1 or lengths != list(range(least, least + len(body))):
        return None
    # If the shortest row has an entry, either that is on the diagonal, or a row was left out.
    lacks_row = bool(least) and not all(is_empty(row.cells[-1]) for row in stairs)
    names = [row.cells[0] for row in body] if is_named else []
    if above and names:
        joiner = " " if _splits_names(source) else "\t"
        shared = joiner.join(["", *(names[1:] if is_upper else names[:-1]), ""])
        split = str.partition if is_upper else str.rpartition
        before, found, after = split(joiner.join(["", *above, ""]), shared)
        other, longest = (after, before) if is_upper else (before, after)
        lacks_row |= bool(least) and not longest.strip()
        other = [other.strip().split("\t")[-1]] * lacks_row
        if not found or (is_numeric(above[0]) and len(above) > len(body)):
            return None
        names = names + other if is_upper else other + names
    elif any(map(is_numeric, above)):
        return None
    names = names or (" ".join(above).split() if _splits_names(source) else above)
    size = len(names) or count or len(body) + lacks_row
    are_entries = all(is_entry_or_missing(text) for row in stairs for text in row.cells)
    if not (are_entries and all(names) and lacks_row <= size - len(body) <= least):
        return None
    stairs = [Row(body[0].line, [])] * (size - len(body)) + stairs
    rows = [Row(line, cells + [""] * (size - len(cells))) for line, cells in stairs]
    return Matrix(names or None, _turned(rows) if is_upper else rows, is_triangle=True)


def _turned(rows: list[Row]) -> list[Row]:
    """By half a turn, which makes an upper triangle a lower one."""
    return [Row(line, cells[::-1]) for line, cells in reversed(rows)]


def _splits_names(source: Source) -> bool:
    return bool(source.text) and source.separator is None


def _with_name_joined(cells: list[str]) -> list[str]:
    rest = list(dropwhile(lambda text: not is_entry_or_missing(text), cells[1:]))
    return [" ".join(cells[: len(cells) - len(rest)]), *rest]


def _unpadded(cells: list[str]) -> list[str]:
    filled = [n for n, text in enumerate(cells) if not (text in ABSENT or is_missing(text))]
    return cells[filled[0] : filled[-1] + 1] if filled else []
