"""What a report's frames say, against SciPy, on graphs and meshes of many kinds."""

import base64
import json
import random
import re
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from meshforest import forest_program, solve
from meshforest.hdl.mesh.microcode.assembler.operations import Assembler
from meshforest.host.views.report.scene import Fate
from support.graphs import hard_graphs, pairing_path, random_graph


def read_report(path):
    packed = re.search('plain">(.*?)<', path.read_text())[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))


def check_frames(edges, path, **options):
    columns = {"source": 1, "target": 2, "weight": 3}
    result = solve(edges, engine="emulator", report=path, **columns, **options)
    run = read_report(path)
    ends, last = np.array(run["edges"])[:, :2].astype(int), run["frames"][-1]
    in_forest = np.array(last["fates"]) >= Fate.FOREST
    assert last["counts"]["Forest edges"] == f"{len(result.forest):,}"
    assert last["counts"]["Supervertices"] == f"{result.components:,}"
    for frame in run["frames"]:
        fates = np.array(frame["fates"])
        chosen = fates >= Fate.FOREST
        assert not (chosen & ~in_forest).any() and not (in_forest & (fates == Fate.DEAD)).any()
        if frame["steps"][-1] in ("c", "label") and frame["counts"]["Depth"] == 0:
            forest = coo_array((np.ones(chosen.sum()), ends[chosen].T), (len(run["vertices"]),) * 2)
            count, trees = csgraph.connected_components(forest, directed=False)
            assert (
                len(set(zip(trees, frame["groups"], strict=True))) == count == len(frame["titles"])
            )
    return run["frames"]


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
    options = {"algorithm": "stout", "base_side": 1, "dims": dims, "early_exit": False}
    frames = check_frames(pairing_path(edges), tmp_path / "r.html", **options)
    assert any(frame["counts"]["Depth"] > 0 and "c" in frame["steps"] for frame in frames)


def test_gathered_pointers_end_at_the_same_roots_as_those_that_stay(tmp_path, monkeypatch):
    def last_pointers(choice):
        monkeypatch.setattr(Assembler, "cheaper", lambda asm, emit, *choices: choices[choice])
        forest_program.cache_clear()
        frames = check_frames(pairing_path(63), tmp_path / "r.html", algorithm="boruvka")
        forest_program.cache_clear()
        in_b = [frame["steps"][-1] == "b" for frame in frames]
        ends = [f for f, now, then in zip(frames, in_b, in_b[1:], strict=False) if now and not then]
        return ends, {frame["text"][:13] for frame in frames}

    (plain, _), (gathered, sentences) = last_pointers(0), last_pointers(1)
    assert "Only selected" in sentences and len(plain) > 3
    assert [frame["pointers"] for frame in plain] == [frame["pointers"] for frame in gathered]


def test_the_docs_script_shows_coarsening_in_both_recursive_steps_and_parking_in_both(tmp_path):
    script = Path(__file__).parents[3] / "docs/deep_plans.py"
    subprocess.run([sys.executable, script, tmp_path], check=True)
    coarsening, parking = (
        read_report(tmp_path / f"{name}.html")["frames"] for name in ("coarsening", "parking")
    )
    contracting = [frame for frame in coarsening if frame["steps"][1:] == ["1", "c"]]
    assert {frame["steps"][0] for frame in contracting if Fate.KEPT in frame["fates"]} == {"2", "3"}
    assert [frame["steps"] for frame in parking if " parks " in frame["text"]] == [["2"], ["3"]]
