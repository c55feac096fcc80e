"""Label the regions of a spiral image in O(side) cycles: `python spiral.py [ENGINE]`."""

import sys

import numpy as np
from scipy import ndimage

from meshforest import Config, ProgramBuilder, simulate

SIDE = 64
mesh = ProgramBuilder(Config(side=SIDE), inputs=["pixel"])
(pixel,) = mesh.inputs
# Each run of pixels in a row is a vertex, named by its first PE. The background is 0.
run, label = mesh.field("run"), mesh.field("label")
mesh.index(run)
mesh.add(run, 1)
mesh.scan(run, "minimum", by=pixel, axis=0)
mesh.multiply(run, pixel)
# A pixel's edge leads to the run above it, or else is a self-loop.
above = mesh.field("above", run)
mesh.shift(above, axis=1)
mesh.equal(label, above, 0)
mesh.copy(above, run, where=label)
mesh.components(label, run, above, where=pixel, algorithm="stout")
program = mesh.finish(label)

y, x = np.indices((SIDE, SIDE)) - SIDE // 2
ring = np.where(x + y < 0, np.maximum(-x, -y - 2), np.maximum(x, y))
image = (ring % 2 == 0).astype(int)
records = image.reshape(-1, 1)

if __name__ == "__main__":
    done = simulate(program, records, *sys.argv[1:])
    regions, _ = ndimage.label(image)
    lowest = ndimage.minimum(np.arange(1, image.size + 1).reshape(image.shape), regions, regions)
    assert np.array_equal(np.reshape(done.records, image.shape), lowest * image)
    print(f"matches SciPy: {done.cycles.compute} cycles in {done.engine}")
