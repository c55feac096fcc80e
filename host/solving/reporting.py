"""A run's report as a notebook shows it, and how a result comes to have one."""

import html
from collections.abc import Callable
from typing import Any

from ..errors import InputError

# Within a notebook, the link would lead to the notebook's own address.
_NO_LINK = "<style>#link { display: none }</style>"
_BOX = "height: 760px; resize: vertical; overflow: hidden; padding-bottom: 12px"
_FRAME = "width: 100%; height: 100%; border: 0; background: white"


class Report:
    def __init__(self, page: str) -> None:
        self._page = page

    def __repr__(self) -> str:
        return "<Report: a notebook shows it; elsewhere, pass report=FILE to solve or simulate>"

    def _repr_html_(self) -> str:
        """The sandbox lets the page run its script, and keeps it from the notebook around it."""
        page = html.escape(self._page + _NO_LINK)
        return (
            f'<div style="{_BOX}"><iframe title="meshforest report" sandbox="allow-scripts" '
            f'style="{_FRAME}" srcdoc="{page}"></iframe></div>'
        )


class Reporter:
    """Holds a run for a later report. A pickle gets None in its place, and so stays small."""

    def __init__(self, replay: Callable[..., str]) -> None:
        self.replay = replay

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


def report_from(reporter: Reporter | None, *outcome: Any) -> Report:
    if reporter is None:
        raise InputError(
            "a result that was pickled or copied has lost its run, and so has no report; "
            "call report() on the original"
        )
    return Report(reporter.replay(*outcome))
