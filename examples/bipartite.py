"""Find the components that are bipartite: `python bipartite.py [ENGINE]`."""

import sys

import networkx as nx

from meshforest import Config, ProgramBuilder, simulate

SIDE = 16  # the edges may fill the upper half of the mesh
mesh = ProgramBuilder(Config(side=SIDE), inputs=["u", "v"])
(u, v), label, is_copy = mesh.inputs, mesh.field("label"), mesh.field("is_copy")
mesh.coordinate(is_copy, axis=1)
mesh.greater(is_copy, is_copy, SIDE // 2 - 1)
for field in (u, v, mesh.padding):  # the lower half gets a copy of each edge
    with mesh.temporary("above", field) as above:
        mesh.shift(above, axis=1, step=SIDE // 2)
        mesh.copy(field, above, where=is_copy)
# Vertex x becomes 2x and 2x + 1, one for each colour, and an edge joins unlike colours.
mesh.add(u, u)
mesh.add(u, is_copy)
mesh.add(v, v)
mesh.add(v, 1)
mesh.subtract(v, is_copy)
mesh.components(label, u, v)
# An edge and its copy are connected only if an odd cycle leads from one colour to the other.
label_of_copy, is_bipartite = mesh.field("label_of_copy", label), mesh.field("is_bipartite")
mesh.shift(label_of_copy, axis=1, step=-SIDE // 2)
mesh.equal(is_bipartite, label, label_of_copy)
mesh.logical_not(is_bipartite)
program = mesh.finish(is_bipartite)

graph = nx.disjoint_union_all([nx.path_graph(70), nx.cycle_graph(31), nx.cycle_graph(20)])
records = list(graph.edges)

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    parts = (graph.subgraph(nx.node_connected_component(graph, end)) for end, _ in records)
    assert run.records == [(nx.is_bipartite(part),) for part in parts]
    print(f"matches NetworkX: {run.cycles.compute} cycles in {run.engine}")
