"""What every report has: the PEs that it shows, the replay behind its frames, and the page."""

import base64
import json
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ....golden.sorting import Numbers
from ....hdl.mesh.geometry import indices, position, ring_order, z_order
from ....hdl.mesh.microcode.assembler.listing import describe
from ....hdl.mesh.microcode.assembler.marks import Passing
from ....hdl.ports import LOAD
from ....sim.emulator import trace
from ...files import write_file
from ...solving.simulation import Recorded

Frame = dict[str, Any]  # the scripts say what each key draws

_MAX_PES = 1024
_SCRIPTS = ("common", "mesh", "graph", "contracted", "trees", "report")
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
        self._replay = trace.MarkedReplay(run.program, run.packet, self.shown.tolist())
        self.read = self._replay.read
        self.z = indices(self.config, z_order(self.config))
        on_ring = run.program.method == "pipeline"
        self.curve = indices(self.config, ring_order(self.config, side)) if on_ring else self.z

    def passings(self, names: Iterable[str]) -> Iterator[Passing]:
        """The run's marks. `read` and `add` speak of the one that was last given."""
        return self._replay.passings(self.run.phases[LOAD], names)

    def add(self, frame: Frame) -> None:
        moment, program = self._replay.moment, self.run.program
        calls = " › ".join(program.lines[address].routine.name for address in moment.addresses)
        where = {"calls": calls, "line": describe(program, moment.addresses[-1])}
        self.frames.append(frame | where | {"cycle": moment.cycle, "phase": moment.phase})

    def write(self, path: Path, notes: list[str], **content: Any) -> None:
        config, run = self.config, self.run
        self._replay.confirm(run.engine)
        sampled = [f"The mesh is sampled: one PE in {self._stride} along each axis."]
        notes = [f"Engine: {run.engine}. {trace.provenance(run.engine)}.", *notes]
        content |= {
            "notes": " ".join(notes + sampled * (self._stride > 1)),
            "stride": self._stride,
            "side": config.side // self._stride,
            "places": [position(config, pe) for pe in self.shown.tolist()],
            "curve": self.curve[self.shown].tolist(),
            "z": self.z[self.shown].tolist(),
            "phases": run.phases,
            "frames": self.frames,
        }
        # As base64, no vertex name can be taken for markup.
        packed = zlib.compress(json.dumps(content, separators=(",", ":")).encode())
        page = (_TEMPLATES / "report.html").read_text("utf-8")
        scripts = ((_TEMPLATES / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
        page = page.replace("@SCRIPT@", "\n".join(scripts))
        page = page.replace("@STYLE@", (_TEMPLATES / "report.css").read_text("utf-8"))
        write_file(path, page.replace("@RUN@", base64.b64encode(packed).decode()))


def ramp(values: Numbers) -> list[int]:
    """Each value's place among the distinct ones, from 0 to 100."""
    distinct, places = np.unique(values, return_inverse=True)
    return (100 * places // max(1, len(distinct) - 1)).tolist()
