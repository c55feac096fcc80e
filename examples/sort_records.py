"""Sort (key, value) records on the mesh: `python sort_records.py [ENGINE]`."""

import sys

import numpy as np

from meshforest import Config, ProgramBuilder, simulate

mesh = ProgramBuilder(Config(side=4), inputs=["key", "value"])
key, value = mesh.inputs
position = mesh.field("position")
mesh.index(position)
# Empty PEs sort last, and the position keeps equal keys in their order.
mesh.sort(by=[mesh.padding, key, position], carry=[value])
program = mesh.finish(key, value)
records = np.random.default_rng(0).integers([8, 1000], size=(14, 2))

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    assert np.array_equal(run.records, records[np.argsort(records[:, 0], kind="stable")])
    print(f"matches NumPy: {run.cycles.compute} cycles in {run.engine}")
