"""Writes two reports into a folder, in which a small mesh does what only the largest do by default.

In coarsening.html, steps 2 and 3 coarsen inside the recursion. In parking.html they park.
"""

import sys
from pathlib import Path

from meshforest import solve
from meshforest.hdl.mesh.microcode.algorithms import choosing

# Its vertices pair up exactly, so that each coarsening only halves them.
PATH = [(end - 1, end, (end & -end).bit_length()) for end in range(1, 256)]
OPTIONS = {"source": 1, "target": 2, "weight": 3, "algorithm": "stout", "engine": "emulator"}
OPTIONS["rounds"] = 3  # which also rules out the shortcuts

(folder,) = map(Path, sys.argv[1:])
solve(PATH, base_side=1, report=folder / "coarsening.html", **OPTIONS)
choosing.SPARE_WORDS = 0
solve(PATH, report=folder / "parking.html", **OPTIONS)
