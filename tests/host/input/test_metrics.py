"""Points: chosen coordinates, other metrics, and the doubts that those options settle."""

import io
import json
import math

import numpy as np
import pandas
import pytest
from scipy.spatial.distance import pdist

from meshforest import InputError, InputWarning, solve
from meshforest.host.input import read_graph

POINTS = np.random.default_rng(0).normal(size=(8, 4)).round(2)
HAVERSINE = {"metric": "haversine"}
QUARTER = 6371 * math.pi / 2  # km from the equator to a pole


def read(given, **options):
    given = io.StringIO(given.replace(" / ", "\n")) if isinstance(given, str) else given
    return read_graph(given, **{"format": "points"} | options)


def lengths(graph):
    return list(map(float, graph.weights))


@pytest.mark.parametrize("metric", ["cityblock", "cosine", "correlation", "mahalanobis", "hamming"])
def test_a_metric_is_scipys(metric):
    assert lengths(read(POINTS, metric=metric)) == pdist(POINTS, metric).tolist()


@pytest.mark.parametrize("columns", ["d,b", "4, 2", ["D", 2], (4, "b")])
def test_columns_choose_the_coordinates(columns):
    frame = pandas.DataFrame(POINTS, columns=list("abcd"))
    for given in (frame, io.StringIO(frame.to_csv(index=False))):
        graph = read(given, columns=columns)
        assert (lengths(graph), graph.notes) == (pdist(POINTS[:, [3, 1]]).tolist(), [])
    assert lengths(read(POINTS, columns="4,2")) == lengths(graph)


def test_haversine_is_the_angle_between_two_directions():
    places = np.random.default_rng(1).uniform([-90, -180], [90, 180], (20, 2))
    north, east = np.radians(places).T
    directions = np.c_[np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    angles = np.arccos(1 - pdist(directions, "cosine"))
    assert lengths(read(places, metric="haversine")) == pytest.approx(6371 * angles, rel=1e-10)


@pytest.mark.parametrize(
    ("text", "advice", "options", "expected"),
    [
        ("lat,lon / 0,0 / 90,40", "--metric haversine", {"metric": "haversine"}, [QUARTER]),
        ("lat,lon / 0,0 / 3,4", "--metric euclidean", {"metric": "euclidean"}, [5]),
        (
            "town,stop_lng,people,Latitude (deg) / p,0,7,0 / q,100,5,90",
            "--metric haversine",
            {"metric": "haversine"},
            [QUARTER],
        ),
        ("X,x,y / 1,0,0 / 2,3,4 / 3,3,4", "--columns", {"columns": "x,y"}, [5, 5, 0]),
        ("x,n,y / 0,0,0 / 3,1,4 / 3,2,4", "--columns", {"columns": "x,y"}, [5, 5, 0]),
        ("a,b,label / 0,0,1 / 3,4,1", "--columns", {"columns": "a,b"}, [5]),
        ("land,2000,2010 / p,0,0 / q,3,4", "--header names", {"header": "names"}, [5]),
        ("gene,0,15,60 / p,70,9,80 / q,70,5,83", "--header names", {"header": "names"}, [5]),
        ("well,0,10,20 / A1,1,5,9 / A2,1,9,12", "--header names", {"header": "names"}, [5]),
        ("land,2000,2005,2010 / p,0,7,0 / q,3,9,4", "--header", {"columns": [2000, 2010]}, [5]),
        ("zip,gpsLat,gpsLon / 8000,0.0,0 / 3000,90,0.5", "--metric", HAVERSINE, [QUARTER]),
        ("400.5,401.7 / 1,2 / 4,6", "--header names", {"header": "names"}, [5]),
        ("4000,3990,3980 / 1,2,0 / 4,6,0", "--header names", {"header": "names"}, [5]),
        ("30,40 / 0,0", "--header names", {"header": "none"}, [50]),
    ],
)
def test_following_the_advice_gives_the_right_distances(text, advice, options, expected):
    assert advice in " ".join(read(text).notes)
    graph = read(text, **options)
    assert (lengths(graph), graph.notes) == (pytest.approx(expected), [])


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z / 0.5,1.5,2.5 / 3.5,5.5,2.5",
        "name,x,y / p,0.5,1.5 / q,3.5,5.5",
        "V1,V2 / 0.5,1.5 / 3.5,5.5",
        "0.5 1.5 / 3.5 5.5",
        "5.0e-01 1.5e+00 / 3.5e+00 5.5e+00",
        "0.5 1.5 1 1 / 3.5 5.5 1 1",
        "name,a,b,c,d / p,0.5,1.5,1,2 / q,3.5,5.5,1,2",
    ],
)
def test_fractions_that_are_read_as_edges_name_the_format(text):
    try:
        message = " ".join(read(text, format=None).notes)
    except InputError as error:
        message = str(error)
    assert "--format points" in message
    assert (lengths(read(text)), read(text).notes) == ([5], [])


def test_fractions_that_are_said_to_be_ends_draw_no_notice():
    assert not read("from,to / 1.1,1.2 / 1.2,1.3", format=None).notes
    assert not read("1.1,1.2 / 1.2,1.3", format="edgelist").notes


def test_a_blank_corner_makes_a_header_of_numbers():
    graph = read(",2000,2010 / p,0,0 / q,3,4")
    assert (lengths(graph), graph.notes) == ([5], [])


def test_unnamed_columns_are_latitude_first():
    assert "'x' was read as the latitude" in read("x,y / 0,0 / 40,90", metric="haversine").notes[0]
    graph = read("x,y / 0,0 / 40,90", metric="haversine", columns="y,x")
    assert (lengths(graph), graph.notes) == (pytest.approx([QUARTER]), [])


def test_clean_points_draw_no_notice():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        points = rng.normal(rng.choice([0, 2000]), 30, (rng.integers(8, 20), rng.integers(2, 6)))
        frame = pandas.DataFrame(points.round(2)).add_prefix("plate_length")
        assert not read(frame.to_csv(index=False, header=seed % 2 == 0)).notes, seed


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1,2 / 3,4", {"metric": "crow"}, "--metric takes haversine or .*crow"),
        ("0,0 / 3,4", {"metric": "cosine"}, "from '0' to '1' is nan"),
        ("1,2,3 / 3,4,5", {"metric": "haversine"}, "2 coordinates, not 3; .*--columns"),
        ("120,2 / 3,4", {"metric": "haversine"}, "not 120; .*--columns"),
        ("x,y / 1,2", {"columns": "x,z"}, "no coordinate column 'z'; it has 'x', 'y'"),
        ("x,y / 1,2", {"columns": "x,1"}, "none twice"),
        ("x,y / 1,2", {"columns": []}, "at least one"),
        ("name,y / p,2", {"columns": "name"}, "line 2: column 'name' holds 'p'"),
        ("1,2 / 3,4", {"metric": "cosine", "format": None}, "add --format points"),
        ("1,2 / 3,4", {"columns": "1", "format": "matrix"}, "--columns does not apply"),
    ],
)
def test_refusals(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_the_options_reach_solve_and_the_command(cli, tmp_path):
    path = tmp_path / "poles.csv"
    path.write_text("name,lon,lat,height\np,0,0,5\nq,0,90,7\n")
    with pytest.warns(InputWarning, match='use metric="haversine"'):
        solve(path, format="points", engine="emulator")
    options = ["--format=points", "--columns=lon,lat", "--metric=haversine", "--engine=emulator"]
    answer = json.loads(cli("run", path, *options, "--json")[1])
    assert float(answer["weight"]) == pytest.approx(QUARTER)
    assert answer["weight_column"] == "haversine distances in lat, lon"
