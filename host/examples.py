"""Graphs that come with NetworkX, for a first run."""

from .graph import Graph

EXAMPLES = {"les-miserables": "les_miserables_graph", "karate-club": "karate_club_graph"}


def example_graph(name: str) -> Graph:
    import networkx

    graph = Graph()
    for u, v, weight in getattr(networkx, EXAMPLES[name])().edges(data="weight"):
        graph.add_edge(u, v, weight)
    return graph
