"""The views that a user asks of a run. Their writers are slow to load, and imported late."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ...hdl.progress import Progress, silent
from ..cores import kind_for
from ..cores.mesh import as_program
from ..cores.options import BOARD
from ..errors import InputError
from ..files import File, check_outputs
from ..graph import Graph
from ..solving.batches import Batch
from ..solving.result import Result
from ..solving.simulation import Recorded


class Views(NamedTuple):
    report: File | None = None
    waves: File | None = None
    window: range | None = None
    activity: bool = False

    @property
    def files(self) -> list[File]:
        return [file for file in (self.report, self.waves) if file]

    def check(self, inputs: Iterable[Any], algorithm: str = "auto", engine: str = "auto") -> None:
        """Refuse before a run what would fail after it."""
        for view in (name for name in ("report", "waves", "activity") if getattr(self, name)):
            check_viewable(f"--{view}", algorithm, engine)
        check_outputs(self.files, inputs)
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
        run = Recorded(as_program(batch.design), batch.packet, batch.answer.phases, result.engine)
        if self.report:
            _begin_replay(run, "report", progress)
            from .report.forest import write_forest_report

            write_forest_report(Path(self.report), title, run, graph, result, batch.edges)
        self._write_waves(run, progress)

    def of_program(self, title: str, run: Recorded, progress: Progress = silent) -> None:
        if self.report:
            _begin_replay(run, "report", progress)
            from .report.program import write_program_report

            write_program_report(Path(self.report), title, run)
        self._write_waves(run, progress)

    def _write_waves(self, run: Recorded, progress: Progress) -> None:
        if self.waves:
            _begin_replay(run, "waves", progress)
            from .waves import write_waves

            write_waves(Path(self.waves), run, self.window)


def check_viewable(view: str, algorithm: str, engine: str) -> None:
    kind_for(algorithm).check_microcode(view)
    if engine == BOARD:
        raise InputError(f"{view} needs the PEs' state, which a board does not give")


def _begin_replay(run: Recorded, view: str, progress: Progress) -> None:
    from ...sim.emulator.machine import warm_up

    warm_up(run.program, progress)
    progress(f"replaying the run for the {view}", None)
