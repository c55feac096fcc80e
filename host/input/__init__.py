"""Anything that a user brings, as a graph: a path, an open file, or a Python object."""

import os
from typing import Any

from ..errors import InputError
from ..graph import Graph
from ..limits import Room
from . import formats, points, tables
from .decoding import decode, read_bytes
from .objects import read_object
from .source import Options, Source, checked_option
from .tables.sheets import is_workbook, read_workbook
from .tables.text import split_text

FORMATS = (*tables.FORMATS, points.FORMAT, *formats.READERS)
DECIMALS = ("point", "comma")
HEADERS = ("none", "names", "counts")


def read_graph(given: Any, room: Room | None = None, **settings: Any) -> Graph:
    """`-` is standard input. The settings are the `Options` that settle what is left open."""
    options = Options(**{k: checked_option(k, v) for k, v in settings.items() if v is not None})
    for name, known in (("format", FORMATS), ("decimal", DECIMALS), ("header", HEADERS)):
        if getattr(options, name) not in (None, *known):
            raise InputError(f"{name} must be one of {', '.join(known)}, not {settings[name]!r}")
    source = Source(_name(given), options, room or Room())
    if are_points := options.format == points.FORMAT:
        source.refuse_options(("source", "target", "weight"), "points")
    else:
        source.refuse_options(("columns", "metric"), "edges; for points, add --format points")
    is_file = isinstance(given, str | os.PathLike) or hasattr(given, "read")
    content = read_bytes(source, given) if is_file else b""
    if is_workbook(content):
        return read_workbook(source, content, points.read if are_points else tables.read_table)
    source.refuse_options(("sheet",), "anything but an .xlsx workbook")
    if not is_file:
        return points.read(source, given) if are_points else read_object(source, given)
    source.text = decode(source, content)
    del content  # a large file need not be in memory twice
    if are_points:
        return points.read(source, points.split_points(source))
    return formats.read_declared(source) or tables.read_table(source, split_text(source))


def _name(given: Any) -> str:
    if isinstance(given, str | os.PathLike):
        return "standard input" if given == "-" else os.fspath(given)
    name = getattr(given, "name", "") if hasattr(given, "read") else ""
    return name if isinstance(name, str) else ""
