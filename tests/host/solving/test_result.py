import json

import pytest

from meshforest import solve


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
