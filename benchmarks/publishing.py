"""Puts a benchmark's figures into the docs, between `<!-- name -->` and `<!-- /name -->`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from meshforest.host.files import write_file

DOCS = Path(__file__).parents[1] / "docs"
# Told apart with any colour vision.
COLOURS = ["#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#000000"]
NOISE = 2  # the factor by which a CPU's time can differ from day to day, on a shared machine


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def verdict_of(core: float, cpu: float) -> str:
    """From the two times."""
    ratio = max(core, cpu) / min(core, cpu)
    verdict = f"{'core' if core < cpu else 'CPU'}, {ratio:.1f}×"
    return f"tie ({verdict})" if ratio < NOISE else verdict


def publish(page: str, name: str, text: str) -> None:
    print(text, end="\n\n", flush=True)
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    old = (DOCS / page).read_text()
    new, found = re.subn(f"{start}.*{end}", lambda _: f"{start}\n{text}\n{end}", old, flags=re.S)
    if not found:
        raise SystemExit(f"docs/{page} has no block named {name}")
    write_file(DOCS / page, new)
