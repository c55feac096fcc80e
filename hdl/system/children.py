"""The one way to start Python in a child process, so that it ignores the current folder."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

Finished = subprocess.CompletedProcess[str]
_POLL_SECONDS = 0.2


def python_command(*arguments: str) -> list[str]:
    return [sys.executable, "-P", *arguments]


def child_variables() -> dict[str, str]:
    """This process's variables, with which Python finds the same packages, wherever it starts."""
    folders = [folder for folder in map(str, sys.path) if not _is_current_folder(folder)]
    path = os.pathsep.join(map(os.path.abspath, folders))
    return os.environ | {"PYTHONPATH": path, "PYTHONSAFEPATH": "1"}


def _is_current_folder(folder: str) -> bool:
    """Where the packages themselves are installed, the children need the folder after all."""
    with suppress(OSError):
        if os.path.samefile(folder or os.curdir, os.curdir):
            package = find_spec("amaranth")
            return not (package and Path(str(package.origin)).parents[1].samefile(os.curdir))
    return False


def run_child(
    command: Sequence[str],
    folder: Path,
    variables: Mapping[str, str],
    text: str = "",
    meanwhile: Callable[[], None] | None = None,
) -> Finished:
    """`text` is its standard input, and `meanwhile` is called now and then while it runs.

    If we are interrupted, it may first stop its own children.
    """
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command,
        cwd=folder,
        env=variables,
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        encoding="utf-8",
        errors="replace",
    ) as child:
        try:
            output, messages = _communicate(child, text, meanwhile)
        finally:
            child.terminate()
            child.wait()
    return subprocess.CompletedProcess(command, child.returncode, output, messages)


def _communicate(
    child: subprocess.Popen[str], text: str | None, meanwhile: Callable[[], None] | None
) -> tuple[str, str]:
    while meanwhile:
        with suppress(subprocess.TimeoutExpired):
            return child.communicate(text, _POLL_SECONDS)
        text = None  # it is given only once
        meanwhile()
    return child.communicate(text)
