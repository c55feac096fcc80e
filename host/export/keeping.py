"""Which files an export may replace. A manifest's checksums tell our own from a user's."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

MANIFEST, BENCH, VECTORS = _UNPREFIXED = "manifest.json", "bench.py", "vectors.json"

Moves = dict[str, str | None]  # a file's new name; None removes it


class _Export(NamedTuple):
    """A core that is in the folder already."""

    name: str
    prefix: str  # before its manifest, bench and vectors, if they have made way for another's
    checksums: dict[str, str]  # by the names that its files have now


def with_checksums(manifest: dict[str, Any], texts: Mapping[str, str]) -> str:
    """The manifest's text. Its own checksum is of that text with the checksum left blank."""
    checksums = {file: _checksum(text.encode()) for file, text in texts.items()} | {MANIFEST: ""}
    checksums[MANIFEST] = _checksum(_dump(manifest | {"sha256": checksums}).encode())
    return _dump(manifest | {"sha256": checksums})


def make_way(folder: Path, name: str, texts: Mapping[str, str]) -> tuple[Moves, list[str]]:
    """What must move before the core `name` is written, and a notice for what the user may miss."""
    moves: Moves = {}
    notices, found = [], [_read(folder, prefix) for prefix in ("", f"{name}_")]
    own = [export for export in found if export and export.name == name]

    def free(wanted: str) -> str:
        names = (f"{wanted}.old{number if number > 1 else ''}" for number in count(1))
        return next(each for each in names if not os.path.lexists(folder / each))

    if (other := found[0]) and other.name != name:
        for file in (file for file in _UNPREFIXED if file in other.checksums):
            if (folder / file).is_file():
                kept = f"{other.name}_{file}"
                moves[file] = free(kept) if os.path.lexists(folder / kept) else kept
        notices.append(
            f"{folder} also holds the core {other.name}, which now has "
            f"{' and '.join(filter(None, moves.values()))}"
        )
    untouched = {f for export in own for f in export.checksums if _is_untouched(folder, export, f)}
    superseded = (export.prefix + file for export in own for file in _UNPREFIXED)
    moves |= {file: None for file in superseded if file in untouched and file not in texts}
    for file, text in texts.items():
        is_safe = file in moves or file in untouched or not (folder / file).is_file()
        if not is_safe and _checksum(_content(folder / file)) != _checksum(text.encode()):
            moves[file] = free(file)
            notices.append(f"{folder / file} may hold your own work, and is kept as {moves[file]}")
    return moves, notices


def _read(folder: Path, prefix: str) -> _Export | None:
    """Earlier versions wrote no checksums, so their files all count as changed."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        manifest = json.loads(_content(folder / f"{prefix}{MANIFEST}"))
        name, checksums = re.fullmatch(r"(\w+)_core", manifest["top"]), manifest.get("sha256", {})
        if name and manifest["generator"].startswith("meshforest "):
            files = (*manifest["files"], MANIFEST)
            now = {prefix * (file in _UNPREFIXED) + file: checksums.get(file, "") for file in files}
            return _Export(name[1], prefix, now)
    return None


def _is_untouched(folder: Path, export: _Export, file: str) -> bool:
    checksum, content = export.checksums[file], _content(folder / file)
    if file == export.prefix + MANIFEST:
        content = content.replace(str(checksum).encode(), b"")
    return _checksum(content) == checksum


def _content(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():
            return path.read_bytes()
    return b""


def _checksum(content: bytes) -> str:
    """Git may have changed the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _dump(manifest: dict[str, Any]) -> str:
    return json.dumps(manifest, indent=2) + "\n"
