"""Distances that are written as half a square, or folded to fit a page, as by PHYLIP and R."""

from itertools import dropwhile, pairwise, takewhile

from ..cells import is_count, is_missing, is_numeric
from ..source import Source
from .matrix_shape import ABSENT, Matrix, is_empty, is_entry
from .table import Row, trimmed


def may_be_long(head: list[Row]) -> bool:
    """Whether the first rows are a staircase, or PHYLIP's count above rows too wide for edges."""
    sizes = [sum(map(is_numeric, row.cells)) for row in head[:8]]
    steps = [below - above for above, below in pairwise(sizes)]
    is_counted = bool(head) and sum(map(bool, head[0].cells)) == 1 == sizes[0] and max(sizes) > 4
    return is_counted or any(one == other in (1, -1) for one, other in pairwise(steps))


def unwrapped(source: Source, rows: list[Row]) -> list[Row]:
    """One row for each vertex, with its name in one cell even if that has spaces."""
    rows = [Row(line, trimmed(cells)) for line, cells in rows if any(cells)]
    if _joiner(source) == " ":
        rows = [Row(line, _with_name_joined(cells)) for line, cells in rows]
    firsts = [row.cells[0] for row in rows]
    for height in range(3, len(rows) // 2 + 1):  # R prints a few columns at a time
        if not len(rows) % height and firsts[1:height] == firsts[height + 1 : 2 * height]:
            parts = (list(enumerate(rows[place::height])) for place in range(height))
            return [
                Row(row.line, [c for n, (_, cells) in part for c in cells[bool(n and place) :]])
                for place, (row, part) in enumerate(zip(rows, parts, strict=False))
            ]
    count = "".join(rows[0].cells) if rows else ""
    if not is_count(count) or len(rows) <= max(2, int(count) + 1):
        return rows
    joined = rows[:2]
    for line, cells in rows[2:]:  # PHYLIP goes on in the next line
        if is_numeric(cells[0]) and not (is_count(cells[0]) and is_count(firsts[1])):
            joined[-1] = Row(joined[-1].line, joined[-1].cells + cells)
        else:
            joined.append(Row(line, cells))
    return joined if len(joined) == int(count) + 1 else rows


def as_triangle(source: Source, rows: list[Row]) -> Matrix | None:
    """Tries it with and without a title, a count, names above and names beside."""
    titles = sum(1 for _ in takewhile(lambda row: not any(map(_is_entry, row.cells)), rows[:5]))
    option = source.options.header
    for start in range(min(titles + 1, len(rows))):
        count = "".join(rows[start].cells) if sum(map(bool, rows[start].cells)) == 1 else ""
        for is_counted in (True, False) if is_count(count) and option != "none" else (False,):
            for has_header in {"none": [False], "names": [True]}.get(option or "", [False, True]):
                body = rows[start + is_counted + has_header :]
                above = rows[start + is_counted].cells if has_header and body else []
                for is_named in (False, True) if body else ():
                    size = int(count) if is_counted else None
                    if matrix := _triangle(_joiner(source), size, above, body, is_named):
                        return matrix
    return None


def _triangle(
    joiner: str, count: int | None, above: list[str], body: list[Row], is_named: bool
) -> Matrix | None:
    beside = [cells[0] for _, cells in body] if is_named else []
    entries = [_unpadded(cells[is_named:]) for _, cells in body]
    is_lower = len(entries[0]) <= len(entries[-1])
    stairs = entries if is_lower else [cells[::-1] for cells in reversed(entries)]
    least = len(stairs[0])
    if least > 1 or list(map(len, stairs)) != list(range(least, least + len(body))):
        return None
    if not all(beside) or not all(_is_entry(text) for cells in entries for text in cells):
        return None
    # If the shortest row has an entry, either that is on the diagonal, or a row was left out.
    lacks_row = bool(least) and not all(is_empty(cells[-1]) for cells in stairs)
    above = list(filter(None, above))
    if above and beside:
        shared, header = beside[:-1] if is_lower else beside[1:], joiner.join(["", *above, ""])
        split = str.rpartition if is_lower else str.partition
        before, found, after = split(header, joiner.join(["", *shared, ""]))
        other = (before if is_lower else after).strip().split("\t")[-1]
        lacks_row |= bool(least) and not (after if is_lower else before).strip()
        if not found or (lacks_row and not other):
            return None
        beside = [other] * (lacks_row and is_lower) + beside + [other] * (lacks_row > is_lower)
    names = beside or above
    size = len(names) or count or len(body) + lacks_row
    if count not in (None, size) or not lacks_row <= size - len(body) <= least:
        return None
    if not beside and any(map(is_numeric, above)) and not count:
        return None
    rows = [Row(body[0].line, [])] * (size - len(body))
    lines = [row.line for row in (body if is_lower else reversed(body))]
    rows += [Row(line, cells) for line, cells in zip(lines, stairs, strict=True)]
    rows = [Row(line, cells + [""] * (size - len(cells))) for line, cells in rows]
    rows = rows if is_lower else [Row(line, cells[::-1]) for line, cells in reversed(rows)]
    return Matrix(names or None, rows, is_triangle=True)


def _joiner(source: Source) -> str:
    """Where white space splits the cells, it also splits names."""
    return " " if source.text and not source.separator else "\t"


def _with_name_joined(cells: list[str]) -> list[str]:
    rest = list(dropwhile(lambda text: not _is_entry(text), cells[1:]))
    return [" ".join(cells[: len(cells) - len(rest)]), *rest]


def _is_entry(text: str) -> bool:
    return is_entry(text) or is_missing(text)


def _unpadded(cells: list[str]) -> list[str]:
    filled = [n for n, text in enumerate(cells) if not (text in ABSENT or is_missing(text))]
    return cells[filled[0] : filled[-1] + 1] if filled else []
