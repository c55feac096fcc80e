"""Single-linkage clusters, wholly on the mesh: `python clusters.py [ENGINE]`."""

import sys

import numpy as np
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

from meshforest import Config, ProgramBuilder, simulate

POINTS, CLUSTERS = 22, 4
mesh = ProgramBuilder(Config(side=16), inputs=["u", "v", "distance"])
u, v, distance = mesh.inputs
joins, cluster = mesh.field("joins"), mesh.field("cluster")
mesh.forest(joins, u, v, distance)
# The cut keeps the tree's shortest edges, as many as leave that many clusters.
with mesh.temporary("longest", 65535) as longest:
    mesh.copy(longest, distance, where=joins)
    mesh.sort(by=[longest])
    mesh.broadcast(longest, POINTS - CLUSTERS - 1)
    mesh.greater(longest, distance, longest)
    mesh.copy(joins, 0, where=longest)
mesh.logical_not(joins)
mesh.copy(v, u, where=joins)  # any other edge becomes a self-loop, which only asks for its label
mesh.components(cluster, u, v)
program = mesh.finish(cluster)

distances = (pdist(np.random.default_rng(0).random((POINTS, 2))) * 40000).astype(int)
pairs = [(i, (i + step) % POINTS) for step in range(POINTS // 2 + 1) for i in range(POINTS)]
records = [(i, j, squareform(distances)[i, j]) for i, j in pairs[: -POINTS // 2]]

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    groups = hierarchy.fcluster(hierarchy.linkage(distances), CLUSTERS, "maxclust").tolist()
    assert run.records[:POINTS] == [(groups.index(group),) for group in groups]
    print(f"matches SciPy: {run.cycles.compute} cycles in {run.engine}")
