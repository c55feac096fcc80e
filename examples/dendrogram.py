"""Cluster points on the stream core, and draw the dendrogram: `python dendrogram.py [FILE.png]`."""

import sys

import numpy as np
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import dendrogram

import meshforest

path = sys.argv[1] if len(sys.argv) > 1 else "dendrogram.png"
rng = np.random.default_rng(0)
points = np.concatenate([rng.normal(centre, 0.5, (10, 2)) for centre in [(0, 0), (4, 0), (2, 5)]])

result = meshforest.solve(points, format="points", algorithm="stream")
linkage, clusters = result.linkage(), result.clusters(3)

figure = Figure(figsize=(11, 4), layout="constrained")
plane, tree = figure.subplots(1, 2, width_ratios=(2, 3))
# The last two merges join the three clusters, so the colours stop below them.
drawn = dendrogram(linkage, ax=tree, color_threshold=linkage[-2, 2])
tree.set(title="Single linkage", xlabel="point", ylabel="distance")
for u, v, _ in result.forest:
    plane.plot(*points[[u, v]].T, color="silver", zorder=0)
plane.scatter(*points[drawn["leaves"]].T, c=drawn["leaves_color_list"])
plane.set(title="Minimum spanning tree", aspect="equal")
figure.savefig(path)
print(f"clusters of {np.bincount(clusters).tolist()} points; wrote {path}")
