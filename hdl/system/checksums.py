"""A record of cached files as they were built, which shows any later damage."""

import json
import os
import zlib
from collections.abc import Iterable
from pathlib import Path

_VERSION = 1


def record_checksums(record: Path, files: Iterable[Path]) -> None:
    """The files lie in the record's folder, or below it."""
    states = {file.relative_to(record.parent).as_posix(): _state(file) for file in files}
    record.write_text(json.dumps({"version": _VERSION, "files": states}))


def is_intact(record: Path) -> bool:
    """Whether the record can be read, and each of its files is as it says."""
    try:
        stored = json.loads(record.read_bytes())
        states = {name: _state(record.parent / name) for name in stored["files"]}
    except (OSError, ValueError, LookupError, TypeError):
        return False
    return stored == {"version": _VERSION, "files": states}


def files_below(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.rglob("*")) if path.is_file()]


def _state(file: Path) -> dict[str, int]:
    checksum = 0  # it guards against accidents, and is much quicker than a hash
    with file.open("rb") as content:
        while block := content.read(2**20):
            checksum = zlib.crc32(block, checksum)
        return {"bytes": content.tell(), "crc32": checksum, "executable": os.access(file, os.X_OK)}
