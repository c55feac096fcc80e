"""The first minute, for docs/performance.md.

`startup.py OTHER` publishes nothing, and compares with another release. OTHER is its `meshforest`
command, in the .venv of a clone of its own.
"""

import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from publishing import publish, table

OURS = Path(sys.executable).with_name("meshforest")
SMALL = Path(__file__).resolve().parents[1] / "examples/small.csv"
WARM_RUNS = 9


def timed(command: list[object], cache: Path) -> tuple[float, float]:
    """CPU seconds, those of all tools included, and seconds on the clock."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    caches = ("XDG_CACHE_HOME", "MESHFOREST_CACHE", "YOWASP_CACHE_DIR", "NUMBA_CACHE_DIR")
    variables = os.environ | {name: str(cache / name) for name in caches}
    cpu, clock = used(), time.perf_counter()
    subprocess.run(
        list(map(str, command)), cwd=cache, env=variables, check=True, capture_output=True
    )
    return used() - cpu, time.perf_counter() - clock


def demo(program: Path) -> list[object]:
    """What `make demo` runs in the clone whose .venv has this program."""
    recipe = subprocess.check_output(["make", "-sn", "demo"], cwd=program.parents[2], text=True)
    return recipe.splitlines()[-1].split()[1:]


def measured(program: Path, arguments: list[object] | None, is_warm: bool) -> list[float]:
    command = [program, *(arguments or demo(program))]
    with tempfile.TemporaryDirectory() as cache:
        runs = [timed(command, Path(cache)) for _ in range(1 + WARM_RUNS * is_warm)]
    return [statistics.median(each) for each in zip(*runs[is_warm:], strict=True)]


def main(other: Path | None = None) -> None:
    rng = random.Random(0)
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as graph:
        for _ in range(5000):
            print(rng.randrange(1250), rng.randrange(1250), rng.randrange(2**16), file=graph)
        graph.flush()
        cases = [
            ("`make demo`, after its install", None, False),
            ("`run`, 5,000 edges", ["run", graph.name], False),
            ("`run --example les-miserables`", ["run", "--example", "les-miserables"], False),
            ("`run examples/small.csv`", ["run", SMALL], True),
            ("`--help`", ["--help"], True),
        ]
        rows = []
        for title, arguments, is_warm in cases:
            cpu, clock = measured(OURS, arguments, is_warm)
            rows.append([title, "warm" if is_warm else "empty", f"{clock:.2f}", f"{cpu:.2f}"])
            if other:
                theirs, _ = measured(other, arguments, is_warm)
                print(f"{title}: {cpu:.2f} against {theirs:.2f} CPU seconds, {cpu / theirs:.0%}")
    if not other:
        header = ["Command", "Caches", "Seconds", "CPU seconds"]
        publish("performance.md", "startup", table(header, rows))


if __name__ == "__main__":
    main(*(Path(argument).absolute() for argument in sys.argv[1:]))
