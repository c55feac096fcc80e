"""A user's program, from the Python file that `--program` names."""

import argparse
import runpy
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...hdl.errors import ProgramWarning
from ...hdl.mesh.microcode.builder.calls import ProgramError
from ...hdl.mesh.microcode.builder.folding import folded_by
from ..cores import OPTIONS
from ..cores.mesh import is_program
from ..cores.options import flag_for
from ..errors import InputError
from .terminal import printable


def add_program_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--program",
        metavar="FILE.py",
        help="run this Python file, and take the mesh program that it calls `program` "
        "(default: a forest algorithm)",
    )


def refuse_others(options: argparse.Namespace, **further: Any) -> None:
    """Refuse a core's options but --fold, and the `further` ones, which come with defaults."""
    unset = {name: option.unset for name, option in OPTIONS.items() if name != "fold"}
    for name, default in {"algorithm": "auto", **unset, **further}.items():
        if getattr(options, name, default) != default:
            flag = flag_for(name, default)
            raise InputError(f"{flag} does not apply to --program, whose file describes its mesh")


def load(
    options: argparse.Namespace, notify: Callable[[str], None] | None = None
) -> dict[str, Any]:
    """The file's variables. Its `if __name__ == "__main__"` part does not run."""
    file, fold = options.program, OPTIONS["fold"].given(options.fold)
    if not Path(file).is_file():
        raise InputError(f"cannot read {file}: there is no such file")
    # Standard output is for our result.
    with folded_by(fold), redirect_stdout(sys.stderr), _doubts_told(notify or _print_notice):
        variables = _run(file)
    if not is_program(program := variables.get("program")):
        raise InputError(f"{file} must set `program`, as in program = mesh.finish(...)")
    if fold and program.config.fold != fold:
        raise InputError(f"--fold needs a ProgramBuilder; give the Config in {file} fold={fold}")
    return variables | {"program": replace(program, source_files=program.source_files | {file})}


def _run(file: str) -> dict[str, Any]:
    arguments, path = sys.argv, sys.path
    sys.argv, sys.path = [file], [str(Path(file).absolute().parent), *path]
    try:
        return runpy.run_path(file, run_name="program")
    except ProgramError:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = [f", line {frame.lineno}" for frame in frames if frame.filename == file][-1:]
        raise InputError(f"{file}{''.join(place)}: {type(error).__name__}: {error}") from None
    finally:
        sys.argv, sys.path = arguments, path


@contextmanager
def _doubts_told(notify: Callable[[str], None]) -> Iterator[None]:
    """The builder's warnings become notices. Any others show as usual."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **named: Any) -> None:
        if category is ProgramWarning:
            notify(str(message))
        else:
            usual(message, category, *place, **named)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ProgramWarning)
        warnings.showwarning = show
        yield


def _print_notice(notice: str) -> None:
    print(printable(notice), file=sys.stderr)
