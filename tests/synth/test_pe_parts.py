import json
import re
from functools import cache

import pytest

from meshforest import Config, ConfigError, StreamConfig, forest_program, synthesise
from meshforest.synth.pe_parts import PARTS, cells_by_part
from meshforest.synth.subject import PE, Subject
from meshforest.synth.targets import TARGETS

slow = pytest.mark.slow


@cache
def lone_pe(target="ecp5", **sizes):
    program = forest_program(Config(side=4, **{"registers": 16, **sizes}))
    return synthesise(program, target, pe_only=True)


def luts(**sizes):
    return {name: area["luts"] for name, area in lone_pe(**sizes)["pe_parts"].items()}


@pytest.mark.parametrize(
    "target", [t if t == "ecp5" else pytest.param(t, marks=slow) for t in TARGETS]
)
def test_the_parts_add_up_and_hold_their_own_registers(target):
    report = lone_pe(target=target)
    parts = report["pe_parts"]
    assert tuple(parts) == PARTS
    assert {unit: sum(part[unit] for part in parts.values()) for unit in parts["links"]} == report[
        "pe"
    ]
    assert all(part["luts"] > 0 for part in parts.values())
    assert (parts["links"]["ffs"], parts["arithmetic"]["ffs"]) == (2 * 16, 2 * 16 + 6)
    # A block RAM needs a word and a flag beside it, to read what is being written.
    ffs, brams = {"generic": (16 * 16, 0), "ice40": (17, 1)}.get(target, (0, 0))
    assert (parts["register_file"]["ffs"], parts["register_file"]["brams"]) == (ffs, brams)


@pytest.mark.parametrize(
    ("sizes", "growing"),
    [
        ({"link_words": 4}, {"links"}),
        ({"registers": 32}, {"register_file"}),
        pytest.param({"dims": 3}, {"links"}, marks=slow),
        pytest.param({"word_bits": 32}, {"register_file", "links", "arithmetic"}, marks=slow),
    ],
)
def test_a_parameter_grows_only_the_parts_that_it_should(sizes, growing):
    before, after = luts(target="ecp5"), luts(**sizes)
    for part in PARTS:
        if part in growing:
            assert after[part] > 1.3 * before[part], part
        else:
            assert after[part] == pytest.approx(before[part], abs=4), part


@pytest.mark.parametrize(
    ("reads", "feeds", "part"),
    [
        ("links control", "arithmetic", "links"),
        ("links arithmetic", "arithmetic", "arithmetic"),
        ("register_file arithmetic", "links", "links"),
        ("control", "register_file", "register_file"),
        ("register_file arithmetic", "links arithmetic", "register_file"),
        ("arithmetic", "links register_file", "control"),
    ],
)
def test_the_rules_for_logic(reads, feeds, part):
    """The gate lies between two buffers, so the rules must see through other gates."""

    def cell(kind, inputs, output):
        ports = {"port_directions": {"A": "input", "Y": "output"}}
        return {"type": kind, "connections": {"A": inputs, "Y": [output]}, **ports}

    cells = {name: cell("ff", [12] * (name in feeds), n) for n, name in enumerate(PARTS)}
    cells["first"] = cell("buffer", [PARTS.index(name) for name in reads.split()], 10)
    cells |= {"gate": cell("gate", [10, "0"], 11), "last": cell("buffer", [11], 12)}
    parts = cells_by_part({"cells": cells}, {name: name for name in PARTS})
    assert [name for name in PARTS if parts[name]["gate"]] == [part]


def test_a_lone_pe_is_the_module_of_the_export():
    program = forest_program(Config(side=2, link_words=2))
    alone, within = (
        re.findall(rf"(?ms)^module {PE}\(.*?^endmodule", Subject(program, pe_only).verilog())
        for pe_only in (True, False)
    )
    assert alone == within != []


@slow
@pytest.mark.parametrize("target", TARGETS)
def test_a_lone_pe_has_about_the_area_of_one_in_a_core(target):
    whole = synthesise(forest_program(Config(side=4, registers=16)), target)
    assert lone_pe(target=target)["pe"] == pytest.approx(whole["pe"], rel=0.03)
    for unit, count in whole["pe"].items():
        assert sum(part[unit] for part in whole["pe_parts"].values()) == count


def test_the_text_lists_the_parts(cli):
    lines = cli("synth", "--side", 2, "--pe-only", "--target", "generic")[1].splitlines()
    names = ["generic", "pe", "  register file", "  links", "  arithmetic", "  control"]
    assert [line[:16].rstrip() for line in lines] == names


def test_a_stream_core_has_no_pe(cli):
    options = "--algorithm stream --vertices 2 --weight-bits 2 --max-edges 4 --target generic"
    assert json.loads(cli("synth", *options.split(), "--json")[1])["pe_parts"] == {}
    with pytest.raises(ConfigError, match="has no PE"):
        synthesise(StreamConfig(vertices=2), pe_only=True)


def test_a_lone_pe_is_not_routed():
    with pytest.raises(ConfigError, match="needs the whole core"):
        synthesise(forest_program(Config(side=2)), route=True, pe_only=True)
