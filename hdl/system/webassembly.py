"""Tools that come as WebAssembly. YoWASP's runtime compiles each once, and keeps the result."""

import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .checksums import files_below, is_intact, record_checksums
from .children import Finished, child_variables, python_command, run_child
from .folders import discard, private_folder, usual_cache, writable_cache

_CACHE_VARIABLE = "YOWASP_CACHE_DIR"


class WasmTool(NamedTuple):
    package: str
    code: str  # Python that runs it with the arguments in `sys.argv`

    @property
    def command(self) -> list[str]:
        return python_command("-c", self.code)

    def variables(self) -> dict[str, str]:
        variables = child_variables() | {_CACHE_VARIABLE: str(self._cache())}
        variables.pop("YOWASP_MOUNT", None)  # it would hide our scratch folders
        if usual_cache("YoWASP") is None:  # the runtime looks for a home even so
            variables["HOME"] = str(private_folder())
        return variables

    def prepare(self) -> None:
        """Compile it, unless that was done and the result is intact."""
        _prepare_once(self, self._cache())

    def _cache(self) -> Path:
        return writable_cache("YoWASP", _CACHE_VARIABLE, self.package)


@cache
def _prepare_once(tool: WasmTool, root: Path) -> None:
    """The runtime runs whatever machine code it finds, and does not write it in one step."""
    from filelock import FileLock  # slow to import, and a warm run starts no tool

    compiled, record = root / tool.package, root / f"{tool.package}.meshforest.json"
    with FileLock(record.with_suffix(".lock")):
        is_sound = is_intact(record)
        if record.exists() and not is_sound:
            discard(compiled)
        before = _stamps(compiled)
        # What the user's own runs compiled has no record, and is kept if it starts.
        if _has_crashed(_start(tool)) and before:
            discard(compiled)
            _start(tool)
        if not is_sound or _stamps(compiled) != before:
            record_checksums(record, files_below(compiled))


def _stamps(folder: Path) -> dict[Path, int]:
    return {file: file.stat().st_mtime_ns for file in files_below(folder)}


def _start(tool: WasmTool) -> Finished:
    with tempfile.TemporaryDirectory() as scratch:
        return run_child([*tool.command, "--help"], Path(scratch), tool.variables())


def _has_crashed(done: Finished) -> bool:
    """The status does not tell, since some tools end their help with a failure."""
    return done.returncode < 0 or "Traceback" in done.stderr
