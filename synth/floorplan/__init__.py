"""Floorplans on an ECP5-85F.

Left alone, nextpnr tangles a long row of cells or a grid of PEs, and tears some of them across the
chip. So a few flip-flops of each are pinned, and the placer gathers the rest around those.
"""

from typing import Any

from .grid import PE, pin_mesh
from .snake import pin_stream_core


def pin_parts(modules: dict[str, Any]) -> None:
    """Give each PE, cell and bank in Yosys's JSON its place."""
    (pin_mesh if PE in modules else pin_stream_core)(modules)


def placer_for(modules: dict[str, Any]) -> str:
    """The default, `heap`, packs a mesh into one block, and pushes the sequencer off its ROM."""
    return "static" if PE in modules else "heap"
