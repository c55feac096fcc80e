"""Makes a small mesh park in steps 2 and 3, as only the largest do: `parking.py REPORT.html`."""

import sys

from meshforest.hdl.mesh.microcode.algorithms import planner
from meshforest.host.cli import main

planner.SPARE_WORDS = 0
(report,) = sys.argv[1:]
sys.exit(main(["run", "--example", "pairing-path", "--algorithm", "stout", "--report", report]))
