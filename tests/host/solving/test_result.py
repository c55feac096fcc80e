import io
import json

import networkx
import numpy as np
import pandas
import pytest
from scipy.sparse import csr_array

from meshforest import ConfigError, InputWarning, solve


@pytest.mark.parametrize(("maximum", "indices"), [(False, [2, 4]), (True, [0, 4])])
def test_indices_tell_parallel_edges_apart(maximum, indices):
    edges = [(0, 1, 5), (1, 1, 0), (0, 1, 2), (0, 1, 2), (1, 2, 7)]
    result = solve(edges, maximum=maximum, engine="emulator", format="edgelist")
    assert result.forest_indices == indices
    assert json.loads(json.dumps(result.to_json()))["forest_indices"] == indices


def test_indices_count_through_all_batches():
    edges = [(u, v, 40 - u * v % 7 - u) for u in range(9) for v in range(u)]
    result = solve(edges, side=4, engine="emulator")
    assert result.batches > 1
    assert [edges[index] for index in result.forest_indices] == result.forest


def test_a_large_result_shows_briefly():
    result = solve([(f"v{n}", f"v{n + 1}", 2) for n in range(50)], engine="emulator")
    assert repr(result) == "<Result: weight 100, 51 vertices, 50 edges, 1 component>"
    page = result._repr_html_()
    assert "5 of 50 forest edges" in page
    assert page.count("<tr>") == 6


def test_names_in_a_notebook_stay_text():
    page = solve([("<i>a&b", "x" * 5000, 1)], engine="emulator")._repr_html_()
    assert "<td>&lt;i&gt;a&amp;b</td>" in page
    assert len(page) < 500


SQUARE = np.array([[0, 2, 9], [2, 0, 4], [9, 4, 0]])
EDGES = np.array([[0, 1, 2], [1, 2, 4], [0, 2, 9]])


@pytest.mark.parametrize("kind", [int, float, np.float32])
@pytest.mark.parametrize(
    ("make", "format"),
    [
        (SQUARE.astype, "matrix"),
        (lambda kind: SQUARE.astype(kind).tolist(), "matrix"),
        (lambda kind: csr_array(SQUARE.astype(kind)), None),
        (lambda kind: np.array([2, 9, 4], kind), None),
        (EDGES.astype, "edgelist"),
        (lambda kind: pandas.DataFrame(EDGES, columns=["u", "v", "w"]).astype({"w": kind}), None),
        (lambda kind: {(u, v): kind(weight) for u, v, weight in EDGES.tolist()}, None),
    ],
)
def test_weights_come_back_as_the_kind_that_they_were(make, format, kind):
    result = solve(make(kind), format=format, engine="emulator")
    array, expected = result.to_scipy(), ["2", "4"] if kind is int else ["2.0", "4.0"]
    assert [repr(weight) for *_, weight in result.to_networkx().edges(data="weight")] == expected
    assert list(map(repr, array.data.tolist())) == expected
    assert array.indices.dtype == array.indptr.dtype == np.int32


def test_one_fraction_in_a_file_makes_every_weight_a_float():
    text = "a b 2\nb c 4\na c 9.5\n"
    assert solve(io.StringIO(text), engine="emulator").to_scipy().dtype == float
    assert solve(io.StringIO(text), weight="none", engine="emulator").to_scipy().dtype == np.int64


def test_whole_weights_in_a_file_come_back_as_ints():
    result = solve(io.StringIO("a b 2.0\nb c 4e1\n"), engine="emulator")
    assert list(map(repr, result.to_scipy().data.tolist())) == ["2", "40"]
    assert repr(result.to_networkx().edges["a", "b"]["weight"]) == "2"


def test_a_networkx_graph_gets_its_attributes_back():
    graph = networkx.MultiGraph(crs="local")
    graph.add_node("a", label="Aarau", pos=(0, 1))
    graph.add_edges_from([("a", "b", {"km": 5}), ("a", "b", {"km": 2, "weight": 40, 7: "rail"})])
    result = solve(graph, weight="km", engine="emulator")
    graph.nodes["a"]["pos"] = None
    forest = result.to_networkx()
    assert forest.graph == {"crs": "local"}
    assert forest.nodes["a"] == {"label": result.labels["a"], "input_label": "Aarau", "pos": (0, 1)}
    assert forest.edges["a", "b"] == {"weight": 2, "input_weight": 40, "km": 2, 7: "rail"}


def test_json_keeps_vertices_apart_that_print_alike():
    with pytest.warns(InputWarning, match="two vertices"):
        data = solve([(1, "1", 2), ("1 (int)", "x", 3)], engine="emulator").to_json()
    assert data["forest"] == [["1 (int) #0", "1 (str)", "2"], ["1 (int)", "x", "3"]]
    assert list(data["labels"]) == ["1 (int) #0", "1 (str)", "1 (int)", "x"]


def test_indices_count_a_sparse_matrix_by_rows_without_mirrors():
    assert solve(csr_array(SQUARE), engine="emulator").forest_indices == [0, 2]


def test_a_number_of_clusters_of_the_wrong_type_is_a_config_error():
    with pytest.raises(ConfigError, match="k must be a whole number"):
        solve([("a", "b", 1)], engine="emulator").clusters(2.0)
