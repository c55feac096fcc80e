"""Points and condensed distances: SciPy's edges, a notice, or a refusal."""

import io
import itertools
import json
import re

import networkx as nx
import numpy as np
import pandas
import polars
import pytest
from scipy.spatial.distance import pdist, squareform

from meshforest import ConfigError, InputError
from meshforest.host.input import read_graph
from meshforest.host.limits import Room

POINTS = [(1.5, 2), (4, -6.25), (0.5, 7)]
NAMES, NUMBERS = ["p", "q", "r"], ["0", "1", "2"]


def read(given, **options):
    """In text, `/` ends a row."""
    if isinstance(given, str):
        given = io.StringIO(given.replace(" / ", "\n"))
    return read_graph(given, format="points", **options)


def assert_distances(graph, points):
    assert list(map(float, graph.weights)) == pdist(points).tolist()
    assert list(map(tuple, graph.ends)) == list(itertools.combinations(range(len(points)), 2))


def saved(write):
    def save(points):
        file = io.BytesIO()
        write(pandas.DataFrame(points.astype(float)), file)
        return io.BytesIO(file.getvalue())

    return save


ORIGINS = {
    "array": lambda points: points,
    "masked": np.ma.array,
    "records": lambda points: np.rec.fromarrays(points.T),
    "tuples": lambda points: list(map(tuple, points)),
    "arrays": list,
    "dicts": lambda points: [dict(zip("xyz", point, strict=True)) for point in points],
    "pandas": pandas.DataFrame,
    "polars": polars.DataFrame,
    "csv": saved(pandas.DataFrame.to_csv),
    "savetxt": saved(lambda frame, file: np.savetxt(file, frame, header="x y z")),
}


@pytest.mark.parametrize("kind", ["f8", "f4", "i8"])
@pytest.mark.parametrize("origin", ORIGINS)
def test_distances_are_scipys_to_the_bit(origin, kind):
    points = (np.random.default_rng(2).normal(size=(9, 3)) * 50).astype(kind)
    points[7] = points[2]
    graph = read(ORIGINS[origin](points))
    assert_distances(graph, points)
    assert list(map(int, graph.names)) == list(range(9)) and not graph.notes


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (1, 4), (3,), (1,)])
def test_small_arrays_are_not_ambiguous(shape):
    points = np.random.default_rng(3).random(shape)
    for given in (points, points.tolist()):
        assert_distances(read(given), points.reshape(len(points), -1))


@pytest.mark.parametrize(
    ("text", "names", "notice"),
    [
        ("1.5,2 / 4,-6.25 / 0.5,7", NUMBERS, None),
        ("x,y, / 1.5,2, / ,, / 4,-6.25, / 0.5,7,", NUMBERS, None),
        ("Wells / Na;Mg / 1,5;2 / 4;-6,25 / 0,5;7", NUMBERS, None),
        ("1,5 2 / 4 -6,25 / 0,5 7", NUMBERS, None),
        ("p 1,5 2 / q 4 -6,25 / r 0,5 7", NAMES, None),
        ("town,x,y / p,1.5,2 / q,4,-6.25 / r,0.5,7", NAMES, None),
        ("name,2019,2020 / p,1.5,2 / q,4,-6.25 / r,0.5,7", NAMES, None),
        ("ID,1.5,2 / q,4,-6.25 / r,0.5,7", ["ID", "q", "r"], None),
        ("x,y,name / 1.5,2,p / 4,-6.25,q / 0.5,7,r", NAMES, None),
        ("x,y,notes / 1.5,2, / 4,-6.25, / 0.5,7,", NUMBERS, "'notes' was left out"),
        (",0,1 / p,1.5,2 / q,4,-6.25 / r,0.5,7", NAMES, None),
        ("id,x,y / 7,1.5,2 / 3,4,-6.25 / 9,0.5,7", ["7", "3", "9"], None),
        ("# id x y / 7 1.5 2 / 3 4 -6.25 / 9 0.5 7", ["7", "3", "9"], None),
        ('"x" "y" / "1" 1.5 2 / "2" 4 -6.25 / "3" 0.5 7', ["1", "2", "3"], None),
        ("well_id,x,y / 0,1.5,2 / 1,4,-6.25 / 2,0.5,7", NUMBERS, "'well_id' was read as names"),
        ("p,1.5,2 / q,4,-6.25 / 8,0.5,7", ["p", "q", "8"], "column 1 was read as names"),
        ("x,y,kind / 1.5,2,a / 4,-6.25,a / 0.5,7,b", NUMBERS, "'kind' was left out"),
        ("1.5,2,a / 4,-6.25,a / 0.5,7,b", NUMBERS, "column 3 was left out"),
        ("Wells / 1.5,2 / 4,-6.25 / 0.5,7", NUMBERS, "line 1: this was read as a title"),
        ("p,1.5,2 / q,4,-6.25 / Total,0.5,7", ["p", "q", "Total"], "line 3: .* sums up"),
    ],
)
def test_tables(text, names, notice):
    graph = read(text)
    assert_distances(graph, POINTS)
    assert graph.names == names and len(graph.notes) == bool(notice)
    assert not notice or re.search(notice, graph.notes[0])


@pytest.mark.parametrize(
    ("given", "notice"),
    [
        ("1 5 3 / 2 8 1 / 3 0 0 / 4 2 2", "column 1 was read as a coordinate"),
        ("well,x / 17,0.5 / 12,1.5", "column 'well' was read as a coordinate"),
        ("x,y,class / 1,2,0 / 3,4,1", "column 'class' was read as a coordinate"),
        ("0,1 / 5,3 / 5,2", "line 1: this was read as a point"),
        ("land,2019,2020 / p,5,3 / q,5,2", "line 1: this was read as a point"),
        ("nm,400,450 / p,0.5,0.3 / q,0.5,0.2", "line 1: this was read as a point"),
        (pandas.read_csv(io.StringIO("1.5,2\n3,4")), "look like a point"),
        (squareform(pdist(POINTS)), "if these are distances"),
    ],
)
def test_a_doubtful_reading_has_a_notice(given, notice):
    (note,) = read(given).notes
    assert notice in note


def test_options_settle_the_doubts():
    assert_distances(read("0,1 / 5,3 / 5,2", header="names"), [(5, 3), (5, 2)])
    assert not read("0,1 / 5,3 / 5,2", header="none").notes
    assert read("1,5 / 4,25", decimal="comma").weights == [2.75]
    assert read("1,500;0 / 2,500;0", decimal="point").weights == [1000]


def test_a_frames_index_or_first_column_names_its_points():
    frame = pandas.DataFrame(POINTS, columns=["x", "y"], index=[7, 3, 9])
    named = frame.assign(town=NAMES)[["town", "x", "y"]]
    workbook = io.BytesIO()
    named.set_index("town").to_excel(workbook, startrow=2, startcol=1)
    workbook.seek(0)
    assert read(frame).names == read(frame["x"]).names == [7, 3, 9]
    for given in (named, named.set_index("town"), named.to_numpy(), workbook):
        graph = read(given)
        assert_distances(graph, POINTS)
        assert graph.names == NAMES and not graph.notes


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("", "no points"),
        ("x,y", "no points"),
        ([], "no points"),
        (np.zeros((0, 2)), "no points"),
        ("p,q / q,r", "no column holds numbers"),
        ("x,y / 1,2 / 3,", "line 3: column 'y' is blank"),
        (",2 / 3,4 / 5,6", "line 1: column 1 is blank"),
        ("NA,NA / 3,4", "line 1: column 1 holds 'NA'"),
        ("p,NA,a / q,4,b", "line 1: column 2 holds 'NA'"),
        ("x,y / #DIV/0!,2 / 3,4", "line 2: column 1 holds the spreadsheet error"),
        ("1,2 / 3,inf", "line 2: column 2 holds 'inf'"),
        ("1,2 / 3.o,4 / 5,6", "line 2: column 1 holds '3.o'"),
        ("x,y / 1 cm,2 / 3 cm,4", "line 2: column 'x' holds '1 cm'"),
        ("1 2 / 3 / 4 5", "line 2: 1 column, not 2"),
        ("1 2 / 3 4 5", "line 2: 3 columns, not 2"),
        ("p,1 / q,2 / p,3", "line 3: 'p' is also the name in line 1"),
        ("p,1 / ,2", "line 2: this point has no name"),
        ("1,500;0 / 2,500;0", "line 1: the comma"),
        ("1,5;0 / 2.5;0", "line 2: the coordinate '2.5'"),
        ("1e200 / -1e200", "from '0' to '1' is inf"),
        ([(1, 2), (None, None)], "row 2: column 1 is blank"),
        ([(None, None), (1, 2)], "row 1: column 1 is blank"),
        ([(1, 2), (3, np.nan)], "row 2: column 2 holds 'nan'"),
        (["p", "q"], r"such as \(x, y\)"),
        (np.array([[1, 2], [3, np.inf]]), "row 2: column 2"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), "row 2: column 1"),
        (np.zeros((2, 2, 2)), "shape"),
        (pandas.DataFrame({"x": [1, None]}), "row 2: column 'x' is blank"),
        (pandas.DataFrame({"x": [1, 2]}, index=[0, 0]), "row 2: 0 is also the name in row 1"),
        (polars.DataFrame({"x": [1, None]}), "row 2: column 'x' is blank"),
        ({"x": [1, 2]}, "not a dict"),
        (nx.grid_2d_graph(2, 2), "not a Graph"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        read(given)


@pytest.mark.parametrize("option", [{"source": 1}, {"weight": "none"}, {"header": "counts"}])
def test_options_for_edges_are_refused(option):
    with pytest.raises(InputError, match="does not apply to points"):
        read(POINTS, **option)
    with pytest.raises(InputError, match="does not apply to condensed distances"):
        read_graph(pdist(POINTS), **option)


@pytest.mark.parametrize("given", [np.zeros((10**6, 2)), [(1, 2)] * 6, "1,2 / " * 6])
def test_too_many_points_are_refused_before_any_distance(given, monkeypatch):
    monkeypatch.delattr("scipy.spatial.distance.pdist")
    with pytest.raises(ConfigError, match="limit of 14 edges"):
        read(given, room=Room(edges=14))


def test_condensed_distances():
    points = [*POINTS, POINTS[0]]
    graph = read_graph(pdist(points))
    assert_distances(graph, points)
    assert graph.names == [0, 1, 2, 3] and graph.weights == read(points).weights
    assert read_graph(np.ma.masked_equal([0, 9, 2], 9)).ends.tolist() == [[0, 1], [1, 2]]
    with pytest.raises(InputError, match="length is 4, where 3 points have 3 and 4 have 6"):
        read_graph(np.ones(4))
    with pytest.raises(InputError, match="from 0 to 2 is nan"):
        read_graph(np.array([1, np.nan, 1]))


def test_the_command_line(cli, tmp_path):
    path = tmp_path / "wells.csv"
    path.write_text("name,x,y\np,0,0\nq,3,4\nr,3,4\n")
    arguments = ("run", path, "--format", "points", "--engine", "emulator", "--json")
    answer = json.loads(cli(*arguments)[1])
    assert answer["forest"] == [["p", "q", "5"], ["q", "r", "0"]]
    assert (answer["format"], answer["weight_column"]) == ("points", "distances in x, y")
    path.write_text("name,x,y\np,0,0\nq,3,\n")
    status, _, message = cli(*arguments)
    assert status == 2 and "wells.csv, line 3" in message
