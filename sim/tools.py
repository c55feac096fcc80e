"""The programs that the engines need, and the processor's cores to run them on."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from ..hdl.errors import SimulationError


def icarus() -> str | None:
    return shutil.which("iverilog")


def compiler() -> str | None:
    return shutil.which(os.environ.get("CXX", "g++"))


def required_compiler(engine: str) -> str:
    if (cxx := compiler()) is None:
        raise SimulationError(f"{engine} needs a C++ compiler, and there is no g++ on the PATH")
    return cxx


def call(command: Sequence[str], folder: Path | None = None, **variables: str) -> str:
    done = subprocess.run(
        command, cwd=folder, env=os.environ | variables, capture_output=True, text=True
    )
    if done.returncode:
        raise SimulationError(f"{Path(command[0]).name} failed:\n{done.stderr[-2000:]}")
    return done.stdout + done.stderr


def processor_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
