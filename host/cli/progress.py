"""Progress on standard error."""

import sys
import threading
import time
from contextlib import suppress
from typing import Self

from .terminal import printable

PATIENCE = 2.0  # seconds that an activity lasts before it is named
_TICK = 0.2
_LOG_INTERVAL = 10.0


class ProgressLine:
    """Says nothing for quick work. A terminal gets one live line, and a log a line now and then.

    The work only says what it is doing. A timer decides what to show, so a long step that never
    reports again is named too.
    """

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._activity = self._text = self._shown = ""
        # When the activity has earned a line; and when any has, for a long run of short ones.
        self._activity_due = self._line_due = time.monotonic() + 2 * PATIENCE

    def __enter__(self) -> Self:
        with suppress(RuntimeError):  # with no memory for a thread, the work may still fit
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self.clear()

    def __call__(self, activity: str, done: float | None) -> None:
        # A core with banks stays so far below its worst case that the share would say nothing.
        text = (
            f"{activity}: {done:.0%} of the worst case"
            if done and done >= 0.005
            else f"{activity}..."
        )
        with self._lock:
            if activity != self._activity:
                self._activity_due = time.monotonic() + PATIENCE
            self._activity, self._text = activity, text

    def notice(self, *lines: str) -> None:
        with self._lock:
            self._erase()
            print("\n".join(map(printable, lines)), file=sys.stderr)

    def clear(self) -> None:
        """Ends the activity. Call it before printing results."""
        with self._lock:
            self._activity = self._text = ""
            self._erase()

    def tick(self, now: float) -> None:
        with self._lock:
            if self._text in ("", self._shown) or now < min(self._activity_due, self._line_due):
                return
            self._erase()
            print(self._text, end="" if self._live else "\n", file=sys.stderr, flush=True)
            self._shown = self._text
            self._activity_due = self._line_due = now + (0 if self._live else _LOG_INTERVAL)

    def _watch(self) -> None:
        with suppress(MemoryError, OSError):  # the work itself reports these
            while not self._closed.wait(_TICK):
                self.tick(time.monotonic())

    def _erase(self) -> None:
        if self._live and self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._shown = ""
