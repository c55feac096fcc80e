"""The one way in which outputs are written: whole or not at all, and never over an input."""

import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..hdl.arguments import wrong_kind
from .errors import InputError
from .signals import stops_deferred

File = str | os.PathLike[str]
Content = str | bytes | IO[bytes]  # text is written as UTF-8

_STANDARD_STREAMS = 1, 2
_MOST_LINKS = 40  # that the system itself follows


def check_outputs(outputs: Iterable[File], inputs: Iterable[Any] = ()) -> None:
    """Refuse before a long run what would fail after it, or would destroy another file.

    An input is a path or an open file, and anything else is passed over. The running script and
    standard input always count, since a user's program may read its records there.
    """
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    read = {_identity(given) for given in (*inputs, script, sys.stdin)} - {None}
    written = set()
    for path in map(_as_file, outputs):
        with _explained(path):
            if (identity := _identity(path)) in read:
                raise InputError(f"{path} is named twice; writing it would destroy an input")
            if _is_stream(path):
                continue
            target = _target(path)
            if target.is_dir() or target.is_symlink() or not _is_open_folder(target.parent):
                raise InputError(
                    f"cannot write {path}: it is a folder, or its folder is missing or locked"
                )
        if (identity or target) in written:
            raise InputError(f"{path} is named twice; writing it would destroy the other file")
        written.add(identity or target)


def check_folder(folder: File, names: Iterable[str], inputs: Iterable[Any] = ()) -> None:
    """`check_outputs` for files in a folder that may not be there yet."""
    folder = as_path(folder)
    with _explained(folder, "make the folder"):
        if not _is_open_folder(next(filter(os.path.lexists, (folder, *folder.parents)))):
            raise InputError(f"cannot make the folder {folder}: a file or a lock is in its way")
        if folder.is_dir():
            check_outputs((folder / name for name in names), inputs)


def write_file(path: File, content: Content) -> None:
    _write_together({Path(path): content}, {})


def write_folder(
    folder: File, files: Mapping[str, Content], moves: Mapping[str, str | None] | None = None
) -> list[Path]:
    """All of the files or none. Should the machine fail half way, the last of them is missing.

    `moves` gives old files a new name in the same step, or with None removes them.
    """
    moved = {Path(folder, old): new for old, new in (moves or {}).items()}
    contents = {Path(folder, name): content for name, content in files.items()}
    with stops_deferred():
        with _explained(Path(folder), "make the folder"):
            Path(folder).mkdir(parents=True, exist_ok=True)
        _write_together(contents, moved)
    return list(contents)


def is_appended_to(path: File) -> bool:
    """Whether what is written there follows other output, and so has no start of its own."""
    return _descriptor(Path(path)) is not None


def as_path(given: Any) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise wrong_kind("an output", "a path", given)
    return Path(os.fsdecode(given))


def _as_file(given: Any) -> Path:
    """A `Path` would drop the slash of `out/`, and so name a file."""
    path = as_path(given)
    if os.path.basename(name := os.fsdecode(given)) in ("", os.curdir):
        raise InputError(f"cannot write {name}: it names a folder, and not a file")
    return path


def _write_together(contents: Mapping[Path, Content], moves: Mapping[Path, str | None]) -> None:
    targets = {p: p if p in moves else _target(p) for p in contents if not _is_stream(p)}
    for path in (path for path in contents if path not in targets):
        _append(path, contents[path])
    # Not named after the target, whose own name may be as long as a name can be.
    partials = {p: t.with_name(f".meshforest-{secrets.token_hex(8)}") for p, t in targets.items()}
    with stops_deferred():
        try:
            for path, partial in partials.items():
                _stage(path, partial, contents[path])
            gone = dict(moves)
            if len(targets) > 1:  # the last one vouches for the others, so the old one goes first
                gone = {list(targets.values())[-1]: None} | gone
            for path, name in gone.items():
                with _explained(path):
                    path.rename(path.with_name(name)) if name else path.unlink(missing_ok=True)
            for path, partial in partials.items():
                with _explained(path):
                    partial.replace(targets[path])
        finally:
            for partial in partials.values():
                with suppress(OSError):
                    partial.unlink()


def _stage(path: Path, partial: Path, content: Content) -> None:
    """With the mode and the owner of the file that it is to replace, from the first byte on."""
    with _explained(path):
        old = path.stat() if path.exists() else None
        mode = 0o600 if old else 0o666
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            _fill(file, content)
        if old:
            for owner in ((-1, old.st_gid), (old.st_uid, -1)):  # as far as this user may
                with suppress(OSError, AttributeError):
                    os.chown(partial, *owner)
            with suppress(OSError):  # some file systems have no modes
                partial.chmod(stat.S_IMODE(old.st_mode))


def _append(path: Path, content: Content) -> None:
    descriptor = _descriptor(path)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    with _explained(path), open(path if descriptor is None else os.dup(descriptor), "wb") as file:
        _fill(file, content)


def _fill(file: IO[bytes], content: Content) -> None:
    if isinstance(content, str):
        file.write(content.encode(errors="backslashreplace"))
    elif isinstance(content, bytes):
        file.write(content)
    else:
        content.seek(0)
        shutil.copyfileobj(content, file)


def _is_stream(path: Path) -> bool:
    """A device, a pipe, or a file that this process was given open. None may be replaced."""
    is_special = path.exists() and not (path.is_file() or path.is_dir())
    return is_special or _descriptor(path) is not None


def _descriptor(path: Path) -> int | None:
    for descriptor in _named_descriptor(path) or _STANDARD_STREAMS:
        with suppress(OSError, ValueError):
            if os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
    return None


def _named_descriptor(path: Path) -> list[int]:
    """The N of /dev/fd/N, if the path leads there. `realpath` would go on to the file behind it."""
    listings = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    with suppress(OSError, ValueError):  # as at the first name that is no link
        for _ in range(_MOST_LINKS):
            if (folder := os.path.realpath(path.parent)) in listings:
                return [int(path.name)]
            path = Path(folder, os.readlink(path))
    return []


def _identity(given: Any) -> tuple[int, int] | None:
    """The same for every name of a plain file. Nothing else has one."""
    with suppress(OSError, ValueError, AttributeError, TypeError):
        status = os.stat(given if isinstance(given, str | os.PathLike) else given.fileno())
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _target(path: Path) -> Path:
    """A symbolic link stays, and what it points to is replaced."""
    return Path(os.path.realpath(path))


def _is_open_folder(path: Path) -> bool:
    return path.is_dir() and os.access(path, os.W_OK | os.X_OK)


@contextmanager
def _explained(path: Path, action: str = "write") -> Iterator[None]:
    try:
        yield
    except (InputError, BrokenPipeError):
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot {action} {path}: {getattr(error, 'strerror', error)}") from None
