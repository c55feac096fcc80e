"""The areas of a sweep's points. Finished ones are cached, so a sweep can resume."""

import json
from pathlib import Path
from typing import Any

from ...hdl.design import Design
from ...sim.cache import cached, exported
from ...synth.area import Areas, read_areas, read_pe_parts, synthesised
from ...synth.pe_parts import PARTS
from ...synth.subject import Subject
from ...synth.targets import TARGETS, Area
from ...synth.yosys import yosys_version

_VERSION = 1
_FILE = "area.json"


def areas_of(design: Design, target: str, pe_only: bool) -> tuple[Areas, Areas]:
    """Of one of each part with the total, and of the PE's parts."""
    subject = Subject(design, pe_only)

    def build(folder: Path) -> None:
        parts, pe_parts = measure(design, target, pe_only)
        stored = {"version": _VERSION, "parts": _as_json(parts), "pe_parts": _as_json(pe_parts)}
        (folder / _FILE).write_text(json.dumps(stored))

    flow = [str(_VERSION), yosys_version(), *TARGETS[target].commands, repr(TARGETS[target].cells)]
    verilog = subject.verilog() if pe_only else exported(design)
    folder = cached("area", [*flow, verilog], build, lambda old: _is_sound(old, subject))
    stored = json.loads((folder / _FILE).read_text())
    parts, pe_parts = _from_json(stored["parts"]), _from_json(stored.get("pe_parts", {}))
    if subject.mesh and not pe_parts and not pe_only:
        # An earlier release stored it. One PE takes seconds, where the core may have taken hours.
        _, pe_parts = areas_of(design, target, pe_only=True)
    return parts, pe_parts


def measure(design: Design, target: str, pe_only: bool) -> tuple[Areas, Areas]:
    with synthesised(design, target, pe_only=pe_only) as folder:
        return read_areas(design, folder, target, pe_only), read_pe_parts(design, folder, target)


def _as_json(areas: Areas) -> dict[str, Any]:
    return {name: area._asdict() for name, area in areas.items()}


def _from_json(areas: dict[str, Any]) -> Areas:
    return {name: Area(**area) for name, area in areas.items()}


def _is_sound(folder: Path, subject: Subject) -> bool:
    """Whether an entry without checksums has every count of every part of a whole core."""
    try:
        stored = json.loads((folder / _FILE).read_text())
        parts, pe_parts = _from_json(stored["parts"]), _from_json(stored.get("pe_parts", {}))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return False
    counts = (n for area in (*parts.values(), *pe_parts.values()) for n in area)
    are_counts = all(type(n) is int and n >= 0 for n in counts)
    has_parts = set(parts) == {*subject.design.parts, "total"} and tuple(pe_parts) in ((), PARTS)
    return stored.get("version") == _VERSION and has_parts and are_counts
