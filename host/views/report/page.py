"""What every report has: the PEs that it shows, the replay behind its frames, and the page."""

import base64
import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ....golden.sorting import Numbers
from ....hdl.mesh.geometry import indices, position, ring_order, z_order
from ....hdl.mesh.microcode.assembler.listing import describe
from ....hdl.mesh.microcode.assembler.marks import Passing, passings
from ....hdl.mesh.microcode.assembler.schedule import Field
from ....hdl.mesh.pe import named_state
from ....hdl.ports import LOAD
from ....sim.emulator import trace
from ...files import write_text
from ...solving.simulation import Recorded

Frame = dict[str, Any]  # the scripts say what each key draws

_MAX_PES = 1024
_SCRIPTS = ("common", "mesh", "graph", "report")
_TEMPLATES = Path(__file__).with_name("templates")


class Page:
    def __init__(self, run: Recorded) -> None:
        self.run, self.config = run, run.program.config
        self.frames: list[Frame] = []
        self._stride, side = 1, self.config.side
        while (side // self._stride) ** self.config.dims > _MAX_PES:
            self._stride *= 2
        grid = np.arange(self.config.pes).reshape([side] * self.config.dims)
        self.shown = grid[(slice(None, None, self._stride),) * self.config.dims].ravel()
        self._rows = named_state(self.config)
        self._replay = trace.Replay(run.program, run.packet, self.shown.tolist())
        self._cycle = 0

    def passings(self) -> Iterator[Passing]:
        """The run's marks. `read` and `add` speak of the one that was last given."""
        for passing in passings(self.run.program, self.run.phases[LOAD], self._leaves):
            self._cycle = passing.cycle
            yield passing

    def read(self, held: Field | str) -> Numbers:
        """A field, or a flag by its name, in every PE."""
        row = self._rows.index(held) if isinstance(held, str) else len(self._rows) + held.register
        return self._moment().state[row].astype(np.int64)

    @property
    def phase(self) -> str:
        return self._moment().phase

    def add(self, frame: Frame) -> None:
        moment, program = self._moment(), self.run.program
        calls = " › ".join(program.lines[address].routine.name for address in moment.addresses)
        where = {"calls": calls, "line": describe(program, moment.addresses[-1])}
        self.frames.append(frame | where | {"cycle": moment.cycle, "phase": moment.phase})

    def write(self, path: Path, notes: list[str], **content: Any) -> None:
        config, run = self.config, self.run
        self._replay.confirm(run.engine)
        sampled = [f"The mesh is sampled: one PE in {self._stride} along each axis."]
        notes = [f"Engine: {run.engine}. {trace.provenance(run.engine)}.", *notes]
        on_ring = run.program.method == "pipeline"
        curve = ring_order(config, config.side) if on_ring else z_order(config)
        content |= {
            "notes": " ".join(notes + sampled * (self._stride > 1)),
            "stride": self._stride,
            "side": config.side // self._stride,
            "places": [position(config, pe) for pe in self.shown.tolist()],
            "curve": indices(config, curve)[self.shown].tolist(),
            "z": indices(config, z_order(config))[self.shown].tolist(),
            "phases": run.phases,
            "frames": self.frames,
        }
        # As base64, no vertex name can be taken for markup.
        packed = zlib.compress(json.dumps(content, separators=(",", ":")).encode())
        page = (_TEMPLATES / "report.html").read_text("utf-8")
        scripts = ((_TEMPLATES / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
        page = page.replace("@SCRIPT@", "\n".join(scripts))
        write_text(path, page.replace("@RUN@", base64.b64encode(packed).decode()))

    def _leaves(self, cycle: int) -> bool:
        self._cycle = cycle
        return bool(self.read("token")[0])

    def _moment(self) -> trace.Moment:
        moment = self._replay.at(self._cycle)
        assert moment, self._cycle
        return moment


def ramp(values: Numbers) -> list[int]:
    """Each value's place among the distinct ones, from 0 to 100."""
    distinct, places = np.unique(values, return_inverse=True)
    return (100 * places // max(1, len(distinct) - 1)).tolist()
