"""The mesh's algorithms on public graphs, for docs/performance.md.

The graphs are read from ../shared/graphs and ../shared/weighted-graphs, or from the folder in
GRAPHS and that other one beside it. They are left out where they are absent.
"""

import statistics
import warnings

from banks import PUBLIC
from publishing import publish, table

from meshforest import InputWarning, solve

ALGORITHMS = "stout", "boruvka", "pipeline"
# Each graph's file, and the column of its weights if that must be named.
FILES = {
    "London Underground": ("london.connections.csv", "time"),
    "Baydry food web": ("foodweb-baydry.konect", None),
    "LANL routes": ("lanl_routes.edgelist", None),
    "Network science": ("netscience.mtx", None),
    "jagmesh7": ("jagmesh7.mtx", None),
    "Power grid": ("power.graph", None),
    "Lima roads": ("../weighted-graphs/lima-link.csv", None),
    "Geometry co-authors": ("../weighted-graphs/geom.net", None),
    "Austin roads": ("../weighted-graphs/Austin_net.uvw.csv", None),
    "Internet": ("as20graph.txt", None),
    "Bitcoin OTC trust": ("../weighted-graphs/soc-sign-bitcoinotc.csv", None),
}


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)
    rows, figures = [], []
    for name, (file, weight) in FILES.items():
        if not (PUBLIC / file).is_file():
            continue
        results = [
            solve(PUBLIC / file, weight=weight, algorithm=algorithm, engine="emulator")
            for algorithm in ALGORITHMS
        ]
        figures.append([result.cycles.compute / result.side for result in results])
        sizes = results[0].vertices, results[0].edges, results[0].side
        rows.append([name, *(f"{number:,.0f}" for number in (*sizes, *figures[-1]))])
    if not rows:
        raise SystemExit(f"there are no graphs in {PUBLIC}")
    means = (statistics.geometric_mean(column) for column in zip(*figures, strict=True))
    rows.append(["**Geometric mean**", "", "", "", *(f"**{mean:,.0f}**" for mean in means)])
    header = ["Graph", "Vertices", "Edges", "Side", *(f"`{name}`" for name in ALGORITHMS)]
    publish("performance.md", "real-graphs", table(header, rows))


if __name__ == "__main__":
    main()
