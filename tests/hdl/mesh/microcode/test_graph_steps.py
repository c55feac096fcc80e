"""`forest` and `components` inside users' programs, against NetworkX."""

import itertools
import random
import re

import networkx as nx
import pytest

from meshforest import Config, ProgramBuilder, ProgramError, forest_program, simulate
from support.graphs import hard_graphs

slow = pytest.mark.slow
METHODS = ["stout", "boruvka", "hybrid", "pipeline"]


def expected(edges):
    """For (u, v, weight, is_edge): whether each is in the forest, and its label."""
    kept = sorted((weight, pe, u, v) for pe, (u, v, weight, is_edge) in enumerate(edges) if is_edge)
    graph = nx.MultiGraph((u, v, pe, {"weight": rank}) for rank, (_, pe, u, v) in enumerate(kept))
    forest = {pe for *_, pe in nx.minimum_spanning_edges(graph, keys=True, data=False)}
    lowest = {
        v: low for part in nx.connected_components(graph) for low in [min(part)] for v in part
    }
    return [(int(pe in forest), lowest[u] if on else 0) for pe, (u, _, _, on) in enumerate(edges)]


def both_calls(config, algorithm, labelling=None):
    mesh = ProgramBuilder(config, ["u", "v", "weight", "is_edge"])
    u, v, weight, is_edge = mesh.inputs
    chosen, label = mesh.field("chosen"), mesh.field("label")
    with mesh.phase("forest"):
        mesh.forest(chosen, u, v, weight, where=is_edge, algorithm=algorithm)
    with mesh.phase("components"):
        mesh.components(label, u, v, where=is_edge, algorithm=labelling or algorithm)
    return mesh.finish(*mesh.inputs, chosen, label)


def awkward(graph, rng):
    """The same graph on the whole range of words, with some edges left out or cut off."""
    vertices = sorted({end for u, v, _ in graph for end in (u, v)})
    names = [0, 65535, *rng.sample(range(1, 65535), len(vertices))][: len(vertices)]
    name = dict(zip(vertices, rng.sample(names, len(names)), strict=True))
    left_out = rng.choice([0, 0, 0.1])
    edges = [(name[u], name[v], w, 7 * (rng.random() >= left_out)) for u, v, w in graph]
    return edges[: len(edges) - rng.choice([0, len(edges) // 5])]


def check(program, graphs, engine="emulator"):
    for edges in graphs:
        wanted = [(*edge, *answer) for edge, answer in zip(edges, expected(edges), strict=True)]
        assert simulate(program, edges, engine).records == wanted


@pytest.mark.parametrize(
    ("algorithm", "engine", "config"),
    [
        *((name, "emulator", Config(side=side)) for name in METHODS for side in (2, 16)),
        *((name, "emulator", Config(side=4, dims=3, link_words=2)) for name in METHODS),
        pytest.param("stout", "verilator", Config(side=16), marks=slow),
        pytest.param("stout", "netlist", Config(side=64), marks=slow),
    ],
    ids=lambda value: getattr(value, "shape", value),
)
def test_hard_graphs(algorithm, engine, config):
    rng = random.Random(config.pes)
    graphs = [awkward(graph, rng) for graph in hard_graphs(config.pes).values()]
    check(both_calls(config, algorithm), graphs, engine)


def test_the_pipeline_on_graphs_of_three_vertices():
    pairs = list(itertools.combinations_with_replacement([0, 5, 65535], 2))
    pairs += [(65535, 0), (5, 0)]
    graphs = itertools.product([(u, v, 1, 1) for u, v in pairs], repeat=4)
    check(both_calls(Config(side=2), "pipeline"), random.Random(0).sample(list(graphs), 400))


@pytest.mark.parametrize(
    "pair", list(itertools.permutations(["stout", "hybrid", "auto"], 2)), ids=str
)
def test_methods_share_the_one_ring(pair):
    program, rng = both_calls(Config(side=8), *pair), random.Random(1)
    assert program.ring_side == (8 if "auto" in pair else 4)
    check(program, [awkward(graph, rng) for graph in hard_graphs(64).values()])


@pytest.mark.parametrize("seed", range(12))
def test_random_programs_around_the_calls(seed):
    rng = random.Random(seed)
    config = rng.choice([Config(side=2), Config(side=4), Config(side=8), Config(side=2, dims=4)])
    mesh = ProgramBuilder(config, list("abcde"))
    words = [0, 1, 65535, *rng.sample(range(65535), config.pes // 2)]
    given = [rng.choices(words, k=5) for _ in range(rng.randint(config.pes // 2, config.pes))]
    values = dict(zip(mesh.inputs, map(list, zip(*given, strict=True)), strict=True))

    def add_a_step():
        """Gives the same step on `values`."""
        target, u, v, where, *weight = rng.choices(mesh.inputs, k=rng.randint(5, 7))
        where, kind = rng.choice([where, None]), rng.randrange(3)
        options = {"where": where, "algorithm": rng.choice([*METHODS, "auto"])}
        [
            lambda: mesh.forest(target, u, v, weight, **options),
            lambda: mesh.components(target, u, v, **options),
            lambda: mesh.add(target, u),
        ][kind]()

        def step():
            weights = zip(*(values[word] for word in weight), strict=True)
            is_edge = values[where] if where is not None else [1] * len(given)
            answers = expected(list(zip(values[u], values[v], weights, is_edge, strict=True)))
            sums = [(x + y) % 2**16 for x, y in zip(values[target], values[u], strict=True)]
            values[target] = [answer[kind] for answer in answers] if kind < 2 else sums

        return step

    steps = [add_a_step()]
    with mesh.repeat(2):
        steps += [add_a_step(), add_a_step()] * 2
    with mesh.temporary("further"), mesh.repeat(1):
        steps += [add_a_step()]
    for step in steps:
        step()
    run = simulate(mesh.finish(*mesh.inputs), given, "emulator")
    assert run.records == list(zip(*values.values(), strict=True))


def test_a_call_inside_a_loop_that_exits():
    mesh = ProgramBuilder(Config(side=4), ["u", "v"])
    (u, v), left, chosen, layers = mesh.inputs, *map(mesh.field, ("left", "chosen", "layers"))
    mesh.copy(left, 1)
    with mesh.until_stable(left, at_most=9):  # peels one spanning forest after another
        mesh.add(layers, left)
        mesh.forest(chosen, u, v, 0, where=left, algorithm="stout")
        mesh.subtract(left, chosen)
    run = simulate(mesh.finish(layers), list(itertools.combinations(range(4), 2)), "emulator")
    assert run.records == [(1,), (1,), (1,), (2,), (2,), (3,)]


@pytest.mark.parametrize("side", [16, pytest.param(64, marks=slow)])
def test_two_calls_cost_less_than_two_programs(side):
    program, whole = (
        both_calls(Config(side=side), "stout"),
        forest_program(Config(side=side), "stout"),
    )
    assert program.registers <= 32
    assert program.worst_case <= 1.8 * whole.worst_case


@slow
def test_the_cycles_of_each_call_level_off():
    programs = {k: both_calls(Config(side=2**k), "stout") for k in (12, 18, 24, 30)}
    for phase in ("forest", "components"):
        c = {k: program.phases[phase] / 2**k for k, program in programs.items()}
        assert abs(c[30] - c[24]) <= max(0.25 * abs(c[18] - c[12]), 0.005 * c[30])


def test_a_further_field_does_not_double_the_microcode():
    def words(calls):
        mesh = ProgramBuilder(Config(side=8), ["u", "v"])
        for call in range(calls):
            mesh.components(mesh.field(f"label{call}"), *mesh.inputs, algorithm="stout")
        return mesh.finish(*mesh.inputs).microcode_words

    assert words(3) < 1.25 * words(1)


def test_a_call_that_cannot_fit_says_by_how_much():
    def build(fields, algorithm):
        mesh = ProgramBuilder(Config(side=4), [f"f{n}" for n in range(fields)])
        mesh.components(*mesh.inputs[:3], algorithm=algorithm)
        return mesh.finish(mesh.inputs[0])

    for algorithm in ("stout", "auto"):
        with pytest.raises(ProgramError, match=r"steps.py, line \d+: .* fields too many") as error:
            build(28, algorithm)
        excess = int(re.search(r"has (\d+) fields", str(error.value))[1])
        assert build(28 - excess, algorithm).registers == 32
