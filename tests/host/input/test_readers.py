import gzip
import io
import random
import sys
from decimal import Decimal

import networkx as nx
import pytest
import scipy.io

from meshforest import InputError, solve
from meshforest.host import limits
from meshforest.host.input import read_graph


@pytest.fixture
def read(tmp_path):
    def read(content, name="graph.txt", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        graph = read_graph(str(tmp_path / name), **options)
        names = graph.names
        edges = zip(graph.ends, graph.weights, strict=True)
        return len(names), "; ".join(f"{names[u]} {names[v]} {w}" for (u, v), w in edges)

    return read


def by_library(write):
    def written(graph):
        file = io.BytesIO()
        write(graph, file)
        return file.getvalue().decode()

    return written


def rows(graph, pattern, comma=False):
    lines = (
        pattern.format(u=u, v=v, w=str(w).replace(".", ",") if comma else w)
        for u, v, w in graph.edges(data="weight")
    )
    return "\n".join(lines) + "\n"


def matrix(graph, absent, named):
    lines = [["", *graph]] * named
    lines += [
        [u] * named + [graph[u].get(v, {"weight": absent})["weight"] for v in graph] for u in graph
    ]
    return "\n".join(",".join(map(str, line)) for line in lines)


def metis(graph):
    lines = (" ".join(f"{v} {data['weight']}" for v, data in graph[u].items()) for u in graph)
    return f"% a comment\n{len(graph)} {graph.size()} 001\n" + "\n".join(lines) + "\n"


WRITERS = {
    "spaces": lambda g: "# made here\n" + rows(g, "{u}  {v} {w} # why"),
    "tabs": lambda g: rows(g, "{u}\t{v}\t{w}"),
    "decimal commas": lambda g: rows(g, "{u} {v} {w}", comma=True),
    "csv": lambda g: "Roads by length\n\nWEIGHT,target,Source\n" + rows(g, "{w},{v},{u}") + ",,\n",
    "semicolons": lambda g: "sep=;\nvon;nach;km\n" + rows(g, "{u};{v};{w}", comma=True),
    "quoted": lambda g: '"","from","to","cost"\n' + rows(g, '"7","{u}","{v}","{w}"', comma=True),
    "counts": lambda g: f"{len(g)} {g.size()}\n" + rows(g, "{u} {v} {w}"),
    "dictionaries": by_library(nx.write_edgelist),
    "dimacs": lambda g: f"c hello\np sp {len(g)} {g.size()}\n" + rows(g, "a {u} {v} {w}"),
    "metis": metis,
    "mtx": by_library(lambda g, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(g))),
    "dense mtx": by_library(lambda g, file: scipy.io.mmwrite(file, nx.to_numpy_array(g))),
    "graphml": by_library(nx.write_graphml),
    "gml": by_library(nx.write_gml),
    "pajek": by_library(nx.write_pajek),
    "named matrix": lambda g: matrix(g, 0, True),
    "matrix": lambda g: matrix(g, "-", False),
    "matrix with blanks": lambda g: matrix(g, "", False),
}
SPELLINGS = [
    str.encode,
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: gzip.compress(("\n" + text + "\n\n").encode()),
]


def random_graph(rng):
    graph = nx.relabel_nodes(nx.gnm_random_graph(rng.randint(6, 9), 11, rng), lambda node: node + 1)
    for (u, v), weight in zip(graph.edges, rng.sample(range(-199, 200, 2), 11), strict=True):
        graph[u][v]["weight"] = weight / 4
    return graph


@pytest.mark.parametrize("format", WRITERS)
def test_every_format_and_spelling_gives_the_same_forest(format, tmp_path):
    for seed in range(20):
        graph, path = random_graph(random.Random(seed)), tmp_path / "no-extension"
        path.write_bytes(SPELLINGS[seed % len(SPELLINGS)](WRITERS[format](graph)))
        shift = format.startswith("matrix")  # which numbers its vertices from 0
        found = {
            (frozenset((int(u) + shift, int(v) + shift)), w)
            for u, v, w in solve(path, engine="emulator").forest
        }
        expected = nx.minimum_spanning_tree(graph).edges(data="weight")
        assert found == {(frozenset((u, v)), Decimal(w)) for u, v, w in expected}, seed


@pytest.mark.parametrize("format", WRITERS)
def test_damaged_files_give_a_graph_or_one_message(format, read):
    rng, refused = random.Random(0), 0
    pieces = [
        b"",
        b"\n",
        b" ",
        b",",
        b'"',
        b"-",
        b"[",
        b"<",
        b"*",
        b"#",
        b"0",
        b"nan",
        b"\xff",
        b"9" * 30,
        b"\t",
        b"\xc2\xb2",
    ]
    for _ in range(300):
        content = bytearray(
            rng.choice(SPELLINGS[:1] * 9 + SPELLINGS)(WRITERS[format](random_graph(rng)))
        )
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(rng.choice([30, len(content)]) + 1)
            content[at : at + rng.choice([0, 1, 1, 5, 40, 9999])] = rng.choice(pieces)
        try:
            read(bytes(content))
        except InputError as error:
            assert "graph.txt" in str(error) and "\n" not in str(error)
            refused += 1
    assert refused


GRAPHML = """<graphml><key id="d" for="edge" attr.name="Cost"><default>7</default></key><graph>
<node id="z"/><edge source="a" target="b"/><edge source="a" target="b"><data key="d">2</data></edge>
</graph></graphml>"""


@pytest.mark.parametrize(
    ("content", "vertices", "edges"),
    [
        ("a b\nc d\n", 4, "a b 1; c d 1"),
        ("a b\n", 2, "a b 1"),
        ("u v\nv w\n", 3, "u v 1; v w 1"),
        ("node1 node2\nnode3 node4\n", 4, "node1 node2 1; node3 node4 1"),
        ("gene1 gene2\nTP53 MDM2\n", 2, "TP53 MDM2 1"),
        ("x y\na b\nc d 3\n", 6, "x y 1; a b 1; c d 3"),
        ("x y\nc d 3\n", 4, "x y 1; c d 3"),
        ("0 1\n1 2 5\n", 3, "0 1 1; 1 2 5"),
        ("1 0\n", 2, "1 0 1"),
        ("1 2\n2 3\n3 1\n", 3, "1 2 1; 2 3 1; 3 1 1"),
        ("My graph\nsource target\na b\n", 2, "a b 1"),
        ("Export of 2024\nSource;Target;Weight\na;b;1.234,5\nb;c;\n", 3, "a b 1234.5; b c 1"),
        ("Export 2024\nSource Target\nBern Thun\n", 2, "Bern Thun 1"),
        ("My graph\nfrom to\nBern Thun\n", 2, "Bern Thun 1"),
        ("My graph\nnode1 node2\nBern Thun\n", 2, "Bern Thun 1"),
        ("x y\nnode1 node2\nnode2 node3\n", 5, "x y 1; node1 node2 1; node2 node3 1"),
        ("TP53 MDM2\nBRCA1 BRCA2\nEGFR KRAS\n", 6, "TP53 MDM2 1; BRCA1 BRCA2 1; EGFR KRAS 1"),
        ("u,v,weight\nu,v,2\nv,w,3\n", 3, "u v 2; v w 3"),
        ("2 2\n2 2\n2 0\n", 2, "2 2 1; 2 2 1; 2 0 1"),
        ("Source,Target,Type,Id\na,b,Directed,0\n", 2, "a b 1"),
        ("New York,Los Angeles,3\nSan Jose,Reno,4\n", 4, "New York Los Angeles 3; San Jose Reno 4"),
        ("John Doe\tJane Doe\n", 2, "John Doe Jane Doe 1"),
        ('"New York" Reno 3\n', 2, "New York Reno 3"),
        ("1 2\t3\n2 4\t5\n", 3, "1 2 3; 2 4 5"),
        ("#a,#b,2\nc,#a,3\n", 3, "#a #b 2; c #a 3"),
        ("Zürich Genève 3\n".encode("cp1252"), 2, "Zürich Genève 3"),
        ("5\n2\n0 1 .5\n1 2 .25\n", 5, "0 1 0.5; 1 2 0.25"),
        ("é b\n".encode() + "é c\n".encode("cp1252"), 3, "é b 1; é c 1"),
        ("5 2\n1 2\n4 5\n", 5, "1 2 1; 4 5 1"),
        ("4 4 2\n1 2\n2 4\n", 4, "1 2 1; 2 4 1"),
        ("4 4 2\n1 2 5\n2 4 6\n", 3, "4 4 2; 1 2 5; 2 4 6"),
        ("4\n0 2 0 0\n2 0 3 0\n0 3 0 0\n0 0 0 0\n", 4, "0 1 2; 1 2 3"),
        ("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n1 2 5\n", 2, "1 2 5"),
        ("/* a note */\n*Vertices 2\n*Edges\n1 2\n", 2, "1 2 1"),
        ("% bip posweighted\n1 1 3 999\n", 2, "1 right 1 3"),
        (",a,b\na,0,3\nb,3,0\n", 2, "a b 3"),
        (",a,b\na,0,3\nb,3.0,0\n", 2, "a b 3"),
        (",.5,2,2\n.5,,,\n2,,,7\n2,,7,\n", 4, "0 1 0.5; 0 2 2; 0 3 2; 2 3 7"),
        (",1,2,3,4\n1,,5,,\n2,5,,,\n3,,,,\n4,,,,\n", 4, "1 2 5"),
        (",,,\n5,,,\n6,,,\n,7,8,\n", 4, "1 0 5; 2 0 6; 3 1 7; 3 2 8"),
        (",5,6,\n,,,7\n,,,8\n,,,\n", 4, "0 1 5; 0 2 6; 1 3 7; 2 3 8"),
        ("-,0,-\n0,-,2\n-,2,-\n", 3, "0 1 0; 1 2 2"),
        ("%%MatrixMarket matrix coordinate integer general\n3 3 1\n1 2 0\n", 3, "1 2 0"),
        ("4 1 011\n5\n1 3 9\n1 2 9\n7\n", 4, "2 3 9"),
        ("3 1\n\n3\n2\n", 3, "2 3 1"),
        (GRAPHML, 3, "a b 7; a b 2"),
        (
            'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] '
            "edge [ source 1 target 2 value 4 ] ]",
            2,
            "1 2 4",
        ),
        (
            '*Vertices 4\n1 "a b"\n*Arcslist\n1 2 3\n*Edges\n2 3 5 c Red\n',
            4,
            "a b 2 1; a b 3 1; 2 3 5",
        ),
    ],
)
def test_reads(read, content, vertices, edges):
    assert read(content) == (vertices, edges)


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        ("a,b,line,km\nx,y,1,2\n", "--weight COLUMN", {"weight": "km"}, "x y 2"),
        ("1 2 3 4\n", "--weight COLUMN", {"weight": "4"}, "1 2 4"),
        ("a;b;1,234\n", "line 1: .*--decimal", {"decimal": "point"}, "a b 1234"),
        ("0 1 2\n1 0 3\n2 3 0\n", "--format", {"format": "matrix"}, "0 1 1; 0 2 2; 1 2 3"),
        (",7,9\n7,,4\n9,4,\n", "--header", {"format": "matrix", "header": "names"}, "7 9 4"),
        (
            ",7,9\n7,,4\n9,4,\n",
            "--header",
            {"format": "matrix", "header": "none"},
            "0 1 7; 0 2 9; 1 2 4",
        ),
        ("9 3\n1 2 5\n", "3 edges declared, 1 found", {"header": "none"}, "9 3 1; 1 2 5"),
    ],
)
def test_an_ambiguity_names_the_flag_that_settles_it(read, content, message, options, edges):
    with pytest.raises(InputError, match=message):
        read(content)
    assert read(content, **options)[1] == edges


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a b inf\nb c 1\n", "line 1: .* not a finite"),
        ("a b heavy\nb c 1\n", "line 1: .* not a finite"),
        ("a b 1\nNew York c 2\n", "line 2"),
        ("source,target,weight\na,b,1,5\n", "line 2: 4 columns"),
        ('a,b,1\nc,"d,2\ne,f,3\n', "line 2: a quote"),
        (",A,B,C\na,0,1,2\nb,1,0,0\nc,2,0,0\n", "square or a triangle with matching names"),
        ("3\n2\n0 1 1\n", "2 edges declared, 1 found"),
        ("p sp 2 1\na 1 3 1\n", "line 2: vertex '3'"),
        ("p sp 99999999999 0\n", "over the limit"),
        ("*Vertices 99999999999\n", "over the limit"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity declarations"),
        (b"PK\x03\x04\x14\x00\x08\x08 zipped data", "not a text file"),
        (gzip.compress(b"a b 1\n" * 99, mtime=0)[:-9], "cut short"),
    ],
)
def test_refuses(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [("MAX_BYTES", 2**20, "1 MiB"), ("MAX_LINES", 9999, "9,999 lines")],
)
def test_size_limits(read, pack, limit, value, message, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"over the limit of {message}"):
        read(pack(b"a b 1\n" * 2**18))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a b 3\n"))))
    assert read_graph("-").weights == [3]
