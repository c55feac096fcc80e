"""How long work says what it is doing."""

from collections.abc import Callable

# Called now and then with what is going on, and the share of it that is done if that is known.
Progress = Callable[[str, float | None], None]


def silent(activity: str, done: float | None) -> None:
    """Progress that shows nothing."""
