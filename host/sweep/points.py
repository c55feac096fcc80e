"""One point of a sweep, and its row of the table."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...hdl.design import Design
from ..cores import design_of, kind_of
from ..cores.kind import Kind
from ..cores.options import Request
from .areas import areas_of

Row = dict[str, Any]


class Point(NamedTuple):
    algorithm: str
    given: dict[str, int]
    target: str | None  # None skips synthesis
    pe_only: bool = False

    @property
    def is_exported(self) -> bool:
        """Whether the whole core is written as Verilog, which limits its size."""
        return bool(self.target) and not self.pe_only

    def design(self) -> Design:
        return design_of(Request(self.algorithm, given=self.given), is_exported=self.is_exported)


def measure(point: Point) -> Row:
    design, target = point.design(), point.target
    kind = kind_of(design)
    parts, pe_parts = areas_of(design, target, point.pe_only) if target else ({}, {})
    areas = parts | {f"pe_{name}": area for name, area in pe_parts.items()}
    return {
        **{name: design.parameters.get(name, 0) for name in swept_options(kind)},
        "algorithm": point.algorithm,
        "method": design.method,
        **({"target": target} if target else {}),
        "worst_case": sum(design.phases.values()),
        **kind.swept_figures(design),
        **{f"{part}_{unit}": n for part in areas for unit, n in areas[part]._asdict().items()},
    }


def swept_options(kind: Kind) -> list[str]:
    return [option.name for option in kind.options if option.swept_as]


def as_csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
