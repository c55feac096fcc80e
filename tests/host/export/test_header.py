import json
import random
import re
import subprocess
from pathlib import Path

import networkx as nx
import pytest

from meshforest import Config, ProgramBuilder, generate
from meshforest.hdl.progress import silent
from meshforest.sim.rtl.verilator import compile_model
from support.tools import ROOT

PROGRAM = r"""
#include <stdio.h>
#include "mst.h"
int main(void) {
    unsigned char in[2 * MST_IN_RECORD_BYTES] = {0}, out[2 * MST_OUT_RECORD_BYTES];
    mst_set_u(in, 1, 0x1234);
    mst_set_v(in, 1, 0x7fff);
    mst_set_weight(in, 1, 0xbeef);
    for (size_t at = 0; at < sizeof in; at++) printf("%02x", in[at]);
    if (fread(out, sizeof out, 1, stdin) != 1) return 1;
    printf(" %d %d %d %d", (int)mst_get_label(out, 1), (int)mst_get_in_forest(out, 1),
           (int)mst_get_error(out, 1), MST_ERROR_OUT_OF_RANGE * MST_OUT_MAX_RECORDS);
    return 0;
}
"""
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]


@pytest.mark.parametrize(
    ("options", "compiler", "bits"),
    [
        ("--side 2 --beat-edges 2", "gcc -std=c99", (128, 64)),
        ("--algorithm stream --vertices 4", "g++ -std=c++11", (64, 128)),
    ],
)
def test_a_c_program_packs_and_unpacks_the_beats(cli, tmp_path, options, compiler, bits):
    cli("generate", *options.split(), "--dma", "--name", "mst", "-o", tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert (manifest["input"]["bits"], manifest["output"]["bits"]) == bits
    (tmp_path / "main.c").write_text(PROGRAM)
    subprocess.run([*compiler.split(), *STRICT, "main.c"], cwd=tmp_path, check=True)

    places, size = manifest["output"]["fields"], manifest["output"]["record_bits"] // 8
    values = {"label": 30000, "in_forest": 1, "error": 2}
    answer = sum(value << places[name]["offset"] for name, value in values.items())
    used = sum(2 ** place["bits"] - 1 << place["offset"] for place in places.values())
    answer |= 2 ** (8 * size) - 1 - used  # the getters must leave the spare bits out
    given = bytes(size) + answer.to_bytes(size, "little")
    output = subprocess.check_output([tmp_path / "a.out"], input=given).decode()
    assert output == "00" * 8 + "3412ff7fefbe0000 30000 1 2 8"


def test_any_field_names_compile(tmp_path):
    mesh = ProgramBuilder(Config(side=2), ["x", "X", "int", "index"])
    generate(mesh.finish(*mesh.inputs), tmp_path)
    command = ["gcc", *STRICT, "-fsyntax-only", "meshforest.h"]
    assert subprocess.run(command, cwd=tmp_path).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "example"),
    [("--side 4", 0), ("--algorithm stream --vertices 30 --banks 2 --max-edges 16", 1)],
)
def test_the_examples_in_the_docs_drive_their_cores(cli, tmp_path, options, example):
    cli("generate", *options.split(), "--dma", "-o", tmp_path)
    common, *examples = re.findall(r"(?s)```c\n(.*?)```", (ROOT / "docs/generate.md").read_text())
    (tmp_path / "example.c").write_text(common + examples[example])
    subprocess.run(["gcc", "-std=c99", *STRICT, "-c", "example.c"], cwd=tmp_path, check=True)
    files = {name: (tmp_path / name).read_text() for name in ("example.c", "meshforest.h")}
    files["core.v"] = (tmp_path / "meshforest.v").read_text()
    files["main.cpp"] = Path(__file__).with_name("transfer.cpp").read_text()
    program = compile_model(files, "meshforest_core", "example", silent)

    def weight_of(edges):
        lines = "".join(f"{u} {v} {weight}\n" for u, v, weight in edges)
        return int(subprocess.check_output(program, input=lines, text=True))

    pick = random.Random(0).randrange
    for size in (1, 3, 16):
        edges = [(0, 29, 7), *((pick(8), pick(8), pick(2**16)) for _ in range(size - 1))]
        graph = nx.MultiGraph([(u, v, {"weight": weight}) for u, v, weight in edges])
        assert weight_of(edges) == nx.minimum_spanning_tree(graph).size("weight")
    assert weight_of([(0, 2**15, 1)]) == weight_of([(0, 1, 1)] * 17) == -1
