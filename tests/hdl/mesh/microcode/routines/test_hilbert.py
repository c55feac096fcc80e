import random

import pytest

from meshforest.golden import sorting
from meshforest.hdl.errors import ConfigError
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.sim.engine import engine_named
from support.graphs import random_graph


@pytest.mark.parametrize(
    ("engine", "side"), [("emulator", 2), ("emulator", 4), ("verilator", 8), ("emulator", 64)]
)
def test_sort_lays_edges_along_the_hilbert_curve(engine, side):
    program = sort_program(Config(side=side), "hilbert")
    edges = random_graph(side**2, random.Random(side), 1)
    (answer,) = engine_named(engine)(program, [program.inputs.pack(edges)])
    records = [(w, place, u, v) for place, (u, v, w) in enumerate(edges)]
    expected = sorting.sort(records, sorting.hilbert_curve(side))
    assert program.outputs.unpack(answer.beats) == [(u, v, w) for w, _, u, v in expected]
    assert answer.cycles.compute <= 16 * side * 4


def test_hilbert_order_needs_two_dimensions():
    with pytest.raises(ConfigError, match="in 2 dimensions"):
        sort_program(Config(side=4, dims=3), "hilbert")
