"""Tables of distances in every layout: SciPy's edges, with those of length 0."""

import io
import itertools
import operator
import textwrap
from functools import partial

import numpy as np
import openpyxl
import pandas
import polars
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist, pdist, squareform

from meshforest import InputError, solve
from meshforest.host.input import read_graph
from support.tables import described

NAMERS = {"words": "s{}".format, "numbers": lambda n: str(n + 1), "spaced": "Mt {}x".format}
HALVES = {
    "lower": lambda i, j: j < i,
    "lower with diagonal": lambda i, j: j <= i,
    "upper": lambda i, j: j > i,
    "upper with diagonal": lambda i, j: j >= i,
}


def random_distances(rng, size):
    points = rng.integers(0, 30, (size, 3)) / rng.choice([1, 4])
    points[rng.integers(1, size)] = points[0]
    points[-1] = points[rng.integers(size - 1)] + rng.integers(2)
    return squareform(pdist(points, "cityblock"))


def cells_of(square, keeps=lambda i, j: True, filling=None):
    rows = ((i, enumerate(row)) for i, row in enumerate(square))
    cells = [[f"{d:g}" if keeps(i, j) else filling for j, d in row] for i, row in rows]
    return [[cell for cell in row if cell is not None] for row in cells]


def labelled(rows, names, above=True, beside=True):
    body = [[name] * beside + row for name, row in zip(names, rows, strict=True)]
    return [[""] * beside + names] * above + body


def text(rows, separator=","):
    return io.StringIO("".join(separator.join(row) + "\n" for row in rows))


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return io.BytesIO(file.getvalue())


def phylip(square, names, keeps=lambda i, j: True):
    """Names fill ten columns, and a long row goes on in indented lines."""
    lines = [f"{len(names):5}"]
    for name, row in zip(names, cells_of(square, keeps), strict=True):
        first, *rest = textwrap.wrap(" ".join(f"{float(d):.4f}" for d in row), 40) or [""]
        lines += [f"{name:10} {first}", *(f" {line}" for line in rest)]
    return io.StringIO("\n".join(lines))


def r_dist(square, names, width=99):
    """As R prints it: no first row and no last column, and `width` columns at a time."""
    rows, lines = cells_of(square, HALVES["lower"], ""), []
    for start in range(0, len(names) - 1, width):
        shown = slice(start, min(start + width, len(names) - 1))
        lines.append(["", *names[shown]])
        lines += [[name, *row[shown]] for name, row in zip(names[1:], rows[1:], strict=True)]
    return text([[f"{cell:>8}" for cell in line] for line in lines], " ")


def shuffled(square, names):
    order = np.random.default_rng(len(names)).permutation(len(names))
    return io.StringIO(pandas.DataFrame(square, names, names).iloc[:, order].to_csv())


def with_nan(square, keeps=lambda i, j: i != j):
    return np.where(np.fromfunction(keeps, square.shape), square, np.nan)


SQUARES = {
    "bare": lambda s, names: text(cells_of(s), " "),
    "counted": lambda s, names: text([[str(len(s))], *cells_of(s)], "\t"),
    "named": lambda s, names: text(labelled(cells_of(s), names)),
    "named by spaces": lambda s, names: text(labelled(cells_of(s), names), " "),
    "titled": lambda s, names: text([["Distances"], *labelled(cells_of(s), names)], ";"),
    "NA diagonal": lambda s, names: text(cells_of(s, lambda i, j: i != j, "NA")),
    "shuffled columns": shuffled,
    "PHYLIP": phylip,
    "R with both halves": lambda s, names: text(labelled(cells_of(s, operator.ne), names), " "),
    "workbook": lambda s, names: workbook(labelled(cells_of(s), names)),
    "array": lambda s, names: s,
    "NaN diagonal": lambda s, names: with_nan(s),
    "lists": lambda s, names: s.tolist(),
    "pandas": lambda s, names: pandas.DataFrame(s, names, names),
    "unnamed pandas": lambda s, names: pandas.DataFrame(s),
    "polars": lambda s, names: polars.DataFrame(s),
    "triu": lambda s, names: np.triu(s),
    "tril as text": lambda s, names: text(cells_of(np.tril(s))),
}
TRIANGLES = {
    "R": r_dist,
    "R folded": partial(r_dist, width=3),
    "condensed": lambda s, _: squareform(s),
}
for half, keeps in HALVES.items():
    TRIANGLES |= {
        f"PHYLIP {half}": partial(phylip, keeps=keeps),
        f"bare {half}": lambda s, names, k=keeps: text(cells_of(s, k), " "),
        f"counted {half}": lambda s, names, k=keeps: text([[str(len(s))], *cells_of(s, k)]),
        f"named {half}": lambda s, names, k=keeps: text(labelled(cells_of(s, k), names), "\t"),
        f"NA {half}": lambda s, names, k=keeps: text(labelled(cells_of(s, k, "NA"), names)),
        f"NaN {half}": lambda s, names, k=keeps: with_nan(s, k),
        f"lists {half}": lambda s, names, k=keeps: [list(map(float, r)) for r in cells_of(s, k)],
    }
    SQUARES |= {
        f"blank {half}": lambda s, names, k=keeps: text(labelled(cells_of(s, k, ""), names)),
        f"workbook {half}": lambda s, names, k=keeps: workbook(labelled(cells_of(s, k, ""), names)),
    }
LAYOUTS = SQUARES | TRIANGLES


def samples(count):
    for seed, namer in itertools.product(range(count), NAMERS.values()):
        rng = np.random.default_rng(seed)
        size = rng.integers(4, 14)
        yield random_distances(rng, size), list(map(namer, range(size)))


def assert_is(graph, square, names):
    is_named = graph.names[-1] == names[-1]
    assert list(map(str, graph.names)) == (names if is_named else [*map(str, range(len(names)))])
    edges = zip(graph.ends.tolist(), graph.weights, strict=True)
    assert [float(d) for _, d in sorted((sorted(e), d) for e, d in edges)] == [*squareform(square)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_entry_is_an_edge(layout):
    for square, names in samples(6):
        graph = read_graph(LAYOUTS[layout](square, names), format="distances")
        assert_is(graph, square, names)
        assert not graph.notes


@pytest.mark.parametrize("layout", TRIANGLES)
def test_a_triangle_needs_no_option(layout):
    for square, names in samples(6):
        graph = read_graph(TRIANGLES[layout](square, names))
        assert_is(graph, square, names)
        assert not graph.notes


@pytest.mark.parametrize("layout", SQUARES)
def test_a_square_keeps_its_meaning_but_names_the_format(layout):
    for square, names in samples(3):
        graph = read_graph(SQUARES[layout](square, names))
        assert len(graph.ends) == np.count_nonzero(squareform(square))
        assert len(graph.notes) == 1 and "--format distances" in graph.notes[0]
        assert not read_graph(SQUARES[layout](square, names), format="matrix").notes


@pytest.mark.parametrize("layout", LAYOUTS)
def test_linkage_has_scipys_heights(layout):
    square = random_distances(np.random.default_rng(len(layout)), 6)
    given = LAYOUTS[layout](square, list("abcdef"))
    heights = solve(given, format="distances", engine="emulator").linkage()[:, 2]
    assert heights.tolist() == linkage(squareform(square), "single")[:, 2].tolist()


def test_rounding_and_missing_sites_neither_hide_duplicates_nor_draw_a_notice():
    points = np.random.default_rng(0).normal(size=(9, 5))
    for square in (1 - np.corrcoef(points), cdist(points, points, "cosine")):
        assert not read_graph(square, format="distances").notes
    snps = np.array([[0, 0, 3, 5], [0, 0, 2, 5], [3, 2, 0, 4], [5, 5, 4, 0]])
    for square in (snps, snps + np.eye(4) / 10**16):
        assert "--format distances" in read_graph(square).notes[0]


def test_an_adjacency_matrix_draws_no_notice():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        size, most = rng.integers(6, 12), rng.choice([2, 10, 1000])
        upper = np.triu(rng.integers(1, most, (size, size)) * (rng.random((size, size)) < 0.6), 1)
        for square in (upper + upper.T, upper):
            assert not read_graph(text(cells_of(square))).notes, square


@pytest.mark.parametrize(
    ("table", "options", "edges", "notice"),
    [
        ("2 / a 0 0 / b 0 0", {"format": "distances"}, "a b 0", ""),
        ("a / b 5", {"format": "distances"}, "b a 5", ""),
        ("3 / a 0 2 7 / b 2 0 4 / c 7 4 0", {}, "a b 2; a c 7; b c 4", ""),
        ("a / b 2 / c 7 4", {}, "b a 2; c a 7; c b 4", ""),
        ("1 2 / 2 5 / 3 7 4", {}, "2 1 5; 3 1 7; 3 2 4", ""),
        (",b,c / a,2,7 / b,,4", {}, "a b 2; a c 7; b c 4", ""),
        ("id;a;b / b;0,5; / c;7;4", {}, "b a 0.5; c a 7; c b 4", ""),
        ("9 2 / 2 9", {"format": "distances"}, "0 1 2", ""),
        ("0 2 / 3 0", {"format": "distances"}, "0 1 2; 1 0 3", "not symmetric"),
        ("1 2 / 2 5", {"format": "distances"}, "0 1 2", "diagonal"),
        ("0 / 1 0 / 0 1 0", {}, "1 0 1; 2 0 0; 2 1 1", "use --format matrix"),
        ("0 / 1 0 / 0 1 0", {"format": "matrix"}, "1 0 1; 2 1 1", ""),
        (",a,b,c / a,,1,0 / b,,,4 / c,,,", {}, "a b 1; b c 4", ""),
        (",h,a,b / h,,2,2 / a,,,0 / b,,,", {}, "h a 2; h b 2", "use --format distances"),
        ("3 / 1 / 1 2", {}, "1 2 1", ""),
        ("3 / 1 2 / 2 3 5", {}, "1 2 1; 2 3 5", "fewer than 3 columns"),
        ("a,, / b,1, / c,5,1", {}, "b a 1; c a 5; c b 1", ""),
        ("1.5 / 2.5 3.5", {"format": "distances"}, "1 0 1.5; 2 0 2.5; 2 1 3.5", ""),
        ("3 / S 1 / S 2 0.1 / S 3 0.5 0.4", {}, "S 2 S 1 0.1; S 3 S 1 0.5; S 3 S 2 0.4", ""),
        ("7,8 / 0,1 / 1,0", {"format": "distances"}, "7 8 1", ""),
        ("0 1 2 / 1 2 / 2", {}, "0 1 0; 0 2 1; 0 3 2; 1 2 1; 1 3 2; 2 3 2", "--format adjacency"),
        ("1 / .5 1 / .2 .3 1", {}, "1 0 1; 2 0 0.5; 2 1 1; 3 0 0.2; 3 1 0.3; 3 2 1", "diagonal"),
    ],
)
def test_small_tables(table, options, edges, notice):
    graph = read_graph(io.StringIO(table.replace(" / ", "\n")), **options)
    assert described(graph) == edges
    assert bool(graph.notes) == bool(notice) and notice in "".join(graph.notes)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("4 / a / b 2 / c 7 4", "square or a triangle"),
        ("a / b 2 / c 7 / d 1 2 3", "square or a triangle"),
        ("a 0 2 / a 2 0", "same name"),
        ("0 2 NA / 2 0 4 / NA 4 0", "line 1: .* not a finite number"),
        (",a,b / a,0,2 / b,2,0 / total,2,2", "square or a triangle"),
        ("", "square or a triangle"),
    ],
)
def test_refusals(table, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(io.StringIO(table.replace(" / ", "\n")), format="distances")
