# amaranth: UnusedElaboratable=no
"""What a notebook shows: short texts, and reports inline."""

import dataclasses
import html
import json
import pickle
import re
import subprocess
import sys

import pytest
from IPython.lib.pretty import pretty

import meshforest
from meshforest import Config, InputError, ProgramBuilder, StreamConfig, simulate, solve
from meshforest.host.views import requests
from meshforest.host.views.inline import forest_reporter
from meshforest.sim.bench.answers import Answer
from support.reports import read_report
from support.tools import ROOT

# In a process of its own, since a shell takes over `__main__`. It prints what each cell shows.
RUN_CELLS = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
shell, shown = InteractiveShell.instance(), []
for cell in json.load(sys.stdin):
    with capture_output():
        done = shell.run_cell(cell, store_history=True)
    done.raise_error()
    shown.append(shell.display_formatter.format(done.result)[0])
print(json.dumps(shown))
"""


def page_in(shown, file):
    file.write_text(html.unescape(re.search('srcdoc="([^"<>]*)"', shown)[1]))
    return read_report(file)


def copying(side):
    mesh = ProgramBuilder(Config(side=side), ["x"])
    return mesh.finish(mesh.field("y", mesh.inputs[0]))


def test_the_notebook(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cells = json.loads((ROOT / "examples/tour.ipynb").read_text())["cells"]
    assert not any(cell.get("outputs") for cell in cells)
    code = json.dumps(["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"])
    printed = subprocess.check_output([sys.executable, "-c", RUN_CELLS], input=code, text=True)
    result, report, program, run, own_report = json.loads(printed)
    assert "weight 610" in result["text/plain"] and program["text/plain"].startswith("<Program")
    assert run["text/plain"].startswith("Run(records=[(1, 610), (1, 610), (0, 610)")
    assert "weighs 610" in page_in(report["text/html"], tmp_path / "page")["summary"]
    outline = page_in(own_report["text/html"], tmp_path / "page")["outline"]
    assert "mesh.forest(chosen, u, v, weight)" in str(outline)


def test_large_things_show_briefly(tmp_path):
    program, stream = meshforest.forest_program(Config(side=16)), StreamConfig(vertices=64)
    run = simulate(copying(16), range(256), "emulator")
    meshforest.generate(StreamConfig(vertices=8), tmp_path)
    expected = [
        (program, f"<Program: {program.method}, 16×16 mesh, at most {program.worst_case:,} cycles"),
        (meshforest.Core(program), f"<Core: {program.method}, 16×16 mesh>"),
        (meshforest.StreamCore(stream), f"<StreamCore: {stream.title}>"),
        (ProgramBuilder(program.config, ["u", "v"]), "<ProgramBuilder: 16×16 mesh, fields u, v>"),
        (run, "(7,), and 248 more], cycles=Cycles("),
        (meshforest.golden_forest([(0, 1, 2)] * 999), "([True, False, "),
        (run.report(), "<Report: "),
        (meshforest.hard_graphs(tmp_path), "all ties, "),
        (Answer([{"label": 1}] * 999, None, [1] * 999, 5), "999 records, the first {'label': 1}"),
        (Answer([], "TOO_MANY", [0], 5), "error TOO_MANY"),
    ]
    for thing, part in expected:
        (text,) = {repr(thing), str(thing), pretty(thing)}
        assert part in text and len(text) < 300


def test_a_run_is_still_a_tuple_of_three():
    run = simulate(copying(2), [5], "emulator")
    records, cycles, engine = run
    assert run == (records, cycles, engine) == pickle.loads(pickle.dumps(run))


@pytest.mark.parametrize("side", [None, 4])
def test_the_page_inline_is_that_of_the_file(tmp_path, side):
    edges = [(f'"></iframe>{u}', v, 40 - u * v % 7 - u) for u in range(7) for v in range(u)]
    result = solve(edges, side=side, engine="emulator", report=tmp_path / "file")
    shown = result.report()._repr_html_()
    assert (result.batches > 1) == bool(side) and 'sandbox="allow-scripts"' in shown
    assert page_in(shown, tmp_path / "inline") == read_report(tmp_path / "file")


def test_nothing_is_replayed_unless_asked(monkeypatch):
    monkeypatch.delattr(requests, "_begin_replay")
    pretty([solve([(0, 1, 2)], engine="emulator"), simulate(copying(2), [5], "emulator")])


def test_a_pickle_leaves_the_run_out():
    result = solve([(0, 1, 2)], engine="emulator")
    stored = pickle.dumps(result)
    assert pickle.loads(stored) == result and len(stored) < 1000
    json.dumps(dataclasses.asdict(result))
    with pytest.raises(InputError, match="was pickled"):
        pickle.loads(stored).report()


def test_a_run_with_no_pes_to_show_says_so():
    result = solve([(0, 1, 2)], algorithm="stream", engine="amaranth")
    with pytest.raises(InputError, match=r"report\(\) is for a mesh"):
        result.report()
    on_board = dataclasses.replace(result, algorithm="auto", engine="board")
    with pytest.raises(InputError, match="a board does not give"):
        forest_reporter("", None, on_board, None).replay(on_board)
