"""A design's Verilog is kept from run to run, and never taken for another's."""

import time

import pytest

from meshforest import Config, ProgramBuilder, StreamConfig, forest_program
from meshforest.hdl.cores import fingerprint
from meshforest.hdl.verilog.export import to_verilog
from meshforest.sim import cache


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path))


def adding(amount, name="x"):
    mesh = ProgramBuilder(Config(side=2), [name])
    mesh.add(mesh.inputs[0], amount)
    return mesh.finish(mesh.inputs[0])


def test_a_second_run_does_not_export_unless_the_hardware_has_changed(monkeypatch):
    assert cache.exported(adding(1)) == to_verilog(adding(1))
    monkeypatch.setattr(cache, "to_verilog", lambda design: "exported anew")
    assert cache.exported(adding(1)) == to_verilog(adding(1))
    monkeypatch.setattr(cache, "_hardware_sources", lambda: ["edited"])
    assert cache.exported(adding(1)) == "exported anew"


def test_designs_that_differ_have_different_fingerprints():
    configs = [{}, {"tile": 2}, {"registers": 20}, {"beat_edges": 2}, {"word_bits": 17}]
    designs = [forest_program(Config(side=4, **changes)) for changes in configs]
    designs += [forest_program(Config(side=4), "stout", exits) for exits in (True, False)]
    designs += [adding(1), adding(2), adding(1, "y")]
    designs += [StreamConfig(vertices=4), StreamConfig(vertices=4, max_edges=9)]
    assert len(set(map(fingerprint, designs))) == len(designs)


def test_code_that_was_edited_after_it_was_loaded_shares_no_verilog(monkeypatch):
    sources = cache._hardware_sources.__wrapped__
    monkeypatch.setattr(cache.hdl, "LOADED_AT", time.time())
    assert sources() == sources()
    monkeypatch.setattr(cache.hdl, "LOADED_AT", 0)
    assert sources() != sources()
