"""The views that a user asks of a run. Their writers are slow to load, and imported late."""

import os
from pathlib import Path
from typing import NamedTuple

from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.stream.config import STREAM
from ...sim.engine import Progress, silent
from ..errors import InputError
from ..files import check_writable
from ..graph import Graph
from ..solving.batches import Batch
from ..solving.planning import BOARD
from ..solving.result import Result
from ..solving.simulation import Recorded

File = str | os.PathLike[str] | None


class Views(NamedTuple):
    report: File = None
    waves: File = None
    window: range | None = None

    def check(self, algorithm: str = "auto", engine: str = "auto") -> None:
        """Refuse before a run what would fail after it."""
        for view, file in (("report", self.report), ("waves", self.waves)):
            if file and algorithm == STREAM:
                raise InputError(f"--{view} shows a mesh, and does not apply to --algorithm stream")
            if file and engine == BOARD:
                raise InputError(f"--{view} needs the PEs' state, which a board does not give")
            if file:
                check_writable(Path(file))
        if self.window is not None:
            if not self.waves:
                raise InputError("--window applies only to --waves")
            if not (isinstance(self.window, range) and 0 <= self.window.start < self.window.stop):
                raise InputError(f"window is a range of cycles, not {self.window!r}")
        if self.waves and Path(self.waves).suffix.lower() == ".fst":
            raise InputError("--waves writes VCD; name the file .vcd")

    def of_forest(
        self, title: str, graph: Graph, result: Result, batch: Batch, progress: Progress = silent
    ) -> None:
        if not (self.report or self.waves):
            return
        assert isinstance(batch.design, Program)
        run = Recorded(batch.design, batch.packet, batch.answer.phases, result.engine)
        if self.report:
            progress("replaying the run for the report", None)
            from .report.forest import write_forest_report

            write_forest_report(Path(self.report), title, run, graph, result, batch.edges)
        self._write_waves(run, progress)

    def of_program(self, title: str, run: Recorded, progress: Progress = silent) -> None:
        if self.report:
            progress("replaying the run for the report", None)
            from .report.program import write_program_report

            write_program_report(Path(self.report), title, run)
        self._write_waves(run, progress)

    def _write_waves(self, run: Recorded, progress: Progress) -> None:
        if self.waves:
            progress("replaying the run for the waves", None)
            from .waves import write_waves

            write_waves(Path(self.waves), run, self.window)
