"""Area and cycles over many configs. Finished points are cached, so a sweep can resume."""

import csv
import io
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_cache_path, user_config_path

from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..hdl.system.folders import is_writable, private_folder
from ..sim.cache import cached, exported
from ..synth.area import measure_areas
from ..synth.targets import TARGETS, Area
from ..synth.yosys import yosys_version
from .cores import design_of, kind_for, kind_of
from .cores.kind import Kind
from .cores.options import Request
from .workers import map_in_workers

Row = dict[str, Any]
_CACHE_VERSION = 1


class Point(NamedTuple):
    algorithm: str
    given: dict[str, int]
    target: str

    def design(self) -> Design:
        return design_of(Request(self.algorithm, given=self.given))


def measure(point: Point) -> Row:
    design, target = point.design(), point.target

    def build(folder: Path) -> None:
        parts = {name: area._asdict() for name, area in measure_areas(design, target).items()}
        (folder / "area.json").write_text(json.dumps({"version": _CACHE_VERSION, "parts": parts}))

    flow = [str(_CACHE_VERSION), yosys_version()]
    flow += [*TARGETS[target].commands, repr(TARGETS[target].cells)]
    folder = cached("area", [*flow, exported(design)], build, lambda old: _has_areas(old, design))
    parts = json.loads((folder / "area.json").read_text())["parts"]
    kind = kind_of(design)
    return {
        **{name: design.parameters.get(name, 0) for name in swept_options(kind)},
        "algorithm": point.algorithm,
        "target": target,
        "worst_case": sum(design.phases.values()),
        **kind.swept_figures(design),
        **{f"{part}_{unit}": n for part, area in parts.items() for unit, n in area.items()},
    }


def _has_areas(folder: Path, design: Design) -> bool:
    """Whether an entry without checksums has every count of every part."""
    try:
        stored = json.loads((folder / "area.json").read_text())
        areas = {name: Area(**area) for name, area in stored["parts"].items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return False
    are_counts = all(type(n) is int and n >= 0 for area in areas.values() for n in area)
    has_parts = set(areas) == {*design.parts, "total"}
    return stored.get("version") == _CACHE_VERSION and has_parts and are_counts


def swept_options(kind: Kind) -> list[str]:
    return [option.name for option in kind.options if option.swept_as]


def measure_locally(points: Sequence[Point], jobs: int) -> Iterator[Row]:
    return map_in_workers(measure, points, jobs)


def measure_on_cluster(points: Sequence[Point], scheduler: str) -> Iterator[Row]:
    try:
        import distributed
    except ImportError:
        raise ConfigError(
            "--scheduler needs the `cluster` extra: pip install distributed"
        ) from None
    try:
        client = distributed.Client(scheduler, timeout="10s")
    except (OSError, ValueError) as error:
        raise ConfigError(f"no Dask scheduler at {scheduler}: {error}") from None
    with client:
        futures: list[Any] = [client.submit(measure, point, pure=False) for point in points]
        for done in distributed.as_completed(futures):
            yield done.result()  # pyright: ignore[reportAttributeAccessIssue]


def as_csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _give_matplotlib_a_folder() -> None:
    """Without a home it would warn, and list the fonts anew in every run."""
    with suppress(KeyError, RuntimeError):  # there is no home at all
        usual = user_cache_path("matplotlib"), user_config_path("matplotlib")
        if all(folder.is_absolute() and is_writable(folder) for folder in usual):
            return
    os.environ.setdefault("MPLCONFIGDIR", str(private_folder() / "matplotlib"))


def as_plot(rows: Sequence[Row]) -> bytes:
    _give_matplotlib_a_folder()
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    kind = kind_for(rows[0]["algorithm"])
    speed, speed_label = kind.speed
    options = [n for n in swept_options(kind) if n == kind.size or len({r[n] for r in rows}) > 1]
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    axes = figure.subplots()
    for algorithm, marker in zip(
        dict.fromkeys(r["algorithm"] for r in rows), "osD^v", strict=False
    ):
        own = [row for row in rows if row["algorithm"] == algorithm]
        places = [(row[speed], row["total_luts"]) for row in own]
        axes.plot(*zip(*places, strict=True), marker, label=algorithm)
        for row, place in zip(own, places, strict=True):
            label = "/".join(str(row[name]) for name in options)
            axes.annotate(label, place, (5, 3), textcoords="offset points", fontsize=8)
    area = "gates" if rows[0]["target"] == "generic" else f"{rows[0]['target']} LUT sites"
    axes.set(xscale="log", yscale="log", xlabel=speed_label, ylabel=area)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:,.10g}")
        axis.set_minor_formatter(NullFormatter())
    axes.margins(0.15)
    axes.legend(title="/".join(options).replace("_", " "))
    figure.savefig(picture := io.BytesIO(), format="png")
    return picture.getvalue()
