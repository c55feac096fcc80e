"""Folding a user's program from outside, as `--program FILE --fold K` does."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from ...config import Config, check_fold

_FOLD: ContextVar[int | None] = ContextVar("fold", default=None)


@contextmanager
def folded_by(fold: int | None) -> Iterator[None]:
    """Each builder that is made in the block takes this fold, whatever its config says.

    A finished program cannot be folded, since its ring and its plan depend on the fold.
    """
    check_fold(fold or 1)
    outer = _FOLD.set(fold)
    try:
        yield
    finally:
        _FOLD.reset(outer)


def with_fold(config: Config) -> Config:
    return replace(config, fold=_FOLD.get() or config.fold)
