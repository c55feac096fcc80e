"""Counts by phase, as a table of text."""

from collections.abc import Mapping


def by_phase(counts: Mapping[str, Mapping[str, int]], shares: bool = False) -> list[str]:
    """With a last row of totals. With `shares`, the columns are parts of one whole."""
    columns = list(next(iter(counts.values()), ()))
    totals = [sum(row[column] for row in counts.values()) for column in columns]
    numbers = [*((phase, list(row.values())) for phase, row in counts.items()), ("total", totals)]
    rows = [["phase", *columns, *["total"] * shares]]
    rows += [[name, *(f"{n:,}" for n in [*row, *[sum(row)] * shares])] for name, row in numbers]
    if shares and any(totals):
        rows.append(["share", *(f"{total / sum(totals):.0%}" for total in totals), ""])
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        f"  {name:{first}}  {'  '.join(map(str.rjust, cells, others))}".rstrip()
        for name, *cells in rows
    ]
