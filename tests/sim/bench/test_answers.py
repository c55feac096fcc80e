"""The golden model, the checker and the hard graphs, as a user's bench gets them."""

import random
import subprocess
import sys

import numpy as np
import pytest

from meshforest import (
    Config,
    InputError,
    StreamConfig,
    check_forest,
    forest_program,
    golden_forest,
    hard_graphs,
)
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.verilog.manifest import manifest_of
from support.reference import networkx_answer, stream_answer

EDGES = [(5, 3, 9), (3, 4, 1), (4, 5, 1), (1, 2, 7), (2, 1, 7)]
MESH = forest_program(Config(side=4, beat_edges=2))
WIRED, BANKED = StreamConfig(vertices=8), StreamConfig(vertices=8, banks=1)
CORES = [
    MESH,
    forest_program(Config(side=2, word_bits=80, weight_words=2)),
    forest_program(Config(side=2, word_bits=4)),
    StreamConfig(vertices=2, weight_bits=1, max_edges=2),
    StreamConfig(vertices=11, weight_bits=70),
]


def right_records(design, edges=EDGES):
    if isinstance(design, StreamConfig):
        rows = stream_answer(edges)
    else:
        rows = zip(*reversed(golden_forest(edges)), strict=True)
    return [dict(zip((f.name for f in design.outputs.fields), row, strict=True)) for row in rows]


@pytest.mark.parametrize("design", CORES)
def test_hard_graphs_fit_the_core_and_the_model_agrees_with_networkx(design):
    graphs = hard_graphs(manifest_of(design), seed=1)
    assert graphs == hard_graphs(manifest_of(design), seed=np.int64(1))
    assert graphs != hard_graphs(manifest_of(design))
    for edges in graphs.values():
        assert 0 < len(design.inputs.pack(edges)) <= design.max_beats
        assert golden_forest(edges) == networkx_answer(edges)
        check_forest(manifest_of(design), edges, right_records(design, edges))
    highest = getattr(design, "vertices", 2 ** design.inputs.fields[0].bits) - 1
    heaviest = 2 ** design.inputs.fields[2].bits - 1
    assert graphs["largest weight and label"][-1][::2] == (highest, heaviest)


def test_the_model_keeps_the_numbers_and_loads_no_engine():
    assert golden_forest(np.array(EDGES)) == ([0, 1, 1, 1, 0], [3, 3, 3, 1, 1])
    assert golden_forest(iter([])) == ([], [])
    code = "import sys, meshforest; meshforest.golden_forest([(1, 2, 3)]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"amaranth", "cocotb", "numba", "meshforest.sim"} & set(loaded)


@pytest.mark.parametrize("edge", [(0, 1), (0, 1, 2.5), ("a", "b", 1), (0, -1, 1), 7])
def test_the_model_refuses_what_no_core_takes(edge):
    with pytest.raises(InputError, match="edge 1 is"):
        golden_forest([(0, 1, 1), edge])


@pytest.mark.parametrize("design", [MESH, WIRED, BANKED])
def test_any_one_wrong_field_is_found(design):
    right = right_records(design)
    for place, record in enumerate(right):
        for name, value in ((n, v) for n in record for v in range(2 if n == "in_forest" else 10)):
            if value != record[name]:
                wrong = [*right[:place], record | {name: value}, *right[place + 1 :]]
                # Where the core has a choice, only a later record may show that two disagree.
                is_free = design is BANKED or (name == "label" and design is MESH)
                named = r"\d" if is_free or name == "position" else place
                with pytest.raises(AssertionError, match=f"record {named} is wrong"):
                    check_forest(manifest_of(design), EDGES, wrong)
    with pytest.raises(AssertionError, match=f"has {len(right) - 1} records"):
        check_forest(manifest_of(design), EDGES, right[1:])


def test_a_mesh_may_take_any_vertex_as_label_and_may_be_given_as_beats():
    records = [(5, 0), (5, 1), (5, 1), (2, 1), (2, 0)]
    check_forest(manifest_of(MESH), EDGES, MESH.outputs.pack(records))
    with pytest.raises(AssertionError, match=r"record 4 is wrong: .* has the label 2"):
        check_forest(manifest_of(MESH), EDGES, MESH.outputs.pack([*records[:4], (1, 0)]))


def test_only_banks_are_free_in_order_and_label():
    swap = {3: 5, 5: 3}
    *records, last = right_records(BANKED)
    renamed = [r | {n: swap.get(r[n], r[n]) for n in ("vertex", "label")} for r in records]
    renamed.sort(key=lambda record: -record["vertex"])
    for free in ([*renamed, last], [*random.Random(0).sample(records, len(records)), last]):
        check_forest(manifest_of(BANKED), EDGES, free)
        with pytest.raises(AssertionError, match="record 0"):
            check_forest(manifest_of(WIRED), EDGES, free)
    with pytest.raises(AssertionError, match="record 0 is wrong: expected vertex 1 to 5"):
        check_forest(manifest_of(BANKED), EDGES, [last, *records])


def test_a_manifest_of_the_first_release_is_read():
    design = forest_program(Config(side=4))
    manifest = manifest_of(design)
    del manifest["dma"]
    manifest |= {n: {k: manifest[n][k] for k in ("bits", "fields")} for n in ("input", "output")}
    check_forest(manifest, EDGES, design.outputs.pack(r.values() for r in right_records(design)))
    assert len(hard_graphs(manifest)["star"]) == 16


def test_another_program_has_no_forest_to_check():
    with pytest.raises(ValueError, match="finds no forest"):
        check_forest(manifest_of(sort_program(Config(side=2))), EDGES, [])
