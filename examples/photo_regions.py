"""Cut a photograph into regions on a stream core with banks: `python photo_regions.py [FILE]`."""

import sys

import numpy as np
from matplotlib import cbook, image
from scipy import ndimage
from scipy.cluster.hierarchy import DisjointSet

import meshforest

# By default, the U.S. Navy's portrait of Grace Hopper, which Matplotlib ships.
photo = image.imread(sys.argv[1] if sys.argv[1:] else cbook.get_sample_data("grace_hopper.jpg"))
scale = min(1, 180 / np.sqrt(photo.shape[0] * photo.shape[1]))  # to fit 32,768 vertices
photo = np.atleast_3d(photo)[..., :3] * np.ones(3) / photo.max()
photo = ndimage.gaussian_filter(photo, (0.4 / scale, 0.4 / scale, 0))
photo = ndimage.zoom(photo, (scale, scale, 1), mode="nearest")
colours, pixels = photo.reshape(-1, 3), np.arange(photo.size // 3).reshape(photo.shape[:2])

# Each pixel joins its neighbours, the more cheaply the more alike they are.
u = np.append(pixels[:, :-1], pixels[:-1])
v = np.append(pixels[:, 1:], pixels[1:])
edges = np.column_stack([u, v, abs(colours[u] - colours[v]).sum(axis=1) * 20000]).astype(int)
result = meshforest.solve(edges, algorithm="stream", source=1, target=2, weight=3)

# The host cuts the core's forest, as Felzenszwalb and Huttenlocher do: an edge joins two regions
# unless it is clearly heavier than the edges within one of them. Specks always join.
parts, heaviest = DisjointSet(range(pixels.size)), np.zeros(pixels.size)
for a, b, weight in sorted(result.forest, key=lambda edge: edge.weight):
    limit = min(heaviest[parts[end]] + 30000 / parts.subset_size(end) for end in (a, b))
    if weight <= limit or min(parts.subset_size(a), parts.subset_size(b)) < 25:
        parts.merge(a, b)
        heaviest[parts[a]] = weight

regions = np.array([parts[pixel] for pixel in range(pixels.size)])[pixels]
means = np.dstack([ndimage.mean(plane, regions, regions) for plane in photo.transpose(2, 0, 1)])
image.imsave("regions.png", np.hstack([photo, means]).clip(0, 1).repeat(2, 0).repeat(2, 1))
print(f"{parts.n_subsets} regions in {sum(result.cycles):,} cycles; wrote regions.png")
