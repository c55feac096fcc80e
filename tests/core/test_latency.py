import pytest

from meshforest import Config, forest_program
from meshforest.sim.engines import engine_named


@pytest.mark.parametrize(
    ("engine", "config"),
    [
        ("verilator", Config(side=8)),
        ("emulator", Config(side=64)),
        ("emulator", Config(side=8, dims=3, weight_words=4)),
    ],
    ids=str,
)
def test_load_and_unload_take_the_data_sheets_cycles(engine, config):
    sizes = [1, 2, config.lanes, config.lanes + 1, config.pes]
    answers = engine_named(engine)(forest_program(config), [[0] * size for size in sizes])
    for size, answer in zip(sizes, answers, strict=True):
        words, faces = 2 + config.weight_words, -(-size // config.lanes)
        assert answer.phases["load"] == config.pes + (2 * words + 4) * config.side + 1
        assert answer.phases["unload"] == size + 9 * faces - 5
