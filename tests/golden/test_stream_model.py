import random

from meshforest.golden import stream
from support.graphs import complete_graph, hard_graphs, random_graph
from support.reference import networkx_answer


def test_the_kept_keys_are_the_forest_and_the_roots_are_the_lowest_vertices():
    rng = random.Random(0)
    tied = [[(u, v, w % 3) for u, v, w in random_graph(n, rng, 1 + n % 3)] for n in range(1, 200)]
    for edges in (*hard_graphs(64).values(), complete_graph(30, rng, 9), *tied):
        verdicts = stream.solve(edges)
        in_forest, lowest = networkx_answer(edges)
        held = sorted(verdict.key.position for verdict in verdicts if verdict.key)
        assert held == [place for place, chosen in enumerate(in_forest) if chosen]
        labels = {verdict.vertex: verdict.label for verdict in verdicts}
        assert [labels[u] for u, _, _ in edges] == lowest
