"""The kinds of core. The rest of the host asks a `Kind` what to do, and never which one it is."""

from collections.abc import Mapping
from typing import Any

from ...hdl.arguments import A_PROGRAM, text, wrong_kind
from ...hdl.design import Design
from ...hdl.errors import ConfigError
from ...hdl.progress import Progress, silent
from ...hdl.stream.config import StreamConfig
from ...hdl.verilog.limits import check_exportable
from ..errors import InputError
from ..limits import Room
from .kind import Kind
from .mesh import MeshKind, is_program
from .options import BOARD, Request
from .stream import StreamKind

MESH = MeshKind()
KINDS = MESH, StreamKind()
FOREST_ALGORITHMS = tuple(name for kind in KINDS for name in kind.algorithms)
OPTIONS = {option.name: option for kind in KINDS for option in kind.options}


def kind_for(algorithm: str) -> Kind:
    """Whatever finds no forest is a program for the mesh."""
    return next((kind for kind in KINDS if algorithm in kind.algorithms), MESH)


def kind_of(design: Design) -> Kind:
    return kind_for(design.method)


def request_from(values: Mapping[str, Any]) -> Request:
    """From arguments or flags, by name. Those that are not a core's are passed over."""
    where = {name: text(name, values[name]) for name in ("algorithm", "engine") if name in values}
    given = {name: option.given(values[name]) for name, option in OPTIONS.items() if name in values}
    given = {name: value for name, value in given.items() if value is not None}
    return Request(**where, port=values.get("port"), given=given)


def as_design(given: object) -> Design:
    if not (is_program(given) or isinstance(given, StreamConfig)):
        raise wrong_kind("program", f"a StreamConfig or {A_PROGRAM}", given)
    return given


def design_of(request: Request, progress: Progress = silent, is_exported: bool = True) -> Design:
    """The design that the options alone describe. One too large to export is refused unplanned."""
    kind = _checked_kind(request)
    if kind.size not in request.given:
        raise InputError(f"{OPTIONS[kind.size].flag} is required")
    if is_exported:
        check_exportable(*kind.size_of(request))
    return kind.design(request, progress)


def room_for(request: Request) -> Room:
    """What a run can hold. It also refuses a request that no run can meet."""
    if request.algorithm not in FOREST_ALGORITHMS:
        known = ", ".join(FOREST_ALGORITHMS)
        raise ConfigError(f"algorithm must be one of {known}, not {request.algorithm!r}")
    if (request.engine == BOARD) != bool(request.port):
        raise ConfigError("--engine board and --port go together: give both, or neither")
    if request.engine == BOARD:
        return Room()  # only the board knows
    return _checked_kind(request).room(request)


def _checked_kind(request: Request) -> Kind:
    kind = kind_for(request.algorithm)
    for option in map(OPTIONS.__getitem__, request.given):
        if option not in kind.options:
            raise ConfigError(kind.foreign(option))
    return kind
