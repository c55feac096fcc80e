"""Build a bitstream that serves a core over a board's serial port, or simulate that board."""

import argparse

from ...hdl.board.protocol import BAUD
from ...hdl.board.top import board_verilog
from ...hdl.board.uart import MIN_DIVISOR
from ...hdl.stream.config import STREAM
from ...sim.rtl import board as simulation
from ...synth.bitstream import BOARDS
from ..board import building
from ..board.identity import SIMULATED, describe
from ..errors import InputError
from .options import add_design_options, add_number, design_from, path_only
from .progress import ProgressLine

MAX_EDGES = 8192  # a packet must fit the buffer, and a larger graph runs in batches
# With room to spare, since the serial line sets the pace anyway.
MESH_MHZ, STREAM_MHZ = 50, 75
_CYCLES_A_BIT_A_MHZ = 10**6 // BAUD


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board", choices=BOARDS, help="the board, with an ECP5-85F (default: none, to simulate)"
    )
    parser.add_argument(
        "--simulate",
        action="store_true",
        help="run the board in Verilator, and print its serial port's path (default: build)",
    )
    add_design_options(parser, MAX_EDGES)
    add_number(
        parser,
        "--mhz",
        f"the clock (default: {MESH_MHZ} for a mesh, {STREAM_MHZ} for the stream core, "
        f"{MIN_DIVISOR} to simulate)",
    )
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
    if options.algorithm == STREAM:
        options.max_edges = options.max_edges or MAX_EDGES
    design = design_from(options, progress)
    if options.simulate:
        mhz = options.mhz or MIN_DIVISOR
        progress("exporting Verilog", None)
        verilog = board_verilog(design, describe(design, SIMULATED, mhz), mhz)
        simulator = simulation.build(verilog, progress)
        progress.clear()
        simulation.become_board(simulator, mhz * _CYCLES_A_BIT_A_MHZ)

    mhz = options.mhz or (STREAM_MHZ if design.method == STREAM else MESH_MHZ)
    fmax = building.build_board(design, options.board, mhz, options.output, progress)
    progress.clear()
    print(f"{options.output / building.BITSTREAM}: {design.title} at {mhz} MHz, of {fmax} possible")
    if options.upload:
        progress("uploading", None)
        building.upload(options.board, options.output)


def _check(options: argparse.Namespace) -> None:
    if options.simulate and (options.output or options.upload):
        raise InputError("--simulate builds no bitstream, so -o and --upload do not apply")
    if not options.simulate and not (options.board and options.output):
        raise InputError("a bitstream needs --board and -o; without a board, use --simulate")
    if options.algorithm == "sort" or options.program:
        raise InputError("a board's core finds forests, so it takes no --program and no sort")
    least = MIN_DIVISOR if options.simulate else 10
    if options.mhz and not least <= options.mhz <= 400:
        raise InputError(f"--mhz must be from {least} to 400, not {options.mhz}")
    if options.upload:
        building.check_loader()
