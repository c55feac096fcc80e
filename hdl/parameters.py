"""Checks that the parameters of every core share."""

import operator
from contextlib import suppress
from dataclasses import fields
from typing import Any

from .errors import ConfigError


def whole_number(name: str, value: Any) -> int:
    """As a plain int, since NumPy's would overflow in shifts, and does not go into JSON."""
    with suppress(TypeError):
        if not isinstance(value, bool) and (number := operator.index(value)) >= 0:
            return number
    raise ConfigError(f"{name} must be a positive whole number, not {value!r}")


def make_whole(config: Any) -> None:
    """`whole_number` for every field of a frozen dataclass."""
    for field in fields(config):
        object.__setattr__(
            config, field.name, whole_number(field.name, getattr(config, field.name))
        )
