"""Anything that a user brings, as a graph: a path, an open file, or a Python object."""

import os
from typing import Any

from ..errors import InputError
from ..graph import Graph
from ..limits import Room
from . import formats, points, tables
from .decoding import decode, read_bytes
from .objects import read_object
from .source import Options, Source
from .tables.sheets import is_workbook, read_sheet
from .tables.text import split_text

FORMATS = (*tables.FORMATS, points.FORMAT, *formats.READERS)
DECIMALS = ("point", "comma")
HEADERS = ("none", "names", "counts")


def read_graph(given: Any, room: Room | None = None, **settings: Any) -> Graph:
    """`-` is standard input. The settings are the `Options` that settle what is left open."""
    options = Options(**settings)
    for name, known in (("format", FORMATS), ("decimal", DECIMALS), ("header", HEADERS)):
        if getattr(options, name) not in (None, *known):
            raise InputError(f"{name} must be one of {', '.join(known)}, not {settings[name]!r}")
    source = Source(_name(given), options, room or Room())
    is_file = isinstance(given, str | os.PathLike) or hasattr(given, "read")
    if options.format == points.FORMAT:
        return points.read_points(source, given, is_file)
    return _read_file(source, given) if is_file else read_object(source, given)


def _name(given: Any) -> str:
    if isinstance(given, str | os.PathLike):
        return "standard input" if given == "-" else os.fspath(given)
    name = getattr(given, "name", "") if hasattr(given, "read") else ""
    return name if isinstance(name, str) else ""


def _read_file(source: Source, given: Any) -> Graph:
    content = read_bytes(source, given)
    if is_workbook(content):
        return tables.read_table(source, read_sheet(source, content))
    source.text = decode(source, content)
    del content  # a large file need not be in memory twice
    return formats.read_declared(source) or tables.read_table(source, split_text(source))
