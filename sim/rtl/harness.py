"""The C++ harness that runs the clock, which the compiled engines share."""

import subprocess
import tempfile
from collections.abc import Generator, Iterable, Sequence
from pathlib import Path

from ...hdl.design import Design
from ...hdl.errors import SimulationError
from ...hdl.progress import Progress
from ..engine import IDLE_CYCLES, Answer, Packet, hang, named_phases

SOURCE = Path(__file__).with_name("harness.cpp")


def drive(
    simulator: Path,
    design: Design,
    packets: Sequence[Packet],
    arguments: Sequence[str],
    preamble: str = "",
) -> Generator[list[str], None, None]:
    """The harness's output, as the words of each line. The rest is for the engine's device."""
    command = [simulator, *map(str, (IDLE_CYCLES, design.timeout, design.watchdog)), *arguments]
    with tempfile.TemporaryFile("w+") as stimulus:
        stimulus.write(preamble)
        stimulus.writelines(" ".join(f"{beat:x}" for beat in packet) + "\n" for packet in packets)
        stimulus.seek(0)
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=stimulus, stdout=pipe, stderr=pipe, text=True) as sim:
            assert sim.stdout and sim.stderr
            try:
                for line in sim.stdout:
                    if line == "hung\n":
                        raise hang(design)
                    yield line.split()
                if status := sim.wait():
                    cause = sim.stderr.read().strip() or f"status {status}"
                    raise SimulationError(f"the simulation failed: {cause}")
            finally:
                sim.kill()


def answers(
    design: Design, lines: Iterable[list[str]], activity: str, progress: Progress
) -> list[Answer]:
    found, beats = [], []
    for kind, *values in lines:
        if kind == "tick":
            progress(activity, design.share_done(*map(int, values)))
        elif kind == "beat":
            beats.append(int(values[0], 16))
        elif kind == "done":
            found.append(Answer(beats, named_phases(design, list(map(int, values)))))
            beats = []
    return found
