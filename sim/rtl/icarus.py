"""The Icarus engine: four-state simulation of the exported Verilog, through cocotb."""

import pickle
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from ...hdl.design import Design
from ...hdl.errors import SimulationError
from ...hdl.progress import Progress, silent
from .. import tools
from ..cache import exported
from ..engine import Answer, Packet, named_phases
from . import driver


def run(design: Design, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    if not tools.icarus():
        raise SimulationError("Icarus Verilog is not installed: there is no iverilog on the PATH")
    exported(design, progress)
    progress("simulating in Icarus", None)
    with tempfile.TemporaryDirectory() as scratch:
        job = Path(scratch) / "job.pickle"  # a wide beat has too many digits for JSON
        job.write_bytes(pickle.dumps([design.timeout, [list(packet) for packet in packets]]))
        run_bench(design, driver.__name__, Path(scratch), {driver.JOB_VARIABLE: str(job)})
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
    source, log, results = folder / "core.v", folder / "icarus.log", folder / "results.xml"
    source.write_text(exported(design))
    runner = get_runner("icarus")
    common = {"hdl_toplevel": "meshforest_core", "build_dir": folder, "log_file": log}
    try:
        runner.build(sources=[source], build_args=["-g2005"], timescale=("1ns", "1ps"), **common)
        runner.test(
            module, testcase=testcase, extra_env=variables, results_xml=str(results), **common
        )
        ran, failed = get_results(results)
    except (SystemExit, RuntimeError):
        ran, failed = 0, 1
    if failed or not ran:
        raise SimulationError(f"Icarus failed:\n{log.read_text()[-3000:]}")
