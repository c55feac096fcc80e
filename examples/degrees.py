"""The degrees of both ends of each edge: `python degrees.py [ENGINE]`."""

import sys

import numpy as np

from meshforest import Config, ProgramBuilder, simulate

mesh = ProgramBuilder(Config(side=4), inputs=["u", "v"])
degrees = mesh.field("degree_u"), mesh.field("degree_v")
vertex, count, found = mesh.field("vertex"), mesh.field("count"), mesh.field("found")
for column in mesh.inputs:
    # Count how often each vertex stands in this column...
    mesh.copy(vertex, column)
    mesh.equal(count, mesh.padding, 0)
    mesh.sort(by=[vertex], carry=[count])
    mesh.scan(count, "add", by=vertex)
    mesh.scan(count, "maximum", by=vertex, reverse=True)
    # ...and let both ends of every edge look that up.
    for end, degree in zip(mesh.inputs, degrees, strict=True):
        mesh.lookup(found, end, keys=vertex, values=count)
        mesh.add(degree, found)
program = mesh.finish(*degrees)
edges = records = np.random.default_rng(0).integers(9, size=(14, 2))

if __name__ == "__main__":
    run = simulate(program, edges, *sys.argv[1:])
    assert np.array_equal(run.records, np.bincount(edges.ravel())[edges])
    print(f"matches NumPy: {run.cycles.compute} cycles in {run.engine}")
