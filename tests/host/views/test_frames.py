"""What a report's frames say, against SciPy, on graphs and meshes of many kinds."""

import random
import subprocess
import sys
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from meshforest import solve
from meshforest.hdl.mesh.microcode.algorithms import programs
from meshforest.hdl.mesh.microcode.assembler.operations import Assembler
from meshforest.host.views.report.scene import Fate
from support.graphs import graphs_for_each_arm, hard_graphs, pairing_path, random_graph
from support.reports import read_report
from support.tools import demo_arguments


def check_frames(edges, path, **options):
    columns = {"source": 1, "target": 2, "weight": 3}
    result = solve(edges, engine="emulator", report=path, **columns, **options)
    run = read_report(path)
    frames, ends = run["frames"], np.array(run["edges"])[:, :2].astype(int)
    in_forest = np.array(frames[-1]["fates"]) >= Fate.FOREST
    assert frames[-1]["counts"]["Forest edges"] == f"{len(result.forest):,}"
    assert frames[-1]["counts"]["Supervertices"] == f"{result.components:,}"
    assert all(one["text"] != later["text"] for one, later in pairwise(frames))
    for frame in frames:
        fates = np.array(frame["fates"])
        chosen = fates >= Fate.FOREST
        assert not (chosen & ~in_forest).any() and not (in_forest & (fates == Fate.DEAD)).any()
        if frame["steps"][-1] in ("c", "label") and not frame["depth"]:
            forest = coo_array((np.ones(chosen.sum()), ends[chosen].T), (len(run["vertices"]),) * 2)
            count, trees = csgraph.connected_components(forest, directed=False)
            assert (
                len(set(zip(trees, frame["groups"], strict=True))) == count == len(frame["titles"])
            )
        if frame["steps"][-1] in ("c", "2", "i") and not frame["depth"]:
            check_cells_have_their_edges_ends(frame, ends)
        assert all(text != "–" for column in frame["columns"] for text in column["text"])
    return frames


def check_cells_have_their_edges_ends(frame, ends):
    names = [frame["titles"][str(group)] for group in frame["groups"]]
    for edge, *shown in zip(
        frame["holds"], *(c["text"] for c in frame["columns"][:2]), strict=True
    ):
        assert shown == ["", ""] or shown == [names[end] for end in ends[edge]]


def pointers(frame):
    trees = frame["trees"]
    return {
        name: trees["names"][to] for name, to in zip(trees["names"], trees["pointers"], strict=True)
    }


def test_the_demo_gives_every_step_work(cli, tmp_path):
    assert cli(*demo_arguments(tmp_path / "demo.html"), "--engine", "emulator")[0] == 0
    run = read_report(tmp_path / "demo.html")
    assert (run["side"], len(run["vertices"]), len(run["edges"])) == (8, 26, 64)
    told = defaultdict(list)
    for frame in run["frames"]:
        told[frame["heading"]].append(frame)
    assert [pointers(frame)["D"] for frame in told["Step 1b, round 1"]] == ["C", "#0"]
    assert "the last of step 1" in told["Step 1, round 2"][0]["text"]
    steps = [*told["Step 2"], *told["Step 3"]]
    assert [frame["counts"]["Live edges"] for frame in steps] == ["34", "9", "9", "0"]

    # Against NetworkX's forest: each supervertex points at its smallest neighbour there.
    (first,), graph = told["Step i, level 1"], nx.Graph()
    graph.add_weighted_edges_from((u, v, int(weight)) for u, v, weight in run["edges"])
    names = [first["titles"][str(group)] for group in first["groups"]]
    tree = nx.relabel_nodes(nx.minimum_spanning_tree(graph), dict(enumerate(names)))
    assert pointers(first) == {name: min([name, *tree[name]]) for name in tree}
    assert first["trees"]["parents"] == first["trees"]["pointers"]  # the drawing's shape
    level = [pointers(told[f"Step {step}, level 1"][-1]) for step in ("i", "ii", "iii", "iv", "v")]
    moves = [dict(after.items() - before.items()) for before, after in pairwise(level)]
    assert moves == [
        {},
        {"S19": "S15"},
        {"S16": "S14"},
        dict.fromkeys(["S15", "S18", "S19"], "S14"),
    ]
    assert pointers(*told["Step i, level 2"]) == {"S14": "S14", "S15": "S14"}


def test_levels_that_have_no_edge_left_get_no_frame(tmp_path):
    options = {"algorithm": "stout", "rounds": 2, "base_side": 1, "dims": 3}
    frames = check_frames(pairing_path(31), tmp_path / "r.html", **options)
    assert [frame["depth"] for frame in frames if "Back in" in frame["text"]] == [0]


@pytest.mark.parametrize("seed", range(4))
def test_forests_that_take_many_levels_to_label(tmp_path, seed):
    rng = random.Random(seed)
    edges = [(v, v + 1, 1 + v % 2) for v in range(52) if v % 4 < 3]
    edges += [(rng.randrange(52), rng.randrange(52), rng.randrange(3, 99)) for _ in range(22)]
    options = {"algorithm": "stout", "rounds": 2, "base_side": [1, 4][seed % 2]}
    frames = check_frames(rng.sample(edges, len(edges)), tmp_path / "r.html", **options)
    assert any(frame["steps"] == ["trees", "iv"] for frame in frames)


@pytest.mark.parametrize(
    "algorithm",
    [
        "stout",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("boruvka", "hybrid", "pipeline")),
    ],
)
def test_hard_graphs(tmp_path, algorithm):
    for edges in [*hard_graphs(16).values(), random_graph(50, random.Random(0), 5)]:
        assert check_frames(edges, tmp_path / "r.html", algorithm=algorithm)


@pytest.mark.parametrize(("edges", "dims"), [(63, 2), pytest.param(300, 3, marks=pytest.mark.slow)])
def test_a_recursion_without_the_pipeline(tmp_path, edges, dims):
    options = {"algorithm": "stout", "base_side": 1, "dims": dims, "early_exit": False, "rounds": 4}
    frames = check_frames(pairing_path(edges), tmp_path / "r.html", **options)
    assert any(frame["depth"] and "c" in frame["steps"] for frame in frames)


def test_gathered_pointers_end_at_the_same_roots_as_those_that_stay(tmp_path, monkeypatch):
    def last_pointers(choice):
        monkeypatch.setattr(Assembler, "cheaper", lambda asm, emit, *choices: choices[choice])
        programs._forest_program.cache_clear()
        frames = check_frames(pairing_path(63), tmp_path / "r.html", algorithm="boruvka")
        programs._forest_program.cache_clear()
        in_b = (frame for frame in frames if frame["steps"][-1] == "b")
        return {frame["heading"]: pointers(frame) for frame in in_b}

    plain = last_pointers(0)
    assert len(plain) > 3 and plain == last_pointers(1)


def test_the_docs_script_shows_coarsening_in_both_recursive_steps_and_parking_in_both(tmp_path):
    script = Path(__file__).parents[3] / "docs/deep_plans.py"
    subprocess.run([sys.executable, script, tmp_path], check=True)
    coarsening, parking = (
        read_report(tmp_path / f"{name}.html")["frames"] for name in ("coarsening", "parking")
    )
    contracting = [frame for frame in coarsening if frame["steps"][1:] == ["1", "c"]]
    assert {frame["steps"][0] for frame in contracting if Fate.KEPT in frame["fates"]} == {"2", "3"}
    assert [frame["steps"] for frame in parking if " parks " in frame["text"]] == [["2"], ["3"]]


@pytest.mark.parametrize(
    ("arm", "words"),
    [
        ("ring", "They fit one block of 64 PEs"),
        ("last rounds", "sure to be finished by some more rounds"),
        ("steps 2 and 3", "Now steps 2 and 3"),
    ],
)
def test_the_report_says_which_way_a_graph_takes(tmp_path, arm, words):
    graph = graphs_for_each_arm(16)[arm]
    frames = check_frames(graph, tmp_path / "r.html", algorithm="stout", side=16)
    outline = {step["id"] for step in read_report(tmp_path / "r.html")["outline"]}
    shown = {step for frame in frames for step in frame["steps"]}
    assert any(words in frame["text"] for frame in frames) and shown <= outline
    assert ("2" in shown) == (arm == "steps 2 and 3")


def test_a_name_with_a_comma_is_quoted_in_a_sentence(tmp_path):
    edges = [("Portland, OR", "Salem", 1), ("Salem", "Bend", 2)]
    frames = check_frames(edges, tmp_path / "run.html", algorithm="stout")
    told = " ".join(frame["text"] for frame in frames)
    assert "“Portland, OR”–Salem" in told and "“Salem”" not in told
