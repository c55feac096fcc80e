"""A run as a report, as waves, or as CSV."""

from typing import NamedTuple

from ...hdl.mesh.microcode.assembler.program import Program


class Recorded(NamedTuple):
    """One packet's run on a mesh: enough to run it again."""

    program: Program
    packet: list[int]
    phases: dict[str, int]
    engine: str
