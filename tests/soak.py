"""`make soak`: seeded random graphs on many programs and engines, against NetworkX.

Graphs run in batches, each on one core and without a reset between them. A batch's number alone
decides its engine, its design and its graphs.
"""

import argparse
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from meshforest import Config, StreamConfig, forest_program
from meshforest.sim.engine import engine_named
from support.banked_graphs import awkward_graphs
from support.graphs import FAMILIES, pairing_path, random_graph, scrambled
from support.reference import networkx_answer

BATCH = 250
MESH_BATCHES, STREAM_BATCHES = 400, 80
STREAM_CORES = [
    (16, 0),
    (8, 1),
    (16, 3),
    (50, 2),
    (64, 12),
    (512, 10),
    (1024, 1),
]  # vertices, banks
METHODS = [("stout", 0), ("stout", 1), ("boruvka", 0), ("hybrid", 0), ("pipeline", 0)]
# Side and dimensions. Small meshes are listed often: coincidences are common there, and cheap.
SHAPES = [(2, 2), (4, 2), (4, 2), (4, 2), (8, 2), (8, 2), (16, 2), (2, 3), (4, 3), (2, 4), (2, 5)]
# Each of these costs a build, so they are few. Method, side, dimensions, link words, beat edges.
COMPILED = {
    "netlist": [
        (0, 4, 2, 1, 1), (0, 16, 2, 4, 16), (0, 32, 2, 1, 1), (1, 8, 2, 2, 2), (1, 4, 3, 4, 1),
        (2, 8, 2, 4, 1), (2, 2, 4, 1, 4), (3, 16, 2, 2, 1), (3, 4, 3, 1, 16), (4, 2, 2, 2, 1),
        (4, 8, 3, 4, 8), (4, 16, 2, 1, 1),
    ],
    "verilator": [
        (0, 4, 2, 1, 1), (1, 2, 3, 2, 2), (2, 4, 2, 1, 1), (3, 4, 2, 4, 4), (4, 8, 2, 1, 1),
    ],
}  # fmt: skip
SLOW_ENGINES = {7: "icarus", 8: "amaranth", 9: "lockstep"}  # one batch each


def setup(batch):
    """A batch's engine and design."""
    rng = random.Random(batch)
    if batch >= MESH_BATCHES:
        vertices, banks = STREAM_CORES[batch % len(STREAM_CORES)]
        return "verilator", StreamConfig(vertices=vertices, banks=banks)
    engine = SLOW_ENGINES.get(batch) or ("emulator", "netlist", "netlist", "verilator")[batch % 4]
    if engine in COMPILED:
        method, side, dims, link_words, beat_edges = rng.choice(COMPILED[engine])
    elif engine == "emulator":
        method, (side, dims) = rng.randrange(len(METHODS)), rng.choice(SHAPES)
        link_words, beat_edges = rng.choice([1, 2, 4]), rng.choice([1, 1, 2])
    else:
        method, side, dims, link_words, beat_edges = 4, 2, 2, 1, 1
    config = Config(side=side, dims=dims, link_words=link_words, beat_edges=beat_edges)
    algorithm, base_side = METHODS[method]
    return engine, forest_program(config, algorithm, True, base_side)


def make_graph(pes, rng):
    edges = pes if rng.random() < 0.6 else rng.randint(1, pes)
    if rng.random() < 0.3:
        return scrambled(rng.choice(list(FAMILIES.values()))(pes, rng)[:edges], rng)
    if pes >= 256 and rng.random() < 0.2:  # whose few supervertices keep many edges live
        path = pairing_path(rng.randint(8, 160))
        ends = (rng.sample(range(len(path) + 1), 2) for _ in range(pes - len(path)))
        return scrambled(path + [(u, v, rng.randint(8, 99)) for u, v in ends], rng)
    weights = rng.choice([2, 16, 2**16])
    return [(u, v, w % weights) for u, v, w in random_graph(edges, rng, rng.choice([1, 2, 4]))]


def make_stream_graph(design, rng):
    if design.banks and rng.random() < 0.3:
        size = rng.randint(2, min(design.vertices, 60))
        return rng.choice(list(awkward_graphs(design, rng, size).values()))
    vertices, weights = rng.randint(1, design.vertices), rng.choice([1, 2, 16, 2**16])
    edges = range(rng.randint(1, min(4 * vertices, 500)))
    return [
        (rng.randrange(vertices), rng.randrange(vertices), rng.randrange(weights)) for _ in edges
    ]


def by_edge(edges, records):
    """A stream core's answer in the form of a mesh's."""
    labels = {vertex: label for label, _, vertex, _, _ in records}
    held = {position for _, in_forest, _, position, _ in records if in_forest}
    return [
        (labels[u] if labels[u] == labels[v] else -1, n in held)
        for n, (u, v, _) in enumerate(edges)
    ]


def is_right(edges, records):
    in_forest, components = networkx_answer(edges)
    labels, chosen = zip(*records[: len(edges)], strict=True)
    component_of = {v: part for edge, part in zip(edges, components, strict=True) for v in edge[:2]}
    one_label_each = len(set(labels)) == len(set(components))
    own_vertices = [component_of.get(label) for label in labels] == components
    return list(map(bool, chosen)) == in_forest and one_label_each and own_vertices


def run_batch(batch, count=BATCH):
    """The engine, and a message if any answer is wrong."""
    engine, design, rng = "no engine", None, random.Random(f"graphs {batch}")
    try:
        engine, design = setup(batch)
        is_stream = batch >= MESH_BATCHES
        graphs = [
            make_stream_graph(design, rng) if is_stream else make_graph(design.config.pes, rng)
            for _ in range(count)
        ]
        answers = engine_named(engine)(design, [design.inputs.pack(g) for g in graphs])
        pairs = zip(graphs, (design.outputs.unpack(a.beats) for a in answers), strict=True)
        pairs = ((g, by_edge(g, records) if is_stream else records) for g, records in pairs)
        fault = next(
            (f"graph {n} is wrong" for n, pair in enumerate(pairs) if not is_right(*pair)), ""
        )
    except Exception as error:
        fault = repr(error)
    where = f"{design.name} on {engine}, {design.parameters}" if design else "assembling"
    repeat = f"{sys.executable} tests/soak.py --batch {batch}"
    return engine, fault and f"{where}: {fault}\nrepeat it with: {repeat}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--batch", type=int, help="run only this batch")
    only = parser.parse_args().batch
    counts, faults = Counter(), 0
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for engine, fault in pool.map(
            run_batch, range(MESH_BATCHES + STREAM_BATCHES) if only is None else [only]
        ):
            counts[engine] += BATCH
            faults += bool(fault)
            if fault or counts.total() % 10_000 == 0:
                print(fault or f"{counts.total():,} graphs", flush=True)
    print(f"{counts.total():,} graphs, {faults} batches wrong: {dict(counts)}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
