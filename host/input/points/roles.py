"""Which column names the points, and which columns are their coordinates."""

from ..cells import counts_up, is_count, is_numeric
from ..columns import Column, column_named
from ..source import Source

IF_NAMES = "if it holds names, call it `name` in a header"
_CHOOSE = "choose the coordinates with --columns"
_CLASS_NAMES = "class cluster group category target"


def assign_roles(source: Source, columns: list[Column]) -> tuple[Column | None, list[Column]]:
    """The column of names if there is one, and the coordinates."""
    filled = [column for column in columns if column.cells]
    if axes := chosen_axes(source, columns):
        others = (c for c in filled if c not in axes and c.is_distinct)
        return next((c for c in others if c.is_id or not c.holds_numbers), None), axes
    if filled and _holds_names(source, filled[0], filled[1:]):
        named = filled[0]
    else:
        texts = (column for column in filled if column.is_distinct and not column.holds_numbers)
        named = next((column for column in texts if column.is_named("id name")), None)
    axes = [column for column in filled if column is not named and column.holds_numbers]
    if not axes:
        raise source.error("no column holds numbers, so the points have no coordinates")
    for column in columns:
        is_used = column in axes and len(axes) > 1 and source.options.metric != "haversine"
        if is_used and _may_be_no_coordinate(column, axes):
            source.note(f"{column} was read as a coordinate; if it is not one, {_CHOOSE}")
        elif column not in axes and column is not named and (column.cells or column.name):
            source.note(f"{column} was left out, since it is not numbers", column.first_line)
    return named, axes


def chosen_axes(source: Source, columns: list[Column]) -> list[Column]:
    found = (column_named(source, "columns", name, columns) for name in source.options.column_list)
    axes = [column for column in found if column]
    if source.options.columns is not None and not 0 < len(set(axes)) == len(axes):
        raise source.error("--columns must name at least one column, and none twice")
    return axes


def _holds_names(source: Source, first: Column, others: list[Column]) -> bool:
    if first.is_named("id name") or (first.is_row_names and first.name != "index"):
        return True
    holds_names = not first.holds_numbers or bool(others and first.is_id)
    if holds_names and any(map(is_numeric, first.cells)):
        doubt = f"{first} was read as names, though it holds numbers"
        source.note(f"{doubt}; if it is a coordinate, {_CHOOSE}")
    return holds_names


def _may_be_no_coordinate(column: Column, axes: list[Column]) -> bool:
    """An id or a class by its name; or whole numbers that count the rows, or lead fractions."""
    if column.is_id or column.is_named(_CLASS_NAMES):
        return True
    names, cells = [axis.name for axis in axes], column.cells
    is_axis = column.name in ("x", "y", "z") or (column.is_named("x y z") and "Y" in names)
    if is_axis or not (column.is_distinct and all(map(is_count, cells))):
        return False
    if column is axes[0] and any(axis.has_fractions for axis in axes):
        return len(cells) > 1
    is_many = len(cells) > (2 if column.name else 3)  # a few may well count up by chance
    is_run = column is axes[0] and counts_up(cells, int(cells[0]))
    return is_many and (column.counts_rows or is_run)
