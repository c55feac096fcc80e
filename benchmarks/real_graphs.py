"""The mesh's algorithms on public graphs, for docs/performance.md."""

import statistics

from public import FOLDER, present
from publishing import publish, table

from meshforest import solve

ALGORITHMS = "stout", "boruvka", "pipeline"


def main() -> None:
    rows, figures = [], []
    for name, (path, weight) in present().items():
        results = [
            solve(path, weight=weight, algorithm=algorithm, engine="emulator")
            for algorithm in ALGORITHMS
        ]
        figures.append([result.cycles.compute / result.side for result in results])
        sizes = results[0].vertices, results[0].edges, results[0].side
        rows.append([name, *(f"{number:,.0f}" for number in (*sizes, *figures[-1]))])
    if not rows:
        raise SystemExit(f"there are no graphs in {FOLDER}")
    means = (statistics.geometric_mean(column) for column in zip(*figures, strict=True))
    rows.append(["**Geometric mean**", "", "", "", *(f"**{mean:,.0f}**" for mean in means)])
    header = ["Graph", "Vertices", "Edges", "Side", *(f"`{name}`" for name in ALGORITHMS)]
    publish("performance.md", "real-graphs", table(header, rows))


if __name__ == "__main__":
    main()
