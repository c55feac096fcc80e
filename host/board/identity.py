"""What a board says of itself. The host needs nothing else, so an old bitstream stays usable."""

import json
import math
import zlib
from dataclasses import dataclass
from typing import Any

from ...hdl.beats import DEFAULT_WORD_BITS, Beat, BeatField
from ...hdl.board.protocol import BAUD, PART_BEATS
from ...hdl.board.stepper import is_stepped
from ...hdl.design import Design
from ...hdl.verilog.manifest import manifest_of
from ...sim.bench.manifest import Manifest

FORMAT_VERSION = 1
SIMULATED = "simulated"


def describe(design: Design, board: str, mhz: int, fast_baud: int) -> bytes:
    about = {"format_version": FORMAT_VERSION, "board": board, "mhz": mhz, "fast_baud": fast_baud}
    about |= {"title": design.title, "shape": design.shape, "manifest": manifest_of(design)}
    about |= {"workers": design.workers, "part_beats": PART_BEATS * is_stepped(design)}
    return zlib.compress(json.dumps(about, separators=(",", ":")).encode(), 9)


@dataclass(frozen=True, eq=False)
class HeldCore:
    """A board, and its core as a `Design`."""

    board: str
    mhz: int
    fast_baud: int
    name: str
    method: str
    title: str
    parameters: dict[str, int]
    shape: tuple[int, ...]
    inputs: Beat
    outputs: Beat
    max_beats: int
    phase_names: tuple[str, ...]
    phases: dict[str, int]
    timeout: int
    watchdog: int
    workers: int
    part_beats: int  # of a packet, in one STEP; 0 if the board takes it whole

    parts = source_files = ()

    @property
    def max_answer_beats(self) -> int:
        return math.prod(self.shape) // self.outputs.records

    def share_done(self, cycles: int, beats_moved: int, packet_beats: int) -> float:
        return beats_moved / (packet_beats + self.max_answer_beats)


def read_description(packed: bytes) -> HeldCore:
    about = json.loads(zlib.decompress(packed))
    manifest = about["manifest"]
    return HeldCore(
        board=about["board"],
        mhz=about["mhz"],
        fast_baud=about.get("fast_baud", BAUD),
        name=manifest["program"],
        method=manifest["method"],
        title=about["title"],
        parameters=manifest["config"],
        shape=tuple(about["shape"]),
        inputs=_beat(manifest["input"]),
        outputs=_beat(manifest["output"]),
        max_beats=manifest["max_beats"],
        phase_names=tuple(manifest["phase_numbers"]),
        phases=manifest["phases"],
        timeout=manifest["timeout_cycles"],
        watchdog=Manifest(manifest).watchdog,
        workers=about.get("workers", math.prod(about["shape"])),
        part_beats=about.get("part_beats", 0),
    )


def _beat(layout: dict[str, Any]) -> Beat:
    fields = (BeatField(name, place["bits"]) for name, place in layout["fields"].items())
    return Beat(tuple(fields), DEFAULT_WORD_BITS, layout["records"])
