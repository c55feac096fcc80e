"""Label the connected regions of a binary image: `python image_components.py [ENGINE]`."""

import sys

import numpy as np
from scipy import ndimage

from meshforest import Config, ProgramBuilder, simulate

SIDE = 8
mesh = ProgramBuilder(Config(side=SIDE), inputs=["pixel"])
(pixel,) = mesh.inputs
label = mesh.field("label")
mesh.index(label)
mesh.add(label, 1)
mesh.multiply(label, pixel)  # the background is 0
# The highest label of a region spreads through it, by a pixel or more in each turn.
with mesh.until_stable(label, at_most=SIDE * SIDE):
    for axis in (0, 1):
        for step in (1, -1):
            with mesh.temporary("neighbour", label) as neighbour:
                mesh.shift(neighbour, axis, step)
                mesh.maximum(label, neighbour, where=pixel)
program = mesh.finish(label)

image = (np.random.default_rng(0).random((SIDE, SIDE)) < 0.55).astype(int)
records = image.reshape(-1, 1)

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    regions, _ = ndimage.label(image)
    highest = ndimage.maximum(np.arange(1, image.size + 1).reshape(image.shape), regions, regions)
    assert np.array_equal(np.reshape(run.records, image.shape), highest * image)
    print(f"matches SciPy: {run.cycles.compute} cycles in {run.engine}")
