"""Which columns of an edge list are the ends, and which the weight. docs/input.md has the rules."""

from typing import NamedTuple

from ..cells import is_numeric
from ..columns import UNWEIGHTED, Column, choose_weight, find_column
from ..source import Source
from .end_names import are_usual_end_names, named_ends, surely_names_ends

NAME_THE_ENDS = "--source COLUMN and --target COLUMN"
IF_POINTS = "if each row is a point, use --format points"
IF_ADJACENCY = "if each row lists a vertex's neighbours, use --format adjacency"


class Roles(NamedTuple):
    first: Column
    second: Column
    weight: Column | None


def assign_roles(source: Source, columns: list[Column]) -> Roles:
    weight = find_column(source, "weight", columns)
    given = [find_column(source, option, columns) for option in ("source", "target")]
    chosen = [column for column in (*given, weight) if column]
    if len(set(chosen)) < len(chosen):
        raise source.error("--source, --target and --weight must be three different columns")
    filled = [c for c in columns if c is not weight and (c.cells or c.name or c in given)]
    filled = [column for column in filled if not (column.is_arrow and len(columns) > 2)]

    is_named = True
    if not (ends := _given_ends(given) or _ends_by_name(given, filled)):
        ends, is_named = _ends_by_place(source, given, filled, weight), False
    spare = [column for column in filled if column not in ends]
    if source.options.weight is None:
        is_bare = columns[0].name is None
        weight = _bare_weight(source, ends, spare) if is_bare else choose_weight(source, spare)

    roles = Roles(*ends, weight)
    if any(end.has_fractions for end in ends) and may_be_points(source, columns):
        doubt = f"{ends[0]} and {ends[1]} were read as the ends, fractions and all"
        source.note(f"{doubt}; {IF_POINTS}, or else {NAME_THE_ENDS}")
    elif not all(given) and (doubt := _doubt(source, roles, spare, is_named)):
        advice = f"if those are wrong, use {NAME_THE_ENDS}"
        if columns[0].name is None and weight is None:
            advice += f"; {IF_ADJACENCY}"
        source.note(f"the ends were read from {ends[0]} and {ends[1]}, but {doubt}; {advice}")
    return roles


def may_be_points(source: Source, columns: list[Column]) -> bool:
    """Whether there are fractions, and neither an option nor a header says that these are edges."""
    options, names = source.options, [column.name or "" for column in columns]
    is_told = options.format or options.source or options.target or surely_names_ends(names)
    return not is_told and any(column.has_fractions for column in columns)


_Ends = tuple[Column, Column]


def _given_ends(given: list[Column | None]) -> _Ends | None:
    return (given[0], given[1]) if given[0] and given[1] else None


def _ends_by_name(given: list[Column | None], columns: list[Column]) -> _Ends | None:
    if not (places := named_ends([column.name or "" for column in columns])):
        return None
    ends = [columns[place] for place in places]
    if any(column and column not in ends for column in given):
        return None
    swapped = given[0] is ends[1] or given[1] is ends[0]
    return (ends[1], ends[0]) if swapped else (ends[0], ends[1])


def _ends_by_place(
    source: Source, given: list[Column | None], columns: list[Column], weight: Column | None
) -> _Ends:
    """The first two columns that are not row names, measures, or an id of the edge."""
    others = [c for c in columns if not (c.is_named_measure and c.is_numeric)]
    left = [c for c in others if not c.is_row_names]
    if len(left) < 2:  # an index that repeats is an end, as after pandas' `melt`
        left = [c for c in others if not (c.is_row_names and c.is_distinct)]
    has_weight = weight is not None or any(c.is_named_measure for c in columns)
    if len(left) > 2 and left[0] not in given and _is_edge_id(left, has_weight):
        left = left[1:]
    free = iter(column for column in left if column not in given)
    first, second = (column or next(free, None) for column in given)
    if not (first and second):
        titles = ", ".join(column.title for column in columns) or "nothing"
        advice = f"; if two of these are the ends, use {NAME_THE_ENDS}" * (len(columns) > 1)
        raise source.error(f"an edge needs two vertices, but the table has {titles}{advice}")
    return first, second


def _is_edge_id(columns: list[Column], has_weight: bool) -> bool:
    """Whether the first column tells the rows apart, while the next two hold the vertices."""
    first, second, third = columns[:3]
    is_vertex = not first.is_numeric and any(map(first.shares_values, columns[1:]))
    are_unlike = (second.is_numeric, second.has_fractions) != (
        third.is_numeric,
        third.has_fractions,
    )
    if is_vertex or not first.is_distinct or (are_unlike and len(columns) == 3 and not has_weight):
        return False
    if first.is_named_id:
        return True
    third_may_be_weight = (
        len(columns) == 3 and not has_weight and (third.is_numeric or not third.name)
    )
    if third_may_be_weight or not second.shares_values(third):
        return False
    return first.is_id or not first.shares_values(second)


def _bare_weight(source: Source, ends: _Ends, spare: list[Column]) -> Column | None:
    """With no header, the weight is the one column that is left."""
    if source.options.source and spare and spare[0].place == 0 and _is_surely_id(spare[0]):
        spare = spare[1:]
    if len(spare) > 1:
        raise source.error(
            f"{len(spare) + 2} columns and no header; names with spaces need quotes. Give the "
            f"columns by number, with {NAME_THE_ENDS} and --weight COLUMN or --weight "
            f"{UNWEIGHTED}; {IF_ADJACENCY}",
            spare[-1].first_line,
        )
    if spare and not any(map(is_numeric, spare[0].cells)):
        raise source.error(
            f"{spare[0]} holds {spare[0].cells[0][:40]!r}, which is no weight; use --weight "
            f"{UNWEIGHTED}, with {NAME_THE_ENDS} if the ends are not the first two; {IF_ADJACENCY}",
            spare[0].first_line,
        )
    return spare[0] if spare else None


def _is_surely_id(column: Column) -> bool:
    return column.is_distinct and (not column.is_numeric or column.counts_rows)


def _doubt(source: Source, roles: Roles, spare: list[Column], is_named: bool) -> str | None:
    """What speaks against ends that no option chose."""
    first, second, weight = roles
    meet = first.shares_values(second)
    unused = [c for c in spare if c is not weight and not (c.is_row_names or c.is_named_measure)]
    leads = not any(c.place < second.place and not c.is_named_id for c in unused)
    if is_named and (leads or are_usual_end_names(first.title, second.title)):
        rivals = [c for c in unused if not (c.is_numeric or meet) and _meets_an_end(c, roles)]
        return f"{rivals[0]} names the same vertices" if rivals else None

    if first.has_fractions != second.has_fractions:
        return "only one of them holds fractions"
    for column in unused:
        is_row_id = column.place < first.place and column.is_named_id and weight and meet
        if column.has_fractions or is_row_id:
            continue
        if is_named or not meet or _meets_an_end(column, roles):
            return f"{column} could be an end too"
        if column.place < first.place and column.name is None:
            return f"{column} was left out as an id"
    if source.options.weight is None and not is_named and _weight_may_be_an_end(roles):
        return f"{weight} could be an end, and not the weight"
    return None


def _meets_an_end(column: Column, roles: Roles) -> bool:
    return column.shares_values(roles.first) or column.shares_values(roles.second)


def _weight_may_be_an_end(roles: Roles) -> bool:
    first, second, weight = roles
    if not weight or weight.is_named_measure or weight.has_fractions:
        return False
    if first.name is not None:
        return _meets_an_end(weight, roles)
    # Three bare columns are u, v and weight, unless the first counts the rows and is not a path.
    is_path = first.cells[1:] == second.cells[:-1]
    return (
        len(first.cells) > 3 and first.counts_rows and not is_path and weight.shares_values(second)
    )
