"""The docs list exactly the keys that the commands give."""

import json
import re
from contextlib import nullcontext

from meshforest.host import synthesis
from meshforest.host.cli.commands import make_parser
from meshforest.host.export import bundle
from meshforest.synth import route
from meshforest.synth.targets import Area
from support.tools import ROOT


def listed(page, heading):
    """The names in the first column of the table under a heading."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    section = text.split(f"# {heading}\n")[1].split("\n#")[0]
    return set(re.findall(r"`(\w+)`", "".join(re.findall(r"^\|[^|]*", section, re.M))))


def keys(cli, line):
    return set(json.loads(cli(*line.split(), "--json")[1]))


def test_the_commands():
    commands = make_parser()._actions[-1].choices
    assert listed("commands.md", "Commands") == set(commands)
    with_json = {name for name, parser in commands.items() if "--json" in parser.format_usage()}
    assert with_json == {"run", "cycles", "synth"}


def test_run(cli):
    assert keys(cli, "run --example karate-club --engine emulator --activity") == listed(
        "commands.md", "`run`"
    )


def test_run_with_a_program(cli):
    given = keys(cli, f"run --program {ROOT}/examples/life.py --engine emulator --activity")
    assert given == listed("commands.md", "`run --program`")


def test_cycles(cli):
    given = keys(cli, "cycles --side 2") | keys(cli, "cycles --side 2 --algorithm sort")
    assert given == listed("commands.md", "`cycles`")


def test_synth(cli, tmp_path, monkeypatch):
    cells = {"num_cells_by_type": {}}
    modules = {f"\\meshforest_{part}": cells for part in ("pe", "sequencer")}
    (tmp_path / "stat.json").write_text(json.dumps({"modules": modules, "design": cells}))
    netlist = {"meshforest_pe": {"cells": {}, "netnames": {}}}
    (tmp_path / "netlist.json").write_text(json.dumps({"modules": netlist}))
    monkeypatch.setattr(synthesis, "synthesised", lambda *_: nullcontext(tmp_path))
    monkeypatch.setattr(route, "check_router", lambda: None)
    monkeypatch.setattr(route, "route", lambda *_: route.Timing(80, "a", "b", 1, 2))
    assert keys(cli, "synth --side 2 --route") == listed("commands.md", "`synth`")
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert all(f"`{key}`" in page for key in (*Area._fields, *route.Timing._fields))


def test_the_manifest(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(bundle, "to_verilog", lambda *_: "")
    cli("generate", "--side", 2, "-o", tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert set(manifest) == listed("generate.md", "The manifest")
    assert {*manifest["input"], *manifest["output"]} == listed("generate.md", "A beat")
