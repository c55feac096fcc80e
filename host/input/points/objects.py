"""Points that are Python objects: an array, a frame, or a list of rows."""

from collections.abc import Mapping
from numbers import Number
from typing import Any

import numpy as np

from ..columns import Column
from ..source import Source
from ..tables import frames
from .coordinates import NO_POINTS, Points, from_table
from .roles import chosen_axes


def from_object(source: Source, given: Any) -> Points:
    source.unit = "row"
    is_graph = any(hasattr(given, mark) for mark in ("is_multigraph", "get_edgelist", "tocoo"))
    if is_graph or isinstance(given, Mapping | bytes) or not hasattr(given, "__iter__"):
        kind = type(given).__name__
        raise source.error(f"points are an array, a frame, a list of rows or a file, not a {kind}")
    if shape := getattr(given, "shape", None):
        source.room.check_complete(shape[0])
    if isinstance(given, np.ndarray):
        return _from_array(source, given if np.ma.isMaskedArray(given) else np.asarray(given))
    if hasattr(given, "iloc"):
        return _from_pandas(source, given.to_frame() if given.ndim == 1 else given)
    if hasattr(given, "iter_rows"):
        doubles = given.with_columns(c.cast(float) for c in given if c.dtype.is_float())
        return from_table(source, frames.from_polars(doubles))
    rows = [(row,) if isinstance(row, Number) else row for row in frames.listed(source, given)]
    return from_table(source, frames.from_rows(source, rows, "(x, y)"))


def _from_array(source: Source, array: np.ndarray) -> Points:
    if array.ndim not in ((1,) if array.dtype.names else (1, 2)):
        raise source.error(f"an array of points has a row for each, not the shape {array.shape}")
    if array.size == 0:
        raise source.error(NO_POINTS)
    if names := array.dtype.names:
        return from_table(source, frames.from_columns(names, [_widened(array[n]) for n in names]))
    array = array.reshape(len(array), -1)
    if array.dtype.kind not in "biuf":
        return from_table(source, frames.from_array(array))
    # Nothing but numbers, so every column is a coordinate, as it is for SciPy.
    source.refuse_options(("header", "decimal"), "an array of numbers")
    columns = [Column(place, None, []) for place in range(array.shape[1])]
    places = [column.place for column in chosen_axes(source, columns) or columns]
    coordinates = np.ma.filled(array[:, places].astype(float), np.nan)
    if len(wrong := np.argwhere(~np.isfinite(coordinates))):
        row, column = wrong[0].tolist()
        raise source.error(f"column {places[column] + 1} holds no finite number", row + 1)
    return Points(range(len(array)), coordinates)


def _from_pandas(source: Source, frame: Any) -> Points:
    """The index names the points. If it only numbers them, a column of names comes first."""
    places, index = range(frame.shape[1]), frame.index
    columns = [_widened(frames.with_gaps_masked(frame.iloc[:, place])) for place in places]
    is_numbered = list(frame.columns) == list(places)
    names = [f"column {place + 1}" for place in places] if is_numbered else list(frame.columns)
    if index.name is None and index.dtype.kind in "iu":
        table = frames.from_columns(None if is_numbered else names, columns)
        return from_table(source, table, index.tolist())
    return from_table(source, frames.from_columns(["", *names], [index.tolist(), *columns]))


def _widened(column: np.ndarray) -> np.ndarray:
    """As SciPy does, exactly: a float32 among weights stands for its shortest decimal."""
    return column.astype(float) if column.dtype.kind == "f" else column
