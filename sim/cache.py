"""Build products, kept under a hash of their sources and safe to share between processes."""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path


def cache_root() -> Path:
    return Path(os.environ.get("MESHFOREST_CACHE") or user_cache_path("meshforest")).absolute()


def cached(kind: str, sources: Iterable[str], build: Callable[[Path], None]) -> Path:
    """The folder that `build` fills. It appears whole or not at all."""
    digest = hashlib.sha256("\0".join(sources).encode()).hexdigest()[:24]
    folder = cache_root() / f"{kind}-{digest}"
    if folder.is_dir():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_suffix(".lock")):
        if not folder.is_dir():
            partial = folder.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)  # from a process that was killed
            partial.mkdir()
            try:
                build(partial)
                partial.rename(folder)
            finally:
                shutil.rmtree(partial, ignore_errors=True)
    return folder
