"""The public graphs of the benchmarks.

They are read from ../shared/graphs, or from the folder in GRAPHS, and from `weighted-graphs` beside
that. Those that are absent are left out.
"""

import os
import warnings
from pathlib import Path

from meshforest import InputWarning
from meshforest.host.graph import Graph
from meshforest.host.input import read_graph

FOLDER = Path(os.environ.get("GRAPHS") or Path(__file__).parents[2] / "shared/graphs")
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
    "Twitter": ("../weighted-graphs/twitter-combined.net", None),
    "Crystal growth": ("../weighted-graphs/cryg2500.mtx", None),
    "WormNet": ("WormNet.v3.benchmark.txt", None),
}


def present() -> dict[str, tuple[Path, str | None]]:
    warnings.simplefilter("ignore", InputWarning)
    files = {name: (FOLDER / file, weight) for name, (file, weight) in FILES.items()}
    return {name: (path, weight) for name, (path, weight) in files.items() if path.is_file()}


def public_graphs() -> dict[str, Graph]:
    return {name: read_graph(path, weight=weight) for name, (path, weight) in present().items()}
