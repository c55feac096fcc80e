"""The `board` command."""

import argparse

from ...hdl.board.protocol import BAUD, fast_baud
from ...hdl.board.uart import MIN_DIVISOR
from ...hdl.design import Design
from ...sim.rtl import board as simulation
from ...synth.bitstream import BOARDS, ClockMissed
from ..board import building
from ..board.identity import SIMULATED, describe
from ..cores import FOREST_ALGORITHMS, KINDS, design_of, kind_for, request_from
from ..errors import InputError
from .options import add_design_options, add_number, path_only
from .progress import ProgressLine


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board",
        choices=BOARDS,
        help="the board, with an ECP5-85F unless its name ends in another size; a ULX3S before "
        "revision 3.1 is plain ulx3s (default: none, to simulate)",
    )
    parser.add_argument(
        "--simulate",
        action="store_true",
        help="run the board in Verilator, and print its serial port's path (default: build)",
    )
    add_design_options(parser, is_board=True)
    clocks = ", ".join(f"{kind.board_clock} for {kind.name}" for kind in KINDS)
    add_number(parser, "--mhz", f"the clock (default: {clocks}, {MIN_DIVISOR} to simulate)")
    parser.add_argument(
        "--upload",
        action="store_true",
        help="load the bitstream with openFPGALoader (default: only build it)",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=path_only,
        metavar="DIR",
        help="the folder to build into (default: none, to simulate)",
    )


def run(options: argparse.Namespace, progress: ProgressLine) -> None:
    _check(options)
    kind = kind_for(options.algorithm)
    design = design_of(kind.for_board(request_from(vars(options))), progress)
    if options.simulate:
        mhz = options.mhz or MIN_DIVISOR
        fast = fast_baud(BOARDS[options.board].baud if options.board else BAUD, mhz)
        identity = describe(design, SIMULATED, mhz, fast)
        simulator = simulation.build(design, identity, mhz, fast, progress)
        progress.clear()
        simulation.become_board(simulator, mhz, fast)

    mhz, fmax = _build(design, options.mhz or kind.board_clock, options, progress)
    progress.clear()
    print(f"{options.output / building.BITSTREAM}: {design.title} at {mhz} MHz, of {fmax} possible")
    if options.upload:
        progress("uploading", None)
        building.upload(options.board, options.output)


def _build(
    design: Design, mhz: int, options: argparse.Namespace, progress: ProgressLine
) -> tuple[int, float]:
    """The clock, and the highest possible. A default clock gives way to one that the core meets."""
    try:
        return mhz, building.build_board(design, options.board, mhz, options.output, progress)
    except ClockMissed as missed:
        if options.mhz or not missed.lower_mhz:
            raise
        progress.notice(f"this core misses {mhz} MHz, so it is built again for {missed.lower_mhz}")
        return _build(design, missed.lower_mhz, options, progress)


def _check(options: argparse.Namespace) -> None:
    if options.simulate and (options.output or options.upload):
        raise InputError("--simulate builds no bitstream, so -o and --upload do not apply")
    if not options.simulate and not (options.board and options.output):
        raise InputError("a bitstream needs --board and -o; without a board, use --simulate")
    if options.algorithm not in FOREST_ALGORITHMS or options.program:
        raise InputError("a board's core finds forests, so it takes no --program and no sort")
    least = MIN_DIVISOR if options.simulate else 10
    if options.mhz and not least <= options.mhz <= 400:
        raise InputError(f"--mhz must be from {least} to 400, not {options.mhz}")
    if options.upload:
        building.check_loader()
