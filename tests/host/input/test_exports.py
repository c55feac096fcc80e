"""Tables and graph files as pandas, R, SQL tools and graph programs write them."""

import io

import numpy as np
import pandas
import pytest

from meshforest import ConfigError, InputError
from meshforest.host.input import read_graph
from meshforest.host.limits import SAMPLE
from support.tables import described

ROADS = "St Gall Biel 4; Biel Chur 1.5"
SQUARE = pandas.DataFrame([[0, 2.5], [2.5, 0]], ["Biel", "Chur"], ["Biel", "Chur"])
PAIRS = "Biel Biel 0; Biel Chur 2.5; Chur Biel 2.5; Chur Chur 0"


def read(text, **options):
    return read_graph(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("source,target,0\na,b,2\n", "a b 2"),
        ("from,to,2019.0\n1,2,7\n", "1 2 7"),
        ("from,to,2019\n1,2,7\n", "1 2 7"),
        ("origin,dest,2019\nJFK,LAX,7\n", "JFK LAX 7"),
        ("origin,dest,0\nJFK,LAX,7\n", "JFK LAX 7"),
        (SQUARE.stack().to_csv(), PAIRS),
        (SQUARE.rename_axis("town").stack().to_csv(), PAIRS),
        (SQUARE.stack().reset_index().to_csv(index=False), PAIRS),
        (",,0\n10,20,3\n10,30,4\n", "10 20 3; 10 30 4"),
        ("index,variable,value\na,b,1\na,c,2\n", "a b 1; a c 2"),
        ("a,b,0\nb,c,1\nc,d,2\n", "a b 0; b c 1; c d 2"),
        ("a,b,1999\nc,d,2001\nd,e,2002\n", "a b 1999; c d 2001; d e 2002"),
        ("source target 0\nsource a 1\n", "source target 0; source a 1"),
    ],
)
def test_a_number_may_name_a_column(text, edges):
    graph = read(text)
    assert (described(graph), graph.notes) == (edges, [])


@pytest.mark.parametrize(
    ("text", "first", "advice"),
    [
        ("sender,friend,0\n1,2,4\n", "1 2 4", "--header none"),
        ("seller,buyer,2019\na,b,4.5\n", "a b 4.5", "--header none"),
        ("sender,friend,0\na,b,4\nb,c,5\n", "sender friend 0", "--header names"),
        ("a.org,b.org,0\nc.org,d.org,4\nd.org,e.org,5\n", "a.org b.org 0", "--header names"),
        ("source,target,7\na,b,4\nb,c,5\n", "source target 7", "--header names"),
    ],
)
def test_a_first_row_that_may_be_either_gets_a_notice(text, first, advice):
    graph = read(text)
    assert described(graph).split("; ")[0] == first
    assert [advice in note for note in graph.notes] == [True]


def test_a_first_edge_of_weight_0_stays_if_an_end_recurs_far_below():
    path = "".join(f"v{n},v{n + 1},0.5\n" for n in range(SAMPLE))
    graph = read(f"a,b,0\n{path}b,v0,7.5\n")
    assert (len(graph.ends), graph.notes) == (SAMPLE + 2, [])


def test_a_year_may_be_asked_for_as_the_weight():
    assert described(read("seller,buyer,2019,2020\na,b,4,5\n", weight=2020)) == "a b 5"


@pytest.mark.parametrize(
    "text",
    [
        "| one | other | km |\n|:--|:-:|--:|\n| St Gall | Biel | 4 |\n| Biel | Chur | 1,5 |\n",
        "one | other | 2019\n--- | --- | ---\nSt Gall | Biel | 4\nBiel | Chur | 1.5\n",
        "| # | one | other | km |\n|-|-|-|-|\n| 1 | St Gall | Biel | 4 |\n|2|Biel|Chur|1.5|\n",
        "|   | one | other | 0 |\n|--:|:--|:--|--:|\n|0|St Gall|Biel|4|\n|1|Biel|Chur|1.5|\n",
        " one | other | km\n-----+----+---\n St Gall | Biel | 4\n Biel | Chur | 1.5\n(2 rows)\n\n",
        "+-+--+-+\n|one|other|km|\n+-+--+-+\n|St Gall|Biel|4|\n|Biel|Chur|1.5|\n+-+--+-+\n"
        "2 rows in set (0.00 sec)\n",
        "┌─┬─┬─┐\n│ one │ other │ km │\n├─┼─┼─┤\n│St Gall│Biel│4│\n│Biel│Chur│1.5│\n└─┴─┴─┘\n",
        'one      other  km\n-------  -----  ---\n"St Gall"  Biel   4\nBiel     Chur   1.5\n',
        "one      other  km\n-------  -----  ---\nSt Gall  Biel   4\nBiel     Chur   1.5\n",
        'one other  km\n--- -----  --\n"St Gall" Biel 4\nBiel Chur 1.5\n',
        "one|other|km\nSt Gall|Biel|4\nBiel|Chur|1.5\n(2 rows)\n\nTime: 0.412 ms\n",
        "one,other,km\n---,-----,--\nSt Gall,Biel,4\nBiel,Chur,1.5\n\n(2 rows affected)\n",
        "one|other|km\nSt Gall|Biel|4\nBiel|Chur|1.5\n(2 rows)\n",
        "Swiss roads\n-----------\nfrom,to,km\nSt Gall,Biel,4\nBiel,Chur,1.5\n",
    ],
)
def test_rules_borders_and_footers_are_no_rows(text):
    graph = read(text)
    assert (described(graph), graph.notes) == (ROADS, [])


def test_a_rule_settles_the_header_and_lines_keep_their_numbers():
    graph = read("caller callee\n------ ------\na b\nb c\n")
    assert (described(graph), graph.notes) == ("a b 1; b c 1", [])
    with pytest.raises(InputError, match="line 4: the weight 'far'"):
        read("|from|to|weight|\n|--|--|--|\n|a|b|1|\n|b|c|far|\n")


def test_a_grid_with_a_rule_under_every_row_marks_no_header():
    graph = read("+--+--+\n".join(["", "|a|b|\n", "|b|c|\n", "|c|d|\n", ""]))
    assert (described(graph), graph.notes) == ("a b 1; b c 1; c d 1", [])


def test_a_second_row_above_the_rule_gets_a_notice():
    (note,) = read("│from│to│\n│varchar│varchar│\n├──┼──┤\n│a│b│\n└──┴──┘\n").notes
    assert "two rows stand above the rule" in note


@pytest.mark.parametrize("corner", ['"",', ""])
@pytest.mark.parametrize(
    ("above", "names"),
    [
        ("X101,X102,X107", ["101", "102", "107"]),
        ("St.Gall,La.Chaux.de.Fonds,X2nd.Zürich", ["St Gall", "La Chaux-de-Fonds", "2nd Zürich"]),
        ("a.b,a.b.1,if.", ["a b", "a-b", "if"]),
        ("sample_1,X_2,X.3", ["sample_1", "_2", "-3"]),
    ],
)
def test_columns_that_r_renamed_match_their_rows(corner, above, names):
    rows = zip(names, ("0,1,2", "1,0,3", "2,3,0"), strict=True)
    text = f"{corner}{above}\n" + "".join(f'"{name}",{row}\n' for name, row in rows)
    for given in (io.StringIO(text), pandas.read_csv(io.StringIO(text), index_col=0)):
        graph = read_graph(given, format="distances")
        assert (list(map(str, graph.names)), graph.weights, graph.notes) == (names, [1, 2, 3], [])


def test_a_pivot_that_is_no_square_is_named_as_such():
    with pytest.raises(InputError, match="a square or a triangle with matching names"):
        read("from,b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n")
    (note,) = read("from,20,30\n10,1,1\n15,1,0\n20,0,1\n").notes
    assert "unlike the rest" in note


@pytest.mark.parametrize("twin", ["st gall", "St  Gall", "StGall", "Ｓt Gall", "St Gall "])
def test_names_that_nearly_match_stay_apart_with_one_notice(twin):
    graph = read_graph([("St Gall", "Zürich", 1), (twin, "ZÜRICH", 2)])
    assert len(graph.names) == 4
    assert [f"'St Gall' and {twin!r}" in note for note in graph.notes] == [True]


def test_a_gap_between_digits_is_part_of_a_name():
    assert read("from,to\n1 11,11 1\n").notes == []


def test_gml_keys_keep_their_case():
    text = """graph [ node [ id 0 ID 7 label "a" Label "x" ] node [ ID 1 Label "b" ]
        edge [ source 0 Source "survey" Target 1 weight 2 Weight 50 ] ]"""
    assert described(read(text, weight="weight")) == "a b 2"
    assert described(read(text, weight="Weight")) == "a b 50"


def test_a_graphml_default_for_nodes_does_not_reach_edges():
    text = """<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>
        <key id="w" for="node" attr.name="weight"><default>9</default></key>
        <graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>"""
    assert described(read(text)) == "a b 2"


@pytest.mark.parametrize(
    ("name", "weight", "notes"),
    [("root_index", 1, 0), ("OBJECTID", 1, 0), ("edge_key", 1, 0), ("pipe_index", 17, 1)],
)
def test_an_identifier_is_no_silent_weight(name, weight, notes):
    graph = read(f"from,to,{name}\na,b,17\nb,c,5\n")
    assert (graph.weights[0], len(graph.notes)) == (weight, notes)


def test_dimacs_may_count_each_edge_twice():
    graph = read("p edge 3 4\ne 1 2\ne 2 3\n")
    assert described(graph) == "1 2 1; 2 3 1"
    assert ["4 edges declared, 2 found" in note for note in graph.notes] == [True]
    with pytest.raises(InputError, match="5 edges declared, 2 found"):
        read("p edge 3 5\ne 1 2\ne 2 3\n")


def test_a_column_may_be_a_numpy_integer():
    first, second, third = np.arange(1, 4)
    assert described(read("5 a b\n", source=second, target=third, weight=first)) == "a b 5"
    for columns in (second, np.array([2])):
        assert read("0 1\n9 4\n", format="points", header="none", columns=columns).weights == [3]


@pytest.mark.parametrize("value", [2.0, True, b"km", [None], len])
@pytest.mark.parametrize("option", ["source", "target", "weight", "columns", "sheet", "header"])
def test_an_option_of_the_wrong_type_is_named(option, value):
    with pytest.raises(ConfigError, match=f"{option} must be a str"):
        read("a b 1\n", **{option: value})
