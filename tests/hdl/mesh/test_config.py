import pytest

from meshforest.hdl.errors import ConfigError
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"side": 12}, "side must be a power of two"),
        ({"side": 1}, "side must be a power of two"),
        ({"side": "4"}, "side must be a positive whole number"),
        ({"side": 4, "dims": 1}, "dims must be 2 or more"),
        ({"side": 4, "tile": 8}, "tile must be a power of two from 1"),
        ({"side": 4, "tile": 3}, "tile must be a power of two from 1"),
        ({"side": 4, "registers": 33}, "at most 32"),
        ({"side": 4, "weight_words": 0}, "weight_words must be 1 or more"),
        ({"side": 4, "link_words": 3}, "link_words must be 1, 2 or 4"),
        ({"side": 4, "beat_edges": 0}, "beat_edges must be a power of two"),
        ({"side": 4, "beat_edges": 3}, "beat_edges must be a power of two"),
        ({"side": 4, "beat_edges": 8}, r"at most a face of the 4×4 mesh \(4\)"),
        ({"side": 256, "word_bits": 16}, "at least 18 bits"),
    ],
)
def test_impossible_parameters_are_named(parameters, message):
    with pytest.raises(ConfigError, match=message):
        Config(**parameters)


def test_words_widen_only_when_the_side_needs_it():
    assert [Config(side=side).word_bits for side in (2, 128, 256, 4096)] == [16, 16, 18, 26]


def test_a_register_file_that_is_too_small_is_refused_with_the_number_needed():
    program = forest_program(Config(side=4, registers=5), "boruvka")
    with pytest.raises(ConfigError, match=f"needs {program.registers_needed} registers"):
        program.check_fit()
