"""Where caches lie, also for a user whose home folder cannot be written."""

import atexit
import os
import shutil
import stat
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


def usual_cache(name: str, variable: str | None = None) -> Path | None:
    """The folder that `variable` names, or else one in the user's home, if there is a home."""
    if variable and (chosen := os.environ.get(variable)):
        return Path(chosen).absolute()
    try:
        # Only ours has an author's folder on Windows.
        folder = user_cache_path(name, appauthor=None if name == "meshforest" else False)
    except (KeyError, RuntimeError):
        return None
    return folder if folder.is_absolute() else None  # `~` stays as it is without a home


def writable_cache(name: str, variable: str | None = None, inner: str = "") -> Path:
    """The usual folder if its subfolder `inner` takes files, and otherwise a private one."""
    usual = usual_cache(name, variable)
    if usual and is_writable(usual / inner):
        return usual
    folder = private_folder() / name
    (folder / inner).mkdir(parents=True, exist_ok=True)
    return folder


def is_writable(folder: Path) -> bool:
    """Makes the folder if need be. Permissions alone would not show a full disk."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"\0")
    except OSError:
        return False
    return True


def private_folder() -> Path:
    """A temporary folder that no other user can change, since programs are run from it."""
    shared = Path(tempfile.gettempdir())
    if not hasattr(os, "geteuid"):  # on Windows, each user has a temporary folder
        return shared / "meshforest-cache"
    folder = shared / f"meshforest-cache-{os.geteuid()}"
    with suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        if _is_private(folder) and is_writable(folder):
            return folder
    return _folder_for_this_run()


def _is_private(folder: Path) -> bool:
    own, around = folder.lstat(), folder.parent.stat().st_mode
    is_ours = stat.S_ISDIR(own.st_mode) and own.st_uid == os.geteuid() and not own.st_mode & 0o077
    can_be_swapped = around & 0o022 and not around & stat.S_ISVTX
    return is_ours and not can_be_swapped


@cache
def _folder_for_this_run() -> Path:
    folder = tempfile.mkdtemp(prefix="meshforest-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def discard(path: Path) -> None:
    """Remove whatever is there, as far as that is allowed."""
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
