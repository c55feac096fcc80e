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
_TIME_TO_JUDGE = 1.0  # the pace of the work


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
        self._start: tuple[float, float] | None = None  # the time and the share of its first report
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
        now = time.monotonic()
        with self._lock:
            if activity != self._activity:
                self._activity_due, self._start = now + PATIENCE, None
            self._activity, self._text = activity, f"{activity}..."
            if done is None:
                return
            if self._start is None or done < self._start[1]:
                self._start = now, done
            began, done_then = self._start
            self._text = f"{activity}: {min(done, 1):.0%}"
            if now - began >= _TIME_TO_JUDGE and done_then < done < 1:
                left = (now - began) * (1 - done) / (done - done_then)
                self._text += f", about {_duration(left)} left"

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


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(1, seconds):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:,.0f} h"
