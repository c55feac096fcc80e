"""The docs' recipe for a core that Amaranth itself converts, in a user's own build."""

import json
import re

import pytest
from amaranth import ClockDomain, Elaboratable, Module, Value
from amaranth.build import Pins, Resource
from amaranth.hdl import IOBufferInstance
from amaranth.lib.wiring import In
from amaranth.vendor import LatticePlatform

from meshforest import Config, Core, StreamConfig, StreamCore, forest_program, generate
from meshforest.synth.yosys import run_yosys
from support.tools import ROOT


class Board(LatticePlatform):
    device, package, speed = "LFE5U-85F", "BG381", "6"
    resources = connectors = ()

    def build(self, design, **options):
        """Only writes the files."""
        super().build(design, do_build=False, **options).extract(self.folder)


class OnPins(Elaboratable):
    def __init__(self, core):
        self.core = core

    def elaborate(self, platform):
        m = Module()
        m.submodules.core = core = self.core
        m.domains.sync = sync = ClockDomain()
        ports = [
            (member.flow, Value.cast(port)) for _, member, port in core.signature.flatten(core)
        ]
        for n, (flow, port) in enumerate([(In, sync.clk), (In, sync.rst), *ports]):
            way = "i" if flow == In else "o"
            names = " ".join(f"P{n}_{bit}" for bit in range(len(port)))
            platform.add_resources([Resource("pins", n, Pins(names, dir=way))])
            m.submodules += IOBufferInstance(platform.request("pins", n, dir="-").io, **{way: port})
        return m


def flip_flops(commands, top, folder):
    """Synthesis stops before the LUTs, which take most of its time."""
    synthesis = f"synth_ecp5 -top {top} -run :map_luts"
    count = ["setattr -mod -unset keep_hierarchy", "flatten", f"tee -o stat.json stat -json {top}"]
    run_yosys([*commands, synthesis, *count], folder)
    (module,) = json.loads((folder / "stat.json").read_text())["modules"].values()
    return module["num_cells_by_type"]["TRELLIS_FF"]


def flip_flops_of_build(recipe, core, folder):
    platform = Board()
    platform.folder = folder
    exec(recipe, {"platform": platform, "design": OnPins(core)})
    before_synthesis = (folder / "top.ys").read_text().partition("synth_ecp5")[0]
    return flip_flops([before_synthesis], "top", folder)


@pytest.mark.parametrize(
    ("kind", "design"),
    [
        (StreamCore, StreamConfig(vertices=3, weight_bits=2, max_edges=4)),
        pytest.param(Core, forest_program(Config(side=4), "stout"), marks=pytest.mark.slow),
    ],
    ids=["stream", "stout"],
)
def test_the_recipe_keeps_the_flip_flops_of_the_export(kind, design, tmp_path, monkeypatch):
    monkeypatch.setenv("AMARANTH_debug_verilog", "0")  # it would start another Yosys
    section = (ROOT / "docs/generate.md").read_text().partition("### In an Amaranth design")[2]
    recipe = re.findall(r"(?s)```python\n(.*?)```", section)[0]
    generate(design, tmp_path)
    exported = flip_flops(["read_verilog meshforest.v"], "meshforest_core", tmp_path)
    kept = flip_flops_of_build(recipe, kind(design), tmp_path)
    merged = flip_flops_of_build("platform.build(design)", kind(design), tmp_path)
    assert merged < kept == exported
