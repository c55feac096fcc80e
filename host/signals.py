"""The signals that ask a process to stop, and a way to make them wait."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_STOPS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


def stop_handlers() -> dict[int, Any]:
    """Those that this thread may replace, and can put back."""
    if threading.current_thread() is not threading.main_thread():
        return {}
    handlers = {number: signal.getsignal(number) for number in _STOPS}
    return {number: handler for number, handler in handlers.items() if handler is not None}


@contextmanager
def stops_deferred() -> Iterator[None]:
    """A stop during the block takes its usual effect after it."""
    usual, heard = stop_handlers(), []
    try:
        for number in usual:
            signal.signal(number, lambda number, _: heard.append(number))
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        for number in heard:
            signal.raise_signal(number)
