"""Cannon's matrix multiply, an element in each PE: `python matrix_multiply.py [ENGINE]`."""

import sys

import numpy as np

from meshforest import Config, ProgramBuilder, simulate

SIDE = 4
mesh = ProgramBuilder(Config(side=SIDE), inputs=["a", "b"])
a, b = mesh.inputs
with mesh.phase("skew"):  # row i of a moves i places left, and column j of b moves j places up
    for matrix, axis in ((a, 0), (b, 1)):
        with mesh.temporary("owed") as owed, mesh.temporary("moved", matrix) as moved:
            mesh.coordinate(owed, 1 - axis)
            with mesh.repeat(SIDE - 1):
                mesh.shift(moved, axis, -1, wrap=True)
                mesh.copy(matrix, moved, where=owed)
                mesh.subtract(owed, 1, where=owed)
c = mesh.field("c")
with mesh.phase("multiply"), mesh.repeat(SIDE), mesh.temporary("product", a) as product:
    mesh.multiply(product, b)
    mesh.add(c, product)
    mesh.shift(a, 0, -1, wrap=True)
    mesh.shift(b, 1, -1, wrap=True)
program = mesh.finish(c)

left, right = np.random.default_rng(0).integers(100, size=(2, SIDE, SIDE))
records = np.column_stack([left.ravel(), right.ravel()])

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    assert np.array_equal(np.reshape(run.records, left.shape), left @ right)
    print(f"matches NumPy: {run.cycles.compute} cycles in {run.engine}")
