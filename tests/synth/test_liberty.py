import gzip
import json

import pytest

from meshforest import Config, ConfigError, StreamConfig, forest_program, synthesise
from meshforest.synth.liberty_files import read_library

GATES = {"BUF": (2, "A"), "INV": (1, "!A"), "NAND": (3, "!(A&B)"), "NOR": (3, "!(A|B)")}
SMALL = StreamConfig(vertices=2, weight_bits=2, max_edges=4)


def library(scale=1, names=(*GATES, "DFF")):
    def inputs(names):
        return "".join(f"pin({name}) {{ direction: input; }}\n" for name in names)

    cells = {
        name: f"cell({name}) {{ area: {area * scale};\n"
        f"{inputs(pin for pin in 'AB' if pin in function)}"
        f'pin(Y) {{ direction: output; function: "{function}"; }} }}'
        for name, (area, function) in GATES.items()
    }
    cells["DFF"] = (
        f'cell(DFF) {{ area: {100 * scale}; ff(IQ, IQN) {{ clocked_on: "C"; next_state: "D"; }}\n'
        f'{inputs("CD")}pin(Q) {{ direction: output; function: "IQ"; }} }}'
    )
    return "library(tiny) {\n" + "\n".join(cells[name] for name in names) + "\n}\n"


def written(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize(
    "core", ["--algorithm stream --vertices 4", pytest.param("--side 2", marks=pytest.mark.slow)]
)
def test_the_area_is_that_of_the_librarys_cells(cli, tmp_path, core):
    path = tmp_path / "my cells; 1.lib"
    path.write_text(library(0.5))
    status, output, messages = cli("synth", *core.split(), "--liberty", path, "--json")
    assert status == 0, messages
    report = json.loads(output)
    for part in (report["pe"], report["total"]):
        assert part["luts"] / 2 < part["area"] - 50 * part["ffs"] < 3 * part["luts"] / 2
    assert report["total"]["area"] > 4 * report["pe"]["area"] + report["sequencer"]["area"]


def test_a_library_in_several_files_is_the_same_library(cli, tmp_path):
    files = [
        written(tmp_path / "a.lib", library(names=["BUF", "INV"])),
        written(tmp_path / "b.lib.gz", gzip.compress(library(names=["NAND", "NOR"]).encode())),
        written(tmp_path / "c.lib", library(names=["INV", "DFF"])),
    ]
    core = "--side 2 --word-bits 4 --pe-only --json"
    output = cli("synth", *core.split(), "--liberty", *files[:2], "--liberty", files[2])[1]
    whole = written(tmp_path / "whole.lib", library())
    program = forest_program(Config(side=2, word_bits=4))
    assert json.loads(output) == synthesise(program, liberty=str(whole), pe_only=True)


@pytest.mark.parametrize("output", ["IQ", pytest.param("IQN", marks=pytest.mark.slow)])
def test_the_parts_of_a_pe_add_up_in_standard_cells(tmp_path, output):
    path = written(tmp_path / "x.lib", library(0.5).replace('"IQ"', f'"{output}"'))
    report = synthesise(forest_program(Config(side=2, registers=8)), liberty=[path], pe_only=True)
    parts = report["pe_parts"]
    assert {unit: sum(part[unit] for part in parts.values()) for unit in parts["links"]} == report[
        "pe"
    ]
    assert (parts["register_file"]["ffs"], parts["links"]["ffs"]) == (8 * 16, 2 * 16)
    assert parts["control"]["luts"] < parts["links"]["luts"] < parts["register_file"]["luts"]


@pytest.mark.parametrize(
    ("cell", "old", "new"),
    [
        ("DFF", "area: 100;", ""),
        pytest.param("INV", "area: 1;", "", marks=pytest.mark.slow),
        pytest.param("DFF", "area: 100;", "area: 0;", marks=pytest.mark.slow),
    ],
)
def test_a_used_cell_without_area_is_refused(tmp_path, cell, old, new):
    path = written(tmp_path / "x.lib", library().replace(old, new))
    with pytest.raises(ConfigError, match=rf"cell {cell} of .*x\.lib has no area"):
        synthesise(SMALL, liberty=path)


@pytest.mark.slow
def test_a_cell_that_is_not_used_needs_no_area(tmp_path):
    spares = library(names=["NAND", "DFF"]).replace("cell(", "cell(SPARE_")
    for area in ("area: 3;", "area: 100;"):
        spares = spares.replace(area, "dont_use: true;")
    files = [written(tmp_path / "spares.lib", spares), written(tmp_path / "x.lib", library())]
    assert synthesise(SMALL, liberty=files) == synthesise(SMALL, liberty=files[1])


@pytest.mark.parametrize(
    "content",
    [
        library().replace("\n", "\r\n").encode("utf-8-sig"),
        library().encode("utf-16"),
        "/* © cell(X) { */ // }\n".encode("latin-1") + library().encode(),
        library().replace("area: 2;", 'area : "2.0e0" ; note : "}"; /* area: 9; */'),
        library().replace("cell(BUF) {", 'cell ( "BUF" ) /* one */\n{'),
        library(names=["BUF", "INV"]) + library(names=["NAND", "NOR", "DFF"]),
    ],
    ids=["Windows", "UTF-16", "comments", "strings", "spacing", "concatenated"],
)
def test_other_spellings_give_the_same_cells(tmp_path, content):
    path = tmp_path / "x.lib"
    plain = read_library([written(path, library())]).cells
    assert read_library([written(path, content)]).cells == plain


def test_each_file_keeps_its_own_templates(tmp_path):
    def with_table(name):
        text = library(names=[name]).replace("{", "{ lu_table_template(t) { }", 1)
        return text.replace("function", 'timing() { cell_rise("t") { } } function')

    text = read_library(
        [written(tmp_path / name, with_table(name)) for name in ("BUF", "INV")]
    ).text
    assert text.count(b"(t)") == text.count(b'("t")') == 1 and text.count(b"(t_in_1)") == 2


BAD_FILES = {
    "absent": (None, "cannot read"),
    "text": ("not a library", "must be a Liberty file"),
    "binary": (b"PK\3\4\0\0", "it is binary"),
    "half a gzip": (gzip.compress(library().encode())[:-20], "gzip data is damaged"),
    "cut short": (library()[:-5], "`cell (DFF)` of line 16 is never closed"),
    "extra brace": (library().replace("cell(DFF)", "} cell(DFF)"), "DFF of line 16 lies outside"),
    "no cells": (library(names=[]), "has no cells"),
    "comma": (library().replace("area: 1;", "area: 1,5;"), "INV must be a number, not '1,5'"),
    "two areas": (library(1) + library(2), "cell BUF has an area of 2 in"),
    "no flip-flop": (library().replace("ff(", "other("), "with a flip-flop"),
    "no gates": (library(names=["DFF"]), "too few gates"),
}


@pytest.mark.parametrize(
    "case", [pytest.param(n, marks=pytest.mark.slow) if n == "no gates" else n for n in BAD_FILES]
)
def test_a_bad_library_gets_one_message(cli, tmp_path, case):
    content, message = BAD_FILES[case]
    if content:
        written(tmp_path / "x.lib", content)
    options = ["--algorithm", "stream", "--vertices", 2, "--liberty", tmp_path / "x.lib"]
    status, _, messages = cli("synth", *options)
    assert (status, messages.count("\n")) == (2, 1)
    assert message in messages and "x.lib" in messages


@pytest.mark.parametrize("given", [[], 3, ["x.lib", None]])
def test_the_api_takes_only_paths(given):
    with pytest.raises(ConfigError, match="liberty must be a path"):
        synthesise(SMALL, liberty=given)
