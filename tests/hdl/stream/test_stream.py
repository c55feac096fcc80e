"""The stream core: under cocotbext-axi, and in every engine that runs it."""

import json
import random

import pytest

from meshforest import StreamConfig
from meshforest.sim.engine import engine_named
from support.graphs import complete_graph, hard_graphs, within
from support.reference import stream_answer
from support.tools import needs_icarus

slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("simulator", "vertices", "benches", "count"),
    [
        pytest.param("icarus", 8, "streams|pace", 9, marks=needs_icarus),
        pytest.param("icarus", 3, "errors|resets", 3, marks=needs_icarus),
        pytest.param("icarus", 10, "streams|pace|errors|resets", 12, marks=[needs_icarus, slow]),
        pytest.param("verilator", 16, "streams|pace|errors|resets|soak", 13, marks=slow),
        # Large enough for the repeaters to branch twice.
        pytest.param("verilator", 70, "streams|pace", 9, marks=slow),
    ],
)
def test_stalls_errors_and_resets(run_cocotb, simulator, vertices, benches, count):
    sizes = {"vertices": vertices, "max_edges": max(50, vertices * (vertices - 1) // 2)}
    design = StreamConfig(**sizes)
    given = json.dumps(sizes)
    assert run_cocotb(simulator, design, "support.stream_benches", benches, given) == (count, 0)


@pytest.mark.parametrize(
    ("engine", "vertices"),
    [
        ("amaranth", 8),
        pytest.param("icarus", 8, marks=[needs_icarus, slow]),
        ("verilator", 128),
        pytest.param("verilator", 512, marks=slow),
    ],
)
def test_answers_and_cycles_of_lone_graphs(engine, vertices):
    design = StreamConfig(vertices=vertices)
    graphs = [within(vertices, graph) for graph in hard_graphs(vertices // 2).values()]
    graphs.append(complete_graph(min(vertices, 362), random.Random(0)))
    answers = engine_named(engine)(design, [design.inputs.pack(graph) for graph in graphs])
    for graph, answer in zip(graphs, answers, strict=True):
        expected = stream_answer(graph)
        assert design.outputs.unpack(answer.beats) == expected
        assert answer.cycles == (len(graph), 2 * vertices + 7, len(expected))
        assert answer.cycles.compute == design.phases["compute"]


def test_the_smallest_core():
    design = StreamConfig(vertices=2, weight_bits=1, max_edges=2)
    graphs = [[(0, 1, 1), (1, 0, 0)], [(1, 0, 1), (0, 1, 1)], [(1, 1, 0)]]
    answers = engine_named("amaranth")(design, [design.inputs.pack(graph) for graph in graphs])
    assert [design.outputs.unpack(a.beats) for a in answers] == list(map(stream_answer, graphs))
