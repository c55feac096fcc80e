"""Answers from NetworkX, and the comparison of a program with the golden model."""

import networkx as nx
import numpy as np

from meshforest.golden import stream
from meshforest.host.solving.check import check
from meshforest.sim.engine import engine_named


def networkx_answer(edges):
    """For each edge: whether it is in the forest, and its component's smallest vertex."""
    graph = nx.MultiGraph()
    ranks = sorted(range(len(edges)), key=lambda place: (edges[place][2], place))
    for rank, place in enumerate(ranks):
        graph.add_edge(*edges[place][:2], key=place, weight=rank)
    forest = {key for _, _, key in nx.minimum_spanning_edges(graph, data=False)}
    smallest = {}
    for part in nx.connected_components(graph):
        smallest |= dict.fromkeys(part, min(part))
    return [place in forest for place in range(len(edges))], [smallest[u] for u, _, _ in edges]


def check_answer(program, edges, beats):
    labels, in_forest = np.array(program.outputs.unpack(beats)[: len(edges)]).T
    ends = np.array([edge[:2] for edge in edges])
    check(ends, [edge[2] for edge in edges], in_forest == 1, labels)


def stream_answer(edges):
    """The records that the stream core must give, by the golden model."""
    return [
        (label, int(key is not None), vertex, *(reversed(key) if key else (0, 0)))
        for vertex, label, key in stream.solve(edges)
    ]


def check_stream_answer(design, edges, beats):
    """With banks, the order, the labels and who holds which edge are the core's to choose."""
    got, expected = design.outputs.unpack(beats), stream_answer(edges)
    if not design.banks:
        assert got == expected
        return
    assert (sorted(r[2] for r in got), got[-1]) == (list(range(len(expected))), (0,) * 5)
    assert sorted((r[1], *r[3:]) for r in got) == sorted((r[1], *r[3:]) for r in expected)
    lowest = {vertex: label for label, _, vertex, _, _ in expected}
    roots = {lowest[vertex]: vertex for _, holds_edge, vertex, _, _ in got if not holds_edge}
    assert all(label == roots[lowest[vertex]] for label, _, vertex, _, _ in got)


def run_checked(engine, program, graphs):
    """Runs named graphs one after another on one core, and checks each; gives the answers."""
    answers = engine_named(engine)(program, [program.inputs.pack(g) for g in graphs.values()])
    for (name, edges), answer in zip(graphs.items(), answers, strict=True):
        try:
            check_answer(program, edges, answer.beats)
        except Exception as error:
            error.add_note(f"graph: {name}")
            raise
    return answers
