"""The Icarus engine: four-state simulation of the exported Verilog, through cocotb."""

import pickle
import re
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ...hdl.design import Design
from ...hdl.errors import SimulationError
from ...hdl.progress import Progress, silent
from ...hdl.system.children import child_variables, python_command, run_child
from ...hdl.verilog.manifest import manifest_of
from .. import tools
from ..cache import exported
from ..engine import Answer, Packet, named_phases

JOB_VARIABLE = "MESHFOREST_JOB"
TICK_FILE = "tick"  # the arguments of `share_done`, as the job last wrote them
_SIMULATING = "simulating in Icarus"
_RUNNER = Path(__file__).with_name("cocotb_runner.py")
# What steers cocotb, its runner, and the pytest that it loads. The user's are for other benches.
_COCOTB_VARIABLES = re.compile(
    r"(COCOTB|GPI|PYGPI|PYTEST|SIM_CMD)_.*|MODULE|TESTCASE|TOPLEVEL(_LANG)?|WAVES|GUI|PLUSARGS"
    r"|RANDOM_SEED|COVERAGE(_RCFILE)?|RESULT_TEST(SUITE|PACKAGE)|MEMCHECK|IVERILOG_DUMPER"
)


def run(design: Design, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    if not tools.icarus():
        raise SimulationError("Icarus Verilog is not installed: there is no iverilog on the PATH")
    exported(design, progress)
    progress(_SIMULATING, None)
    with tempfile.TemporaryDirectory() as scratch:
        job = Path(scratch, "job.pickle")  # a wide beat has too many digits for JSON
        job.write_bytes(pickle.dumps([manifest_of(design), [list(packet) for packet in packets]]))
        variables = {JOB_VARIABLE: str(job)}
        run_bench(design, f"{__package__}.icarus_job", job.parent, variables, progress=progress)
        answers = pickle.loads(job.read_bytes())
    return [Answer(beats, named_phases(design, cycles)) for beats, cycles in answers]


def run_bench(
    design: Design,
    module: str,
    folder: Path,
    variables: Mapping[str, str],
    testcase: str | None = None,
    progress: Progress = silent,
) -> None:
    """Run the cocotb tests of `module` on the design's core; raises unless some ran and passed."""
    (folder / "core.v").write_text(exported(design))
    inherited = {n: v for n, v in child_variables().items() if not _COCOTB_VARIABLES.fullmatch(n)}
    command = python_command(str(_RUNNER), module, *filter(None, [testcase]))

    def report() -> None:
        with suppress(FileNotFoundError):
            if (tick := (folder / TICK_FILE).read_text()).endswith("\n"):
                progress(_SIMULATING, design.share_done(*map(int, tick.split())))

    done = run_child(command, folder, {**inherited, **variables}, meanwhile=report)
    if done.returncode:
        raise SimulationError(f"Icarus failed:\n{done.stdout[-3000:]}{done.stderr[-1000:]}")
