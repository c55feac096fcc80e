import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program, sort_program
from meshforest.sim.cache import cached
from meshforest.sim.emulator import machine as emulator
from support.graphs import hard_graphs
from support.reference import run_checked
from support.tools import needs_icarus


@pytest.mark.parametrize(
    "engine", ["verilator", "amaranth", "lockstep", pytest.param("icarus", marks=needs_icarus)]
)
def test_engines_agree_on_beats_and_cycles(engine):
    program = forest_program(Config(side=2), "boruvka")
    graphs = {name: hard_graphs(4)[name] for name in ("pairing path", "empty", "sparse random")}
    assert run_checked(engine, program, graphs) == run_checked("emulator", program, graphs)


@pytest.mark.parametrize("link_words", [1, 4])
def test_a_run_of_shifts_in_one_move_leaves_the_state_of_single_steps(link_words):
    # Side 64 has more PEs than one pass takes, and a budget of 7 cuts runs short.
    program = sort_program(Config(side=64, link_words=link_words))
    packet, states = program.inputs.pack(hard_graphs(64**2)["random"]), {}
    for budget in (1, 7, 10**9):
        mesh = emulator.Emulator(program)
        for _ in mesh.steps(packet, budget):
            state = mesh.address, hash(mesh.snapshot().tobytes())
            assert states.setdefault(mesh.cycle, state) == state
        assert mesh.answer() == states.setdefault("answer", mesh.answer())


def test_the_cache_builds_once_and_keeps_nothing_of_an_interrupted_build(tmp_path, monkeypatch):
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path))

    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached("thing", ["source"], interrupted)
    folder = cached("thing", ["source"], lambda folder: (folder / "whole").touch())
    assert {path.name for path in folder.iterdir()} == {"whole", "checksums.json"}
    assert cached("thing", ["source"], interrupted) == folder
    assert cached("thing", ["other source"], lambda folder: None) != folder
