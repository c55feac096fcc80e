import re

import pytest

from meshforest import Config
from meshforest.hdl.mesh.microcode.routines import sorting
from meshforest.synth import formal

SLOW = (
    "bank",
    "descending exchange",
    "exchange with 2 link words",
    "exchange with 4 link words",
    "handshake, a face a beat",
    "stream",
)


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in formal.PROOFS],
)
def test_proof_holds(name):
    assert formal.PROOFS[name]() is None  # a failed proof raises


def plant(monkeypatch, pattern, replacement):
    real = formal.to_verilog

    def with_bug(program):
        text, found = re.subn(pattern, replacement, real(program))
        assert found
        return text

    monkeypatch.setattr(formal, "to_verilog", with_bug)


def test_the_exchange_proof_fails_if_a_pe_forgets_its_decision(monkeypatch):
    plant(monkeypatch, r"assign decided = .*;", "assign decided = 0;")
    with pytest.raises(formal.Refuted, match="mode bmc"):
        formal.prove_exchange(False)


def test_the_exchange_proof_fails_if_the_payload_stays_behind(monkeypatch):
    real = sorting._exchange
    monkeypatch.setattr(
        sorting, "_exchange", lambda a, bit, slots, keys: real(a, bit, (slots[0][:2],), keys)
    )
    with pytest.raises(formal.Refuted, match="mode bmc"):
        formal.prove_exchange(False)


@pytest.mark.slow
def test_the_exchange_proof_fails_if_a_links_last_word_in_use_is_cut(monkeypatch):
    real = formal._further_links
    monkeypatch.setattr(formal, "_further_links", lambda k: real(k).replace("(rising2))", "(0))"))
    with pytest.raises(formal.Refuted, match="mode bmc"):
        formal.prove_exchange(False, 4)


@pytest.mark.slow
def test_the_handshake_holds_with_two_beats_a_face():
    assert formal.prove_handshake(Config(side=4, link_words=4, beat_edges=2)) is None


@pytest.mark.parametrize("beat_edges", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_the_handshake_proof_fails_if_a_beat_moves_on_untaken(monkeypatch, beat_edges):
    plant(monkeypatch, r"assign pop = .*;", "assign pop = has_record;")
    with pytest.raises(formal.Refuted, match="mode prove"):
        formal.prove_handshake(Config(side=2, beat_edges=beat_edges))


@pytest.mark.slow
def test_the_turns_proof_fails_if_input_is_taken_while_an_answer_is_owed(monkeypatch):
    plant(
        monkeypatch, r"assign s_axis_tready = (.*);", r"assign s_axis_tready = \1 | m_axis_tvalid;"
    )
    with pytest.raises(formal.Refuted, match="mode bmc"):
        formal.prove_handshake()


@pytest.mark.slow
@pytest.mark.parametrize("stuck", ["beats_ahead", "rename_u"])
def test_the_stream_proof_fails_if_a_cells_register_is_stuck(monkeypatch, stuck):
    plant(monkeypatch, rf"{stuck} <= .*;", f"{stuck} <= 0;")
    with pytest.raises(formal.Refuted, match="mode bmc"):
        formal.prove_stream(vertices=3, edges=3)


@pytest.mark.parametrize(
    "stuck",
    [
        "meets_next",
        *(pytest.param(n, marks=pytest.mark.slow) for n in ("was_stale", "written_address")),
    ],
)
def test_the_bank_proof_fails_if_a_hazard_goes_unseen(monkeypatch, stuck):
    plant(monkeypatch, rf"{stuck} <= .*;", f"{stuck} <= 0;")
    with pytest.raises(formal.Refuted, match="mode prove"):
        formal.prove_bank()
