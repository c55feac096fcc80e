"""Making Ctrl-C and SIGTERM arrive as `KeyboardInterrupt`, whatever code they land in."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..signals import stop_handlers


@contextmanager
def interruptible(exits: bool) -> Iterator[None]:
    """A signal that would have ended the process still does, once the block has cleaned up.

    If the process `exits` after the block, a later Ctrl-C has nothing to stop and is ignored.
    """
    defaults = signal.default_int_handler, signal.SIG_DFL
    usual = {number: handler for number, handler in stop_handlers().items() if handler in defaults}
    heard: list[signal.Signals] = []
    usual_hook = sys.unraisablehook

    def interrupt(number: int, _: object) -> None:
        heard.append(signal.Signals(number))
        raise KeyboardInterrupt

    def repeat(lost: Any) -> None:
        # Python prints and drops what a finaliser or a callback raises, and Numba runs many.
        if heard and isinstance(lost.exc_value, KeyboardInterrupt):
            threading.Timer(0.01, _thread.interrupt_main, heard[-1:]).start()
        elif not heard:
            usual_hook(lost)

    for number in usual:
        signal.signal(number, interrupt)
    sys.unraisablehook = repeat
    try:
        yield
    except Exception:
        if heard:  # an extension that is loading turns it into an ImportError
            raise KeyboardInterrupt from None
        raise
    finally:
        for number, handler in usual.items():
            signal.signal(number, signal.SIG_IGN if exits and number == signal.SIGINT else handler)
        if not exits:
            sys.unraisablehook = usual_hook
        for number in set(heard) - {signal.SIGINT}:
            signal.raise_signal(number)
