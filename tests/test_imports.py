"""Imports run one way, only `host/cores/` tells cores apart, and a command loads what it needs."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from support.tools import ROOT

_MICROCODE = {"hdl", "hdl.mesh", "assembler"}
_ENGINE = {*_MICROCODE, "sim"}
_HOST = {"golden", "hdl", "host"}
# What each part may import. A module belongs to the longest name that it starts with.
ALLOWED = {
    "golden": set(),
    "hdl": set(),
    "hdl.mesh": {"hdl", "assembler"},
    "hdl.folded": _MICROCODE,
    "hdl.paces": {"hdl.mesh", "hdl.folded"},
    "assembler": {*_MICROCODE, "hdl.paces"},
    "routines": _MICROCODE,
    "algorithms": {*_MICROCODE, "routines"},
    "builder": {*_MICROCODE, "routines", "algorithms"},
    "hdl.stream": {"hdl"},
    "hdl.cores": {*_MICROCODE, "hdl.folded", "hdl.stream"},
    "hdl.verilog": {"hdl", "hdl.cores"},
    "hdl.board": {"hdl", "hdl.verilog"},
    "synth": {
        *_MICROCODE, "routines", "algorithms", "hdl.stream", "hdl.cores", "hdl.verilog", "hdl.board"
    },
    "sim": {"hdl", "hdl.cores", "hdl.verilog"},
    "sim.bench": set(),
    "sim.rtl": {*_ENGINE, "sim.bench", "hdl.folded", "hdl.cores", "hdl.verilog", "hdl.board"},
    "sim.netlist": {*_ENGINE, "hdl.verilog", "sim.rtl", "synth"},
    "sim.emulator": {*_ENGINE, "sim.rtl"},
    "host": {"golden", "hdl"},
    "host.input": _HOST,
    "host.cores": {*_HOST, *_ENGINE, "algorithms", "hdl.stream", "hdl.verilog", "sim.netlist"},
    "host.export": {*_HOST, "hdl.verilog", "sim", "sim.bench", "synth", "host.cores"},
    "host.board": {*_HOST, "hdl.verilog", "hdl.board", "sim", "sim.bench", "synth", "host.cores"},
    "host.solving": {
        *_HOST, *_ENGINE, "builder", "sim.emulator", "host.input", "host.cores", "host.board"
    },
    "host.views": {
        *_HOST, *_ENGINE, "routines", "builder", "sim.emulator", "host.input", "host.cores",
        "host.solving",
    },
    "host.synthesis": {*_HOST, "synth", "host.cores"},
    "host.sweep": {*_HOST, "sim", "synth", "host.cores"},
    "host.api": {
        *_HOST, "assembler", "sim", "host.input", "host.cores", "host.solving", "host.views"
    },
}  # fmt: skip
_HARDWARE = {"hdl.mesh", "hdl.folded", "hdl.stream", "assembler", "algorithms"}
ALLOWED["host.cli"] = {*ALLOWED} - _HARDWARE - {"host.api"}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("golden", "hdl", "host", "sim", "synth")
    for path in (ROOT / folder).rglob("*.py")
    if "templates" not in path.parts
}


def part_of(module):
    module = re.sub(r"^hdl\.mesh\.microcode\.", "", module)
    return max((part for part in ALLOWED if f"{module}.".startswith(f"{part}.")), key=len)


def imports_of(module):
    path = MODULES[module]
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) + 1 - node.level], *filter(None, [node.module])]
            for name in (".".join([*base, alias.name]) for alias in node.names):
                yield name if name in MODULES else ".".join(base)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            assert "meshforest" not in ast.unparse(node), "imports of our own code are relative"


@pytest.mark.parametrize("part", ALLOWED)
def test_a_part_imports_only_those_below_it(part):
    own = [module for module in MODULES if part_of(module) == part]
    pairs = [(module, other) for module in own for other in imports_of(module)]
    assert own and [pair for pair in pairs if part_of(pair[1]) not in {part, *ALLOWED[part]}] == []


def test_no_modules_import_each_other():
    TopologicalSorter({module: set(imports_of(module)) for module in MODULES}).prepare()


def test_the_wired_core_knows_nothing_of_banks():
    files = [*(ROOT / "hdl/stream/wired").glob("*.py"), ROOT / "synth/floorplan/snake.py"]
    assert len(files) > 5
    assert [file.name for file in files if "bank" in file.read_text().lower()] == []


def test_only_host_cores_asks_which_kind_of_core_it_has():
    asking = (
        r"isinstance\(.*\b(Program|StreamConfig|MeshKind|StreamKind)\)|\bSTREAM\b|[\"']stream[\"']"
    )
    asking += r"|\.dims [!=]=|\bis (not )?MESH\b|[!=]= MESH\b"
    files = (path for name, path in MODULES.items() if re.match(r"host(?!\.cores)", name))
    assert [
        (path.name, found[0]) for path in files if (found := re.search(asking, path.read_text()))
    ] == []


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("--help", "amaranth numpy"),
        ("run examples/small.csv", "cocotb matplotlib networkx numba openpyxl scipy serial"),
        ("cycles --side 4", "cocotb matplotlib networkx numba scipy serial"),
    ],
)
def test_a_command_loads_only_what_it_needs(line, unwanted):
    code = "import sys; from meshforest.host.cli import main; sys.exit(main())"
    command = [sys.executable, "-X", "importtime", "-c", code, *line.split()]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "meshforest" in loaded and not loaded & set(unwanted.split())
