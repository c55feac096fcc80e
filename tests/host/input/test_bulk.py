"""The quick ways for large files give what the careful ones do."""

import io
import random

import pytest

from meshforest import InputError
from meshforest.host.input import numbering, read_graph, source
from meshforest.host.input.tables import text

ODD_CELLS = [
    '"b"',
    '"c d"',
    '"e,f"',
    '"g\nh"',
    '""',
    '"',
    'i"j',
    " k",
    "l ",
    "",
    "#m",
    "'=n",
    "\xa0o",
]


def outcome(rows):
    try:
        return list(rows)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("separator", [None, ",", "\t", ";"])
def test_splitting_in_bulk(separator, monkeypatch):
    monkeypatch.setattr(source, "_PIECE", 12)
    for seed in range(500):
        rng = random.Random(seed)
        cells = ["a", "12", "é"] * 4 + rng.sample([*ODD_CELLS, "\t", "{}"], 2)
        lines = ((separator or " ").join(rng.choices(cells, k=rng.randrange(4))) for _ in range(9))
        given = source.Source("", text="\n".join(lines) + "\n", separator=separator)
        in_bulk = (row for piece in text._split_in_bulk(given) for row in piece)
        assert outcome(in_bulk) == outcome(text._split(given, given.content())), given.text


@pytest.mark.parametrize("name", ["{}", "n{:07}", "n{:08}", "{:09}x", "é{}"])
def test_many_names_are_numbered_as_they_appear(name, monkeypatch):
    monkeypatch.setattr(numbering, "_SLOT_BITS", 7)  # so that they push each other out
    rng = random.Random(0)
    edges = [[name.format(rng.randrange(1, 300)) for _ in "uv"] for _ in range(2000)]
    graph = read_graph(io.StringIO("".join(f"{u} {v}\n" for u, v in edges)))
    assert graph.names == list(dict.fromkeys(end for edge in edges for end in edge))
    assert [[graph.names[end] for end in edge] for edge in graph.ends] == edges
