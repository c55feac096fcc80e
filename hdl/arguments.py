"""Refusing an argument of the wrong kind, before it fails in some inner place."""

from typing import Any

from .errors import ConfigError

A_PROGRAM = "a Program, as `forest_program` or a builder's `finish` gives"


def wrong_kind(name: str, wanted: str, given: object) -> ConfigError:
    return ConfigError(f"{name} must be {wanted}, not {described(given)}")


def described(given: object) -> str:
    """A short value stands for itself. Of anything else, the type says more."""
    if isinstance(given, str | bytes | int | float | list | tuple | None) and len(repr(given)) < 60:
        return repr(given)
    kind = type(given).__name__
    return f"{'an' if kind[0].lower() in 'aeio' else 'a'} {kind}"


def text(name: str, given: object) -> str:
    if not isinstance(given, str):
        raise wrong_kind(name, "a str", given)
    return given


def truth(name: str, given: Any) -> bool:
    """As `if` takes it, which an array or a frame does not allow."""
    try:
        return bool(given)
    except (TypeError, ValueError):
        raise wrong_kind(name, "True or False", given) from None
