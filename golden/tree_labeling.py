"""The paper's tree labeling, steps i to v."""

import numpy as np

from .sorting import Numbers


def label_trees(edges: Numbers) -> Numbers:
    """For each edge of a forest, the smallest vertex of its tree."""
    if (edges[:, 0] == edges[:, 1]).all():
        return edges[:, 0].copy()
    subtrees = form_subtrees(edges)

    # Step v: the edges between subtrees are a forest of less than half the size.
    between = subtrees[subtrees[:, 0] != subtrees[:, 1]]
    assert 2 * len(between) < len(edges)
    roots, numbered = np.unique(subtrees, return_inverse=True)
    labels = roots.copy()
    labels[np.searchsorted(roots, between)] = label_trees(between)[:, None]
    return labels[numbered.reshape(edges.shape)[:, 0]]


def form_subtrees(edges: Numbers) -> Numbers:
    """Steps i to iv: the edges, with each vertex renamed to the root of its subtree."""
    # Step ii: sorting numbers the vertices in order.
    vertices, numbered = np.unique(edges, return_inverse=True)
    numbered = numbered.reshape(edges.shape)
    arcs = np.concatenate([numbered, numbered[:, ::-1]])

    # Step i: point at the smallest neighbour, or at oneself.
    pointers = np.arange(len(vertices))
    np.minimum.at(pointers, arcs[:, 0], arcs[:, 1])

    roots = adopt_lone_roots(find_roots(pointers), arcs)
    return vertices[roots[numbered]]


def find_roots(pointers: Numbers) -> Numbers:
    """Step iii: in blocks that double in size, the upper half looks in the lower half.

    No pointer may exceed its own place. After each round it is a root, or lies before its block.
    """
    places, pointers = np.arange(len(pointers)), pointers.copy()
    for level in range(len(pointers).bit_length()):
        half = places >> level
        asks = (half % 2 == 1) & (pointers >> level == half - 1)
        pointers[asks] = pointers[pointers[asks]]
    return pointers


def adopt_lone_roots(roots: Numbers, arcs: Numbers) -> Numbers:
    """Step iv: a root that nothing points at joins the neighbouring subtree of smallest root."""
    lone = np.bincount(roots, minlength=len(roots))[roots] == 1
    leaving = arcs[lone[arcs[:, 0]]]
    adopted = roots.copy()
    np.minimum.at(adopted, leaving[:, 0], roots[leaving[:, 1]])
    return adopted
