"""The plot of a sweep."""

import io
import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from platformdirs import user_cache_path, user_config_path

from ...hdl.system.folders import is_writable, private_folder
from ..cores import kind_for
from ..cores.kind import Kind
from .points import Row, swept_options

# With what each would otherwise record of the time, so that the same rows give the same bytes.
FORMATS = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
# Publishers refuse the Type 3 fonts that are the default.
_STYLE: Any = {"pdf.fonttype": 42, "svg.hashsalt": "meshforest"}


def as_plot(rows: Sequence[Row], form: str = "png") -> bytes:
    """Area against speed; or, where nothing was synthesised, speed against size."""
    _give_matplotlib_a_folder()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    kind = kind_for(rows[0]["algorithm"])
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log")
    axes.margins(0.15)
    (_draw_areas if "target" in rows[0] else _draw_speeds)(axes, rows, kind)
    with rc_context(_STYLE):
        figure.savefig(picture := io.BytesIO(), format=form, metadata=FORMATS[form])
    return picture.getvalue()


def _draw_areas(axes: Any, rows: Sequence[Row], kind: Kind) -> None:
    (speed, speed_label), options = kind.speed, [kind.size, *_varied_options(rows, kind)]
    area = "total_luts" if "total_luts" in rows[0] else "pe_luts"
    for algorithm, marker in _markers(rows).items():
        labels = defaultdict(list)  # points that differ only outside the PE may coincide
        for row in (row for row in rows if row["algorithm"] == algorithm):
            labels[row[speed], row[area]].append(_label(row, options))
        axes.plot(*zip(*labels, strict=True), marker, label=algorithm)
        for place, texts in labels.items():
            axes.annotate(", ".join(texts), place, (5, 3), textcoords="offset points", fontsize=8)
    unit = "gates" if rows[0]["target"] == "generic" else f"{rows[0]['target']} LUT sites"
    axes.set(xlabel=speed_label, ylabel=unit + " in one PE" * (area == "pe_luts"))
    _add_ticks(axes.xaxis)
    _add_ticks(axes.yaxis)
    axes.legend(title="/".join(options).replace("_", " "))


def _draw_speeds(axes: Any, rows: Sequence[Row], kind: Kind) -> None:
    (speed, speed_label), options = kind.speed, ["algorithm", *_varied_options(rows, kind)]
    markers, lines = _markers(rows), defaultdict(list)
    for row in rows:
        lines[_label(row, options), markers[row["algorithm"]]].append((row[kind.size], row[speed]))
    for (label, marker), places in sorted(lines.items()):
        axes.plot(*zip(*sorted(places), strict=True), marker=marker, label=label)
    axes.set(xlabel=kind.size, ylabel=speed_label)
    sizes = sorted({row[kind.size] for row in rows})
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.set_xticks([], minor=True)
    _add_ticks(axes.yaxis)
    axes.legend(title="/".join(options).replace("_", " "))


def _varied_options(rows: Sequence[Row], kind: Kind) -> list[str]:
    """Those that tell apart points of one size. A tile that follows the side does not."""
    sizes = {row[kind.size] for row in rows}
    return [
        n for n in swept_options(kind) if len({(r[kind.size], r[n]) for r in rows}) > len(sizes)
    ]


def _markers(rows: Sequence[Row]) -> dict[str, str]:
    return dict(zip(dict.fromkeys(row["algorithm"] for row in rows), "osD^v", strict=False))


def _label(row: Row, options: Sequence[str]) -> str:
    return "/".join(str(row[name]) for name in options)


def _add_ticks(axis: Any) -> None:
    """Enough labelled ticks to read values off, however narrow or wide the range."""
    from matplotlib.ticker import AutoLocator, LogLocator, NullFormatter

    low, high = axis.get_view_interval()
    steps = (1,) if high > 1000 * low else (1, 2, 5)
    axis.set_major_locator(LogLocator(subs=steps) if high > 5 * low else AutoLocator())
    axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_formatter(NullFormatter())


def _give_matplotlib_a_folder() -> None:
    """Without a home it would warn, and list the fonts anew in every run."""
    with suppress(KeyError, RuntimeError):  # there is no home at all
        usual = user_cache_path("matplotlib"), user_config_path("matplotlib")
        if all(folder.is_absolute() and is_writable(folder) for folder in usual):
            return
    os.environ.setdefault("MPLCONFIGDIR", str(private_folder() / "matplotlib"))
