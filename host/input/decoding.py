"""From a file's bytes to its text: the one place that knows of gzip, encodings and line ends."""

import codecs
import gzip
import io
import re
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError
from .source import Source

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY_BYTES = {
    0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)
}


def read_bytes(source: Source, given: Any) -> bytes:
    """Of a path, of standard input for `-`, or of an open file; unzipped if need be."""
    try:
        content = _read(sys.stdin.buffer if given == "-" else given)
        _check_size(len(content), 0 if content.startswith(b"PK") else _count_lines(content))
        return _unzipped(content)
    except InputError as error:
        raise source.error(error) from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise source.error("the gzip data is damaged or cut short") from None
    except OSError as error:
        raise source.error(error.strerror or error) from None
    except UnicodeError as error:
        raise source.error(f"{error}; open the file in binary mode") from None


def decode(source: Source, content: bytes) -> str:
    """The text, with every line ended by a plain line feed."""
    try:
        text = _decode(source, content)
    except UnicodeError as error:
        raise source.error(f"the text is damaged: {error}") from None
    if "\0" in text:
        raise source.error("this is not a text file; unpack it, or save it as CSV")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    return text if text.endswith("\n") else text + "\n"


def _read(given: Any) -> bytes:
    if hasattr(given, "read"):
        content = given.read(limits.MAX_BYTES + 1)
        return content.encode(errors="surrogateescape") if isinstance(content, str) else content
    _check_size(Path(given).stat().st_size, 0)
    with open(given, "rb") as file:
        return _read(file)


def _unzipped(content: bytes) -> bytes:
    if not content.startswith(b"\x1f\x8b"):
        return content
    # Measured first and kept only after, so that a file that swells takes no memory.
    lines = 0
    with gzip.open(io.BytesIO(content)) as file:
        while piece := file.read(2**20):
            lines += _count_lines(piece)
            _check_size(file.tell(), lines)
    return gzip.decompress(content)


def _count_lines(content: bytes) -> int:
    return max(content.count(b"\n"), content.count(b"\r"))


def _check_size(size: int, lines: int) -> None:
    if size > limits.MAX_BYTES:
        raise InputError(f"the content is over the limit of {limits.MAX_BYTES // 2**20} MiB")
    if lines > limits.MAX_LINES:
        raise InputError(f"the content is over the limit of {limits.MAX_LINES:,} lines")


def _decode(source: Source, content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:400]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4:
            return content.decode(encoding)
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        declared = re.match(rb"<\?xml[^>]*encoding=.((?!utf)[\w-]+)", start, re.IGNORECASE)
    if declared:
        with suppress(LookupError, UnicodeError):
            return content.decode(declared[1].decode())
    # Byte by byte, so that one stray byte does not respell the names that are sound UTF-8.
    source.note("bytes that are not UTF-8 were read as Windows-1252")
    return content.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
