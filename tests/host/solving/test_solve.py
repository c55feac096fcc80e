import doctest
import inspect
import random
from decimal import Decimal
from functools import partial

import networkx as nx
import numpy as np
import pandas
import pytest
from scipy.sparse import csgraph, csr_array

import meshforest
from meshforest import ConfigError, InputError, forest_program
from meshforest.host.cores import MESH
from support.graphs import random_graph
from support.reference import networkx_answer
from support.tools import ROOT

solve = partial(meshforest.solve, engine="emulator")


def test_every_kind_of_object_gives_the_same_forest():
    graph = nx.karate_club_graph()
    edges, sparse = list(graph.edges(data="weight")), nx.to_scipy_sparse_array(graph)
    kinds = [
        graph,
        edges,
        iter(edges),
        np.array(edges, float),
        sparse,
        sparse.toarray(),
        graph.edges(data=True),
    ]
    results = [solve(kind) for kind in [*kinds, pandas.DataFrame(edges)]]
    assert all(result.forest == results[0].forest and result.edges == 78 for result in results)
    assert results[0].weight == csgraph.minimum_spanning_tree(sparse).sum()
    assert nx.is_tree(results[0].to_networkx())
    assert solve(results[0].to_scipy()).weight == results[0].to_networkx().size("weight")


def test_stored_zeros_and_lone_vertices_survive_scipy():
    result = solve(csr_array(([0.0, 2.5], ([0, 1], [1, 2])), (5, 5)))
    assert (result.forest, result.components) == ([(0, 1, 0), (1, 2, Decimal("2.5"))], 3)
    assert (result.to_scipy().nnz, result.to_scipy().shape) == (2, (5, 5))


@pytest.mark.parametrize("maximum", [False, True])
def test_extreme_weights_keep_their_order(maximum):
    pool = [
        0,
        -0.0,
        5e-324,
        -5e-324,
        1e308,
        -1e308,
        2**63,
        2.0**63,
        2**63 - 1,
        2**64 - 1,
        0.1,
        0.1 + 2**-56,
    ]
    rng = random.Random(0)
    for _ in range(10):
        edges = [(u, v, rng.choice(pool)) for u, v, _ in random_graph(16, rng, 2)]
        chosen, _ = networkx_answer([(u, v, -w if maximum else w) for u, v, w in edges])
        expected = [edge[:2] for edge, kept in zip(edges, chosen, strict=True) if kept]
        assert [edge[:2] for edge in solve(edges, maximum=maximum).forest] == expected


@pytest.mark.parametrize(
    "bad",
    [
        [(0, 1, float("nan"))],
        [(0, 1, 2, 3)],
        ["ab"],
        [([], 1)],
        np.ones((3, 3)),
        np.ones((4, 5)),
        7,
    ],
)
def test_bad_objects_are_refused(bad):
    with pytest.raises(InputError):
        solve(bad)


@pytest.mark.parametrize(
    ("engine", "algorithm"),
    [pytest.param("verilator", "auto", marks=pytest.mark.slow), ("emulator", "boruvka")],
)
def test_2000_edges_run_in_batches_on_16_by_16(engine, algorithm):
    edges = [(u, v, w % 5) for u, v, w in random_graph(2000, random.Random(0), 20)]
    batched, whole = (
        solve(edges, side=16, engine=engine, algorithm=algorithm),
        solve(edges, algorithm=algorithm),
    )
    assert (batched.forest, batched.labels) == (whole.forest, whole.labels)
    assert (batched.vertices, batched.batches, batched.cycles.load) == (100, 13, 13 * 481)


def test_more_vertices_than_a_word_can_name():
    result = solve(csr_array(([3, 4], ([70000, 5], [69999, 70000])), (70001, 70001)))
    assert (result.side, result.components, result.labels[5]) == (2, 69999, result.labels[69999])


def test_an_engine_refuses_a_mesh_beyond_its_limit():
    with pytest.raises(ConfigError, match="limit of 256 PEs"):
        solve([(0, 1)], side=32, engine="amaranth")
    with pytest.raises(ConfigError, match="a smaller --beat-edges"):
        solve([(0, 1)], beat_edges=32, engine="amaranth")


def test_only_long_runs_get_an_estimate():
    program = forest_program(meshforest.Config(side=16))
    assert MESH.estimate(program, "verilator", 256, 1) is None
    assert "minutes" in MESH.estimate(program, "icarus", 256, 20)


def test_csv_output_reads_back_and_holds_no_formula(cli, tmp_path):
    names = ["=1+1", "#tag", 'say "hi", ok', "Zoë", "-5", "@x", "'=y", "a;b"]
    graph = nx.path_graph(names)
    nx.set_edge_attributes(graph, -0.125, "weight")
    nx.write_graphml(graph, tmp_path / "in.graphml")
    forest, labels = tmp_path / "forest.csv", tmp_path / "labels.csv"
    cli(
        "run",
        tmp_path / "in.graphml",
        "--engine",
        "emulator",
        "--forest",
        forest,
        "--labels",
        labels,
    )
    assert solve(forest).forest == solve(graph).forest
    assert pandas.read_csv(forest).weight.sum() == -0.875
    assert list(pandas.read_csv(labels).vertex) == ["'=1+1", *names[1:5], "'@x", "''=y", "a;b"]
    assert (
        cli("run", forest, "--forest", forest)[0]
        == cli("run", forest, "--labels", tmp_path / "no/x")[0]
        == 2
    )


@pytest.mark.parametrize("page", ["api.md", "clustering.md", "costs.md", "input.md", "programs.md"])
def test_the_examples_in_the_docs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / page).read_text().replace("```", "")
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    )
    assert tried > failed == 0


def test_every_public_name_is_documented():
    text = (ROOT / "docs/api.md").read_text()
    assert [name for name in meshforest.__all__ if f"`{name}" not in text] == []


def written(name, function):
    """As the docs write a signature: with no types, and without the cores' private `parts`."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", "parts")]
    return f"{name}{inspect.Signature(bare)}".replace("'", '"')


@pytest.mark.parametrize(
    ("page", "owners"),
    [
        ("api.md", [meshforest, meshforest.Result, meshforest.Program]),
        ("programs.md", [meshforest.ProgramBuilder]),
    ],
)
def test_the_signatures_in_the_docs_are_the_codes(page, owners):
    text = " ".join((ROOT / "docs" / page).read_text().split())
    for owner in owners:
        names = getattr(owner, "__all__", [name for name in dir(owner) if name[0] != "_"])
        for name in names:
            member = getattr(owner, name)
            is_needed = inspect.isfunction(member) and owner is not meshforest.Program
            if is_needed or (callable(member) and f"`{name}(" in text):
                assert f"`{written(name, member)}`" in text
