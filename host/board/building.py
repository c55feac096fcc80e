"""The folder that holds a board's bitstream, and its upload."""

import json
import shutil
import subprocess
from pathlib import Path

from ...hdl.board.protocol import BAUD, VERSION, fast_baud
from ...hdl.board.top import board_verilog
from ...hdl.design import Design
from ...hdl.errors import ToolError
from ...hdl.progress import Progress
from ...hdl.verilog.export import begin_export
from ...hdl.verilog.manifest import manifest_of
from ...synth import bitstream
from ..files import check_folder, write_folder
from .identity import describe

FORMAT_VERSION = 1
BITSTREAM = "meshforest.bit"
_LOADER = "openFPGALoader"


def build_board(design: Design, board: str, mhz: int, folder: Path, progress: Progress) -> float:
    """Write the bitstream and what describes it; gives the highest clock that it could take."""
    bitstream.check_tools()
    check_folder(folder, (BITSTREAM, "manifest.json", "board.json"))
    begin_export(design, progress)
    fast = fast_baud(bitstream.BOARDS[board].baud, mhz)
    verilog = board_verilog(design, describe(design, board, mhz, fast), mhz, fast)
    bits, timing = bitstream.build(verilog, board, mhz, progress)
    options = {"format_version": FORMAT_VERSION, "board": board, "bitstream": BITSTREAM}
    options |= {"mhz": mhz, "fmax_mhz": timing.fmax_mhz, "baud": BAUD, "protocol": VERSION}
    options |= {"fast_baud": fast}
    described = {"manifest.json": manifest_of(design), "board.json": options}
    texts = {name: json.dumps(content, indent=2) + "\n" for name, content in described.items()}
    write_folder(folder, {BITSTREAM: bits, **texts})
    return timing.fmax_mhz


def check_loader() -> None:
    if not shutil.which(_LOADER):
        raise ToolError(f"--upload needs {_LOADER}, which is not on the PATH")


def upload(board: str, folder: Path) -> None:
    """Into the FPGA itself, and not its flash."""
    log = ""
    for revision in bitstream.BOARDS[board].loaders:
        command = [_LOADER, "-b", revision, (folder / BITSTREAM).absolute()]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if not done.returncode:
            return
        log += (done.stdout + done.stderr)[-500:]
    raise ToolError(
        f"{folder / BITSTREAM} is built, but {_LOADER} could not load it:\n{log.strip()}"
    )
