"""Count a core's worst-case cycles without running it."""

import argparse
from typing import Any

from ...hdl.mesh.config import MAX_REGISTERS
from ...hdl.mesh.latency import load_cycles, unload_cycles
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.stream.config import CYCLES_TO_ASK
from .options import add_design_options, add_json_option, design_from, print_json
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_options(parser)
    add_json_option(parser)


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    design = design_from(options, progress)
    report: dict[str, Any] = {
        "algorithm": design.name,
        "method": design.method,
        "side": design.shape[0],
        "dims": len(design.shape),
        "worst_case": sum(design.phases.values()),
        "phases": design.phases,
    }
    if isinstance(design, Program):
        report |= _of_mesh(design, progress)
    else:
        # A beat for each edge, and one for each vertex.
        report |= {"load": design.max_beats, "unload": design.shape[0]}
        report |= {"registers": 0, "microcode_words": 0}
    progress.clear()
    if options.json:
        print_json(report)
    elif isinstance(design, Program):
        _print_mesh(design, report)
    else:
        print(f"{design.title}: cycles for m edges whose highest vertex is V − 1")
        for name, cycles in (
            ("load", "m"),
            ("compute", f"{report['worst_case']:,}"),
            ("unload", "V"),
        ):
            print(f"  {name:12}{cycles:>20}")
        print(f"graphs follow each other every m + V + {CYCLES_TO_ASK} cycles")


def _of_mesh(program: Program, progress: ProgressLine) -> dict[str, int]:
    if program.config.registers:
        program.check_fit()
    elif program.registers_needed > MAX_REGISTERS:
        progress.notice(f"this program needs more than the {MAX_REGISTERS} registers of a PE")
    report = {
        "load": load_cycles(program),
        "unload": unload_cycles(program),
        "registers": program.registers_needed,
        "microcode_words": len(program.lines),
    }
    if program.name == "sort":
        report["record_words"] = len(program.inputs.words) + 1  # and the position
    return report


def _print_mesh(program: Program, report: dict[str, Any]) -> None:
    config = program.config
    print(f"{program.method} on a {config.shape} mesh: worst-case compute cycles")
    _print_rows(program.phases | {"total": program.worst_case}, config.side)
    print(f"cycles to stream a full mesh in and out, as {config.max_beats:,} beats")
    _print_rows({name: report[name] for name in ("load", "unload")}, config.side)
    print(f"{program.registers_needed} registers, {len(program.lines):,} words of microcode")
    if "record_words" in report:
        print(f"{report['record_words']} words in a record")


def _print_rows(counts: dict[str, int], side: int) -> None:
    for name, cycles in counts.items():
        print(f"  {name:12}{cycles:>20,}{cycles / side:>14,.1f} × side")
