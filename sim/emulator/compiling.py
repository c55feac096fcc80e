"""Numba's compiler, with a cache that outlasts damage and needs no home folder."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import caching, config

from ...hdl.system.checksums import is_intact, record_checksums
from ...hdl.system.folders import discard, is_writable, writable_cache

_settings: Any = config  # Numba makes its members as it loads


class _CheckedCache(caching.FunctionCache):
    """Numba unpickles and runs whatever its files hold, so they are checked first."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if is_intact(self._record()):
            with suppress(OSError):
                return super().load_overload(sig, target_context)
        for file in self._files():
            discard(file)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # the function is compiled, whether or not it can be kept
            super().save_overload(sig, data)
            record_checksums(self._record(), self._files())

    def _record(self) -> Path:
        return Path(self.cache_path, f"{self._impl.filename_base}.json")

    def _files(self) -> list[Path]:
        return list(Path(self.cache_path).glob(f"{self._impl.filename_base}.*nb[ic]"))


def compiled(function: Callable[..., Any]) -> Any:
    # The kernel never allocates, and counting references to slices would take most of the time.
    dispatcher: Any = njit(_nrt=False)(function)  # pyright: ignore[reportCallIssue]
    chosen = _settings.CACHE_DIR
    _settings.CACHE_DIR = _cache_folder(chosen)
    try:
        dispatcher._cache = _CheckedCache(function)
    finally:
        _settings.CACHE_DIR = chosen  # the user's own functions stay where they were
    return dispatcher


@cache
def _cache_folder(chosen: str) -> str:
    """With none, Numba takes `__pycache__`."""
    if is_writable(Path(chosen) if chosen else Path(__file__).with_name("__pycache__")):
        return chosen
    return str(writable_cache("meshforest", "MESHFOREST_CACHE", "numba") / "numba")
