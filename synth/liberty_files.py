"""Reading Liberty files, and merging them: ABC fails on a library that is split among files."""

import codecs
import gzip
import math
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..hdl.errors import ConfigError

_GZIP = b"\x1f\x8b"
_COMMENT = r"/\*.*?\*/|//[^\n]*"
_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_GAP = rf"(?:[\s\\]|{_COMMENT})*+"
# Comments and strings are matched only so that nothing inside them is.
_STATEMENT = re.compile(
    rf"{_COMMENT}|{_STRING}"
    rf'|\b(?P<kind>\w++)\s*\((?P<name>(?:[^()"{{}};]|{_STRING})*+)\){_GAP}(?P<opens>\{{)?'
    rf"|\b(?P<key>area|direction)\s*:{_GAP}(?P<value>{_STRING}|[^\s;}}/]*)"
    r"|(?P<closes>\})",
    re.DOTALL,
)


class Cell(NamedTuple):
    file: Path
    area: float  # 0 if the file gives none
    is_flip_flop: bool
    outputs: frozenset[str]


class Library(NamedTuple):
    text: bytes
    cells: dict[str, Cell]


@dataclass
class _Group:
    """`kind (name) { ... }`, with the few attributes that matter here."""

    kind: str
    name: str
    start: int
    body: int
    end: int = 0
    values: dict[str, str] = field(default_factory=dict)
    groups: list["_Group"] = field(default_factory=list)

    def all(self, kind: str) -> list["_Group"]:
        return [group for group in self.groups if group.kind == kind]


def read_library(files: Sequence[Path]) -> Library:
    """A cell may be in several files, as it is in those of several corners. The first counts."""
    cells: dict[str, Cell] = {}
    bodies: list[str] = []
    for file in files:
        text = _text_of(file)
        for library in _libraries(file, text):
            kept, at = [], library.body
            for group in library.all("cell"):
                cell = _cell(file, group)
                if (first := cells.setdefault(group.name, cell)) is not cell:
                    _check_alike(group.name, first, cell)
                    kept.append(text[at : group.start])
                    at = group.end
            body = "".join([*kept, text[at : library.end - 1]])
            bodies.append(_with_own_templates(body, library, len(bodies)))
    return Library("\n".join(["library (cells) {", *bodies, "}\n"]).encode("latin-1"), cells)


def _text_of(file: Path) -> str:
    """A character for each byte, since only comments hold any that are not ASCII."""
    try:
        data = file.read_bytes()
    except OSError as error:
        raise ConfigError(f"cannot read {file}: {error.strerror or error}") from None
    try:
        data = gzip.decompress(data) if data.startswith(_GZIP) else data
    except (OSError, EOFError, zlib.error):
        raise ConfigError(f"cannot read {file}: its gzip data is damaged or cut short") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    if b"\0" in data:
        raise ConfigError(
            f"{file} must be a Liberty file, plain or gzipped, but it is binary, "
            "as an archive or a compiled .db is"
        )
    return re.sub(r"\r\n?", "\n", data.removeprefix(codecs.BOM_UTF8).decode("latin-1"))


def _libraries(file: Path, text: str) -> list[_Group]:
    def line(at: int) -> int:
        return text.count("\n", 0, at) + 1

    top = _Group("", "", 0, 0)
    opened = [top]
    for found in _STATEMENT.finditer(text):
        if found["opens"]:
            group = _Group(found["kind"], found["name"].strip().strip('"'), *found.span())
            opened[-1].groups.append(group)
            opened.append(group)
        elif found["key"]:
            opened[-1].values[found["key"]] = found["value"].strip('"')
        elif found["closes"] and len(opened) > 1:
            opened.pop().end = found.end()
    if not (libraries := top.all("library")):
        raise ConfigError(f"{file} must be a Liberty file, but it has no `library (NAME) {{`")
    if len(opened) > 1:
        group = opened[-1]
        raise ConfigError(
            f"{file} is cut short or lacks a `}}`: `{group.kind} ({group.name})` "
            f"of line {line(group.start)} is never closed"
        )
    if strays := top.all("cell"):
        raise ConfigError(
            f"{file} has a `}}` too many: cell {strays[0].name} of line {line(strays[0].start)} "
            "lies outside the library"
        )
    if not any(library.all("cell") for library in libraries):
        raise ConfigError(f"{file} has no cells")
    return libraries


def _cell(file: Path, group: _Group) -> Cell:
    given = group.values.get("area", "0")
    try:
        area = float(given)
    except ValueError:
        area = math.nan
    if not 0 <= area < math.inf:
        raise ConfigError(f"{file}: the area of {group.name} must be a number, not {given!r}")
    return Cell(file, area, bool(group.all("ff")), frozenset(_outputs(group)))


def _outputs(cell: _Group) -> Iterator[str]:
    for pin in cell.all("pin"):
        if pin.values.get("direction") == "output":
            yield from (name.strip().strip('"') for name in pin.name.split(","))


def _check_alike(name: str, first: Cell, other: Cell) -> None:
    if first.area != other.area:
        raise ConfigError(
            f"cell {name} has an area of {first.area:g} in {first.file}, "
            f"but of {other.area:g} in {other.file}"
        )


def _with_own_templates(body: str, library: _Group, number: int) -> str:
    """Two files may give one name to timing tables of different shapes."""
    names = [re.escape(group.name) for group in library.groups if group.kind.endswith("_template")]
    if not number or not names:
        return body
    return re.sub(rf'\(\s*"?({"|".join(names)})"?\s*\)', rf"(\1_in_{number})", body)
