import pytest

import soak


@pytest.mark.parametrize("batch", [0, pytest.param(1, marks=pytest.mark.slow), 3, 4, 12, 404])
def test_a_slice_of_the_soak(batch):
    assert soak.run_batch(batch, 40)[1] == ""


@pytest.mark.parametrize("bit", [0, 16], ids=["label", "forest"])
def test_a_wrong_answer_prints_the_command_that_repeats_it(bit, monkeypatch):
    real = soak.engine_named("emulator")

    def faulty(program, packets):
        answers = real(program, packets)
        answers[-1].beats[0] ^= 1 << bit
        return answers

    monkeypatch.setattr(soak, "engine_named", lambda name: faulty)
    _, message = soak.run_batch(0, 3)
    assert "graph 2 is wrong" in message and message.endswith("tests/soak.py --batch 0")
