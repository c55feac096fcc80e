"""Area and cycles over many configs. Finished points are cached, so a sweep can resume."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

from ..hdl.design import Design
from ..hdl.errors import ConfigError
from ..sim.cache import cached, exported
from ..synth.area import measure_areas
from ..synth.targets import TARGETS
from ..synth.yosys import yosys_version
from .cores import design_of, kind_for, kind_of
from .cores.kind import Kind
from .cores.options import Request
from .files import replacing, write_text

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
    stored = cached("area", [*flow, exported(design)], build) / "area.json"
    parts = json.loads(stored.read_text())["parts"]
    kind = kind_of(design)
    return {
        **{name: design.parameters.get(name, 0) for name in swept_options(kind)},
        "algorithm": point.algorithm,
        "target": target,
        "worst_case": sum(design.phases.values()),
        **kind.swept_figures(design),
        **{f"{part}_{unit}": n for part, area in parts.items() for unit, n in area.items()},
    }


def swept_options(kind: Kind) -> list[str]:
    return [option.name for option in kind.options if option.swept_as]


def measure_locally(points: Sequence[Point], jobs: int) -> Iterator[Row]:
    # No point waits in the pool's queue, where Ctrl-C could not cancel it.
    waiting = iter(points)
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        running = {pool.submit(measure, point) for point in islice(waiting, jobs)}
        while running:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in finished)
            running |= {pool.submit(measure, point) for point in islice(waiting, len(finished))}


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


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())


def write_plot(path: Path, rows: Sequence[Row]) -> None:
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
    with replacing(path) as partial:
        figure.savefig(partial)
