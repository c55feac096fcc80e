"""The Icarus engine: four-state simulation of the exported Verilog, through cocotb."""

import pickle
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...hdl.design import Design
from ...hdl.errors import SimulationError
from ...hdl.progress import Progress, silent
from ...hdl.system.children import child_variables, python_command, run_child
from .. import tools
from ..cache import exported
from ..engine import Answer, Packet, named_phases

JOB_VARIABLE = "MESHFOREST_JOB"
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
    progress("simulating in Icarus", None)
    with tempfile.TemporaryDirectory() as scratch:
        job = Path(scratch) / "job.pickle"  # a wide beat has too many digits for JSON
        job.write_bytes(pickle.dumps([design.timeout, [list(packet) for packet in packets]]))
        run_bench(design, f"{__package__}.driver", Path(scratch), {JOB_VARIABLE: str(job)})
        answers = pickle.loads(job.read_bytes())
    return [Answer(beats, named_phases(design, cycles)) for beats, cycles in answers]


def run_bench(
    design: Design,
    module: str,
    folder: Path,
    variables: Mapping[str, str],
    testcase: str | None = None,
) -> None:
    """Run the cocotb tests of `module` on the design's core; raises unless some ran and passed."""
    (folder / "core.v").write_text(exported(design))
    inherited = {n: v for n, v in child_variables().items() if not _COCOTB_VARIABLES.fullmatch(n)}
    command = python_command(str(_RUNNER), module, *filter(None, [testcase]))
    done = run_child(command, folder, {**inherited, **variables})
    if done.returncode:
        raise SimulationError(f"Icarus failed:\n{done.stdout[-3000:]}{done.stderr[-1000:]}")
