"""Cut a photograph into regions on a stream core with banks: `python photo_regions.py [FILE]`."""

import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.cbook import get_sample_data
from scipy import ndimage

import meshforest

# By default, the U.S. Navy's portrait of Grace Hopper, which Matplotlib ships.
photo = plt.imread(sys.argv[1] if sys.argv[1:] else get_sample_data("grace_hopper.jpg"))
photo = np.atleast_3d(photo)[..., :3] / photo.max()
step = int(np.ceil(np.sqrt(photo[..., 0].size / 32000)))
photo = ndimage.gaussian_filter(photo, (step / 2, step / 2, 0))[::step, ::step]
pixels = np.arange(photo[..., 0].size).reshape(photo.shape[:2])
colours = photo.reshape(pixels.size, -1)

# Each pixel joins its neighbours, the more cheaply the more alike they are.
u = np.concatenate([pixels[:, :-1].ravel(), pixels[:-1].ravel()])
v = np.concatenate([pixels[:, 1:].ravel(), pixels[1:].ravel()])
weights = (abs(colours[u] - colours[v]).mean(axis=1) * 65535).astype(int)
edges = np.column_stack([u, v, weights])
result = meshforest.solve(edges, algorithm="stream", source=1, target=2, weight=3)

# Cutting the forest's heaviest edges leaves the regions. Specks take the nearest large one.
regions = np.empty(pixels.size, int)
regions[list(result.labels)] = result.clusters(pixels.size // 3)
is_speck = (np.bincount(regions) < 40)[regions][pixels]
regions = regions[pixels][tuple(ndimage.distance_transform_edt(is_speck, return_indices=True)[1])]
means = np.dstack([ndimage.mean(plane, regions, regions) for plane in photo.transpose(2, 0, 1)])
means[ndimage.maximum_filter(regions, 2) != regions] = 1
plt.imsave("regions.png", (np.hstack([photo, means]) * np.ones(3)).repeat(2, 0).repeat(2, 1))
print(f"{len(np.unique(regions))} regions in {sum(result.cycles):,} cycles; wrote regions.png")
