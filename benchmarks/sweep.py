"""The time that a sweep of cycles and PE areas takes from cold, for docs/sweeps.md."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from publishing import publish, table

OPTIONS = "--sides 4 8 16 32 --word-bits 16 24 --link-words 1 2 4 --algorithms stout --pe-only"
POINTS = 4 * 2 * 3
GOAL = 180  # seconds
CACHES = "MESHFOREST_CACHE", "YOWASP_CACHE_DIR", "MPLCONFIGDIR"


def main() -> None:
    command = [Path(sys.executable).with_name("meshforest"), "sweep", *OPTIONS.split()]
    with tempfile.TemporaryDirectory() as scratch:
        cold = {name: str(Path(scratch, name)) for name in CACHES}
        start = time.perf_counter()
        subprocess.run([*command, *sys.argv[1:], "-o", scratch], env=os.environ | cold, check=True)
        seconds = time.perf_counter() - start
        rows = list(csv.DictReader(Path(scratch, "sweep.csv").read_text().splitlines()))
    if sum(int(row["worst_case"]) > 0 < int(row["pe_luts"]) for row in rows) != POINTS:
        raise SystemExit(f"expected the cycles and areas of {POINTS} points")
    figures = [POINTS, " ".join(sys.argv[1:]) or "none", f"{seconds:.0f}"]
    publish("sweeps.md", "cold", table(["Points", "Further options", "Seconds"], [figures]))
    if seconds > GOAL:
        raise SystemExit(f"that is over the goal of {GOAL} seconds")


if __name__ == "__main__":
    main()
