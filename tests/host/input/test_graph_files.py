"""JSON's dialects, and graph files that are not quite what their extension says."""

import json
import re

import networkx as nx
import pytest

from meshforest import InputError
from meshforest.host.input import read_graph
from support.tables import described

NODES = [{"id": name} for name in ("1", "2", "3")]
GEXF = """<gexf><graph>
<attributes class="edge"><attribute id="0" title="{}" type="double"/></attributes>
<edges><edge source="a" target="b" weight="1.0">
<attvalues><attvalue for="0" value="2.5"/></attvalues>
</edge></edges></graph></gexf>"""


@pytest.fixture
def read(tmp_path):
    def read(name, text, **options):
        (tmp_path / name).write_text(text.replace(" / ", "\n"))
        return read_graph(tmp_path / name, **options)

    return read


def wrapped(items):
    return [{"data": item, "selected": False} for item in items]


LINK = {"source": "1", "target": "2", "weight": 5}


@pytest.mark.parametrize(
    ("document", "vertices"),
    [
        ({"elements": {"nodes": wrapped(NODES), "edges": wrapped([LINK | {"SUID": 70}])}}, 3),
        ({"elements": wrapped([LINK, *NODES])}, 3),
        ({"nodes": wrapped(NODES), "edges": wrapped([LINK])}, 3),
        (wrapped([*NODES, LINK]), 3),
        ({"nodes": NODES, "edges": [{"id": 9, "from": "1", "to": "2", "value": 5}]}, 3),
        ({"nodes": NODES, "links": [LINK | {"source": 1, "target": 2}]}, 3),
        ({"nodes": [{"id": 1}, {"id": 2}], "links": [LINK]}, 2),
        ([LINK], 2),
        ([{"km": 5, "To": 2, "From": 1}], 2),
    ],
)
def test_json_dialects(read, document, vertices):
    graph = read("graph.json", json.dumps(document))
    assert (described(graph), len(graph.names), graph.notes) == ("1 2 5", vertices, [])


def test_an_id_is_one_vertex_unless_two_nodes_declare_it(read):
    links = [{"source": 1, "target": "2"}, {"source": 2, "target": "1"}]
    assert read("graph.json", json.dumps(links)).names == ["1", "2"]
    graph = read("graph.json", json.dumps({"nodes": [*NODES, {"id": 1}], "links": links}))
    assert len(graph.names) == 4 and "two vertices" in graph.notes[0]


def test_cytoscape_data_as_a_dict():
    graph = read_graph(nx.cytoscape_data(nx.Graph([(1, 2, {"weight": 5})])))
    assert (described(graph), len(graph.names), graph.notes) == ("1 2 5", 2, [])


@pytest.mark.parametrize(
    "document", [[LINK, {"source": 1}], [{"start": 9, "end": 10}], [[1, 2]], {"elements": 3}]
)
def test_other_json_is_refused(read, document):
    with pytest.raises(InputError, match="not node-link JSON"):
        read("graph.json", json.dumps(document))


@pytest.mark.parametrize(
    ("name", "text", "clause", "edges"),
    [
        ("g.sif", "source interaction target / a pp b", "header", "a b 1"),
        ("g.sif", "gene\trelation\tpartner / a\tpp\tb", "header", "a b 1"),
        ("g.sif", "node1 edge node2 / a pp b", "header", "a b 1"),
        ("g.sif", "Gene1 Effect Gene2 / a pp b", "header", "a b 1"),
        ("g.sif", "source target weight / a b 2", "header", "a b 2"),
        ("g.sif", "a b 0.5 / b c 2", "weights", "a b 0.5; b c 2"),
        ("g.sif", "a 0.5 b / b 2 c", "weights", "a b 0.5; b c 2"),
        ("g.sif", "1 2 5 / 2 3 6", "vertices", "1 2 5; 2 3 6"),
        ("g.sif", "a pp b 2.5 / b pp c 4", "weights", "a b 2.5; b c 4"),
        ("g.sif", "1 pp 2 7 / 2 pp 3 4", "weights", "1 2 7; 2 3 4"),
        ("g.gexf", GEXF.format("Weight"), "attribute", "a b 2.5"),
        ("g.gexf", GEXF.format("weight"), "attribute", "a b 2.5"),
    ],
)
def test_following_the_advice_gives_the_right_answer(read, name, text, clause, edges):
    advice = re.search(rf"{clause}, (?:use )?(--[^;]*)", read(name, text).notes[0])[1]
    options = dict(re.findall(r"--(\w+) (\w+)", advice))
    graph = read(name, text, **options)
    assert (described(graph), [n for n in graph.notes if "among the nodes" not in n]) == (edges, [])


def test_plain_sif_draws_no_notice(read):
    assert not read("g.sif", "1 pp 2 3 / 2 pd 4 / 5").notes
    assert not read("g.sif", "a 1 b / b 2 c", format="sif").notes


@pytest.mark.parametrize(
    ("text", "edges", "vertices"),
    [
        ("% a remark / 1 2 5 / 2 3 6", "1 2 5; 2 3 6", 3),
        ("4 4 2 / 2 1 5 / 4 2 6", "2 1 5; 4 2 6", 4),
        ("4 2 / 2 1 / 4 2", "2 1 1; 4 2 1", 4),
        ("% a remark / %%MatrixMarket matrix coordinate real general / 4 4 1 / 2 1 5", "2 1 5", 4),
    ],
)
def test_an_mtx_file_needs_no_banner(read, text, edges, vertices):
    graph = read("g.mtx", text)
    assert (described(graph), len(graph.names), graph.notes) == (edges, vertices, [])


def test_an_mtx_file_with_no_banner_is_still_counted(read):
    with pytest.raises(InputError, match="3 edges declared, 2 found"):
        read("g.mtx", "4 4 3 / 2 1 5 / 4 2 6")
