"""Which column names the points, and which columns are their coordinates."""

from ..cells import is_count, is_missing, is_numeric, resembles_number
from ..columns import Column
from ..source import Source

IF_NAMES = "if it holds names, call it `name` in a header"
_CLASS_NAMES = "class cluster group category target"
_FEW = 3  # points, which may well count up by chance


def assign_roles(source: Source, columns: list[Column]) -> tuple[Column | None, list[Column]]:
    """The column of names if there is one, and the coordinates."""
    filled = [column for column in columns if column.cells]
    if filled and _holds_names(source, filled[0], filled[1:]):
        named = filled[0]
    else:
        named = next(filter(_holds_names_anywhere, filled), None)
    axes = [column for column in filled if column is not named and holds_numbers(column)]
    if not axes:
        cause = "no column holds numbers, so the points have no coordinates"
        raise source.error("; ".join([cause, *source.notes]))  # such as which sheet was read
    for column in columns:
        if column in axes and (_is_id(column) or column.is_named(_CLASS_NAMES)):
            source.note(f"{column} was read as a coordinate; if it is not one, remove it")
        elif column not in axes and column is not named:
            source.note(f"{column} was left out, since it is not numbers", column.first_line)
    return named, axes


def holds_numbers(column: Column) -> bool:
    """Or was meant to, so that a gap, a slip or a unit is refused and not passed over."""
    known = [cell for cell in column.cells if not is_missing(cell)]
    return 2 * sum(is_numeric(cell) or resembles_number(cell) for cell in known) >= len(known)


def _holds_names(source: Source, first: Column, others: list[Column]) -> bool:
    if first.is_named("id name") or (first.is_row_names and first.name != "index"):
        return True
    if not holds_numbers(first) or (others and _is_id(first)):
        if any(map(is_numeric, first.cells)):
            doubt = f"{first} was read as names, though it holds numbers"
            source.note(f"{doubt}; if it is a coordinate, give it another name and only numbers")
        return True
    if others and _may_be_id(first, others):
        source.note(f"{first} was read as a coordinate; {IF_NAMES}")
    return False


def _holds_names_anywhere(column: Column) -> bool:
    return column.is_named("id name") and column.is_distinct and not holds_numbers(column)


def _is_id(column: Column) -> bool:
    return column.is_named_id or column.ends_in_id


def _may_be_id(first: Column, others: list[Column]) -> bool:
    """Whole numbers that all differ, and that count the rows or stand beside fractions."""
    if first.is_named("x") or not (first.is_distinct and all(map(is_count, first.cells))):
        return False
    if any(column.has_fractions for column in others):
        return len(first.cells) > 1
    numbers = list(map(int, first.cells))
    return len(numbers) > _FEW and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
