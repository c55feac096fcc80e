"""Distances that are written as half a square, or folded to fit a page, as by PHYLIP and R."""

from collections.abc import Callable, Iterator
from itertools import dropwhile, pairwise, product

from ..cells import is_count, is_missing, is_numeric
from ..columns import Column
from ..source import Source
from .matrix_shape import ABSENT, Matrix, is_empty, is_entry_or_missing
from .roles import IF_ADJACENCY
from .table import Row, trimmed

_MAX_TITLE_ROWS = 5


def may_be_long(head: list[Row]) -> bool:
    """Whether the first rows are a staircase, or PHYLIP's count above rows too wide for edges."""
    sizes = [sum(map(is_numeric, row.cells)) for row in head[:8]]
    steps = [below - above for above, below in pairwise(sizes)]
    is_counted = bool(head) and sum(map(bool, head[0].cells)) == 1 == sizes[0] and max(sizes) > 4
    return is_counted or any(one == other in (1, -1) for one, other in pairwise(steps))


def is_no_edge_list(source: Source, head: list[Row], triangle: Matrix) -> bool:
    """Whether a triangle is sure enough to need no option. Other doubts get a notice."""
    rows = [trimmed(row.cells) for row in head]
    if triangle.names or len(rows) >= len(triangle.rows):
        return len(triangle.rows) > 2 and (len(rows) > 3 or max(map(len, rows)) > 2)
    # With no names, count or diagonal, it is known only by its shape.
    if len(rows) < 4 and all(is_count(text) for cells in rows for text in cells[:2]):
        ends = [int(text) for cells in rows[1:] for text in cells[:2]]
        if len(rows[0]) == 1 and max(ends, default=0) <= int(rows[0][0]):
            return False  # the number of vertices, and edges
    if len(rows) > 2 and Column(0, None, [cells[0] for cells in rows]).counts_rows:
        source.note(f"this was read as a triangle of distances; {IF_ADJACENCY}")
    elif len(rows) > 2 and len({cells[-1 if len(rows[0]) == 1 else 0] for cells in rows}) == 1:
        source.note("this was read as a triangle with no diagonal; if it has one, make that 0")
    return len(rows) > 2


def unfoldings(source: Source, rows: list[Row]) -> Iterator[list[Row]]:
    """Each way to have one row for each vertex, with its name in one cell even if it has spaces."""
    rows = [Row(line, trimmed(cells)) for line, cells in rows if any(cells)]
    ways = [rows]
    if _splits_names(source):
        parts = [_is_word, _may_end_a_name] if "." in source.text else [_is_word]
        ways = [_with_names_joined(rows, is_part) for is_part in parts]
    for rows in ways:
        for whole in filter(None, (rows, _blocks_joined(rows), _lines_joined(rows))):
            yield _with_diagonal(whole) or whole


def _with_names_joined(rows: list[Row], is_part: Callable[[str], bool]) -> list[Row]:
    def joined(cells: list[str]) -> list[str]:
        rest = list(dropwhile(is_part if _is_word(cells[0]) else _is_word, cells[1:]))
        return [" ".join(cells[: len(cells) - len(rest)]), *rest]

    return [Row(line, joined(cells)) for line, cells in rows]


def _blocks_joined(rows: list[Row]) -> list[Row] | None:
    """R prints a few columns at a time."""
    firsts = [row.cells[0] for row in rows]
    for height in range(3, len(rows) // 2 + 1):
        if not len(rows) % height and firsts[1:height] == firsts[height + 1 : 2 * height]:
            whole = [Row(line, list(cells)) for line, cells in rows[:height]]
            for place, (_, cells) in enumerate(rows[height:]):
                whole[place % height].cells.extend(cells[1:] if place % height else cells)
            return whole
    return None


def _lines_joined(rows: list[Row]) -> list[Row] | None:
    """PHYLIP goes on in the next line."""
    if len(rows) < 3 or not is_count("".join(rows[0].cells)):
        return None
    whole = [Row(line, list(cells)) for line, cells in rows[:2]]
    for line, cells in rows[2:]:
        if is_numeric(cells[0]) and not (is_count(cells[0]) and is_count(rows[1].cells[0])):
            whole[-1].cells.extend(cells)
        else:
            whole.append(Row(line, list(cells)))
    return whole


def _with_diagonal(rows: list[Row]) -> list[Row] | None:
    """R may print both halves, with only white space between them."""
    (line, above), *body = rows
    names = [row.cells[0] for row in body]
    if len(body) < 3 or " ".join(above) != " ".join(names):
        return None
    if len(body[0].cells) == len(body):
        body = [Row(n, [*c[:place], "", *c[place:]]) for place, (n, c) in enumerate(body, 1)]
    entries = [tuple(row.cells[1:]) for row in body]
    return [Row(line, names), *body] if entries == list(zip(*entries, strict=False)) else None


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
    if any(map(is_numeric, names)) and not (count or (above and len(body) > 1)):
        return None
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
    are_names = all(names) and len(set(names)) == len(names)
    if not (are_entries and are_names and size > 1 and lacks_row <= size - len(body) <= least):
        return None
    stairs = [Row(body[0].line, [])] * (size - len(body)) + stairs
    rows = [Row(line, cells + [""] * (size - len(cells))) for line, cells in stairs]
    return Matrix(names or None, _turned(rows) if is_upper else rows, is_triangle=True)


def _turned(rows: list[Row]) -> list[Row]:
    """By half a turn, which makes an upper triangle a lower one."""
    return [Row(line, cells[::-1]) for line, cells in reversed(rows)]


def _splits_names(source: Source) -> bool:
    return bool(source.text) and source.separator is None


def _is_word(text: str) -> bool:
    return not is_entry_or_missing(text)


def _may_end_a_name(text: str) -> bool:
    """As in `Strain 12`, where every distance has decimals."""
    return _is_word(text) or (is_count(text) and text != "0")


def _unpadded(cells: list[str]) -> list[str]:
    filled = [n for n, text in enumerate(cells) if not (text in ABSENT or is_missing(text))]
    return cells[filled[0] : filled[-1] + 1] if filled else []
