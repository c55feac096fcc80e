"""Linkages and clusters, against SciPy's."""

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist

import meshforest


def solve(graph, **options):
    return meshforest.solve(graph, engine="emulator", **options)


def by_first_appearance(clusters):
    numbers = {}
    return [numbers.setdefault(cluster, len(numbers)) for cluster in clusters]


@pytest.mark.parametrize("algorithm", ["auto", "stout", "boruvka", "pipeline", "hybrid"])
def test_every_algorithm_gives_scipys_linkage(algorithm):
    points = np.random.default_rng(1).normal(size=(11, 3))
    result = solve(points, format="points", algorithm=algorithm)
    expected = hierarchy.linkage(points, "single")
    assert np.array_equal(result.linkage(), expected)
    for k in range(1, 12):
        cut = hierarchy.fcluster(expected, k, "maxclust")
        assert result.clusters(k).tolist() == by_first_appearance(cut)


@pytest.mark.parametrize("seed", range(3))
def test_ties_and_duplicates(seed):
    distances = pdist(np.random.default_rng(seed).integers(4, size=(20, 2)))
    result = solve(distances, side=8)  # in batches
    linkage, expected = result.linkage(), hierarchy.linkage(distances, "single")
    assert hierarchy.is_valid_linkage(linkage) and linkage[0, 2] == 0
    assert np.array_equal(hierarchy.cophenet(linkage), hierarchy.cophenet(expected))
    assert sorted(hierarchy.dendrogram(linkage, no_plot=True)["leaves"]) == list(range(20))
    members = [{vertex} for vertex in range(20)]
    for k, (left, right, _, size) in zip(range(19, 0, -1), linkage.astype(int), strict=True):
        members.append(members[left] | members[right])
        clusters = result.clusters(k)
        assert len(members[-1]) == size and set(clusters) == set(range(k))
        assert set(np.flatnonzero(clusters == clusters[min(members[-1])])) == members[-1]


def test_a_graph_is_clustered_in_the_order_of_its_labels():
    result = solve([("z", "b", 5), ("b", "a", 1), ("a", "q", 2), ("z", "q", 9)])
    assert list(result.labels) == ["z", "b", "a", "q"]
    assert result.linkage().tolist() == [[1, 2, 1, 2], [3, 4, 2, 3], [0, 5, 5, 4]]
    assert result.clusters(np.int64(3)).tolist() == [0, 1, 1, 2]


@pytest.mark.parametrize(
    ("weights", "maximum", "expected"),
    [
        ((1, 5, 3), False, [0, 0, 1, 1]),
        ((1, 5, 3), True, [0, 1, 1, 1]),
        ((-1, -5, -3), False, [0, 1, 1, 1]),
        ((2, 2, 2), False, [0, 0, 0, 1]),
        ((2, 2, 2), True, [0, 0, 0, 1]),
    ],
)
def test_the_worst_edge_is_cut_and_of_equals_the_later(weights, maximum, expected):
    result = solve(list(zip("pqr", "qrs", weights, strict=True)), maximum=maximum)
    assert result.clusters(2).tolist() == expected


def test_components_are_the_fewest_clusters():
    result = solve([("p", "q", 1), ("x", "y", 7), ("q", "r", 2)])
    assert result.clusters(2).tolist() == [0, 0, 1, 1, 0]
    assert result.clusters(3).tolist() == [0, 0, 1, 2, 0]
    for k in (1, 0, -1, 6, 2.0, "2", None, True):
        with pytest.raises(ValueError, match=r"from 2 \(the components\) to 5"):
            result.clusters(k)


def test_one_point_is_one_cluster():
    assert solve([(1, 2)], format="points").clusters(1).tolist() == [0]


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ([("p", "q", 1), ("x", "y", 1)], {}, "2 components"),
        ([("p", "q", 1)], {"maximum": True}, "maximum"),
        ([("p", "q", -1)], {}, "from 'p' to 'q' weighs -1"),
        ([("p", "q", 10**309)], {}, "fit a float"),
        ([(1, 2)], {"format": "points"}, "at least 2 vertices"),
    ],
)
def test_what_has_no_linkage(graph, options, cause):
    result = solve(graph, **options)
    with pytest.raises(ValueError, match=cause):
        result.linkage()
