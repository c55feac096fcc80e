"""Measuring a sweep's points side by side, in local processes or on a cluster."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...hdl.errors import ConfigError
from ..workers import map_in_workers
from .points import Point, Row, measure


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
