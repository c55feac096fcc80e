"""A program's outline is its source."""

import re
import runpy
from itertools import pairwise

from meshforest import Config, ProgramBuilder, simulate
from support.reports import read_report

PROGRAM = """from meshforest import Config, ProgramBuilder
def double(field):
    mesh.add(field,
             field)
mesh = ProgramBuilder(Config(side=2), ["x"])
(x,) = mesh.inputs
with mesh.phase("first"), mesh.repeat(2):
    for turn in range(3):
        # a comment
        if turn == 0:
            mesh.add(x, 0)
        elif turn == 1:
            double(x)
        else:
            with mesh.phase("second"): mesh.add(x, 1)
with mesh.phase("first"):
    double(x)
program = mesh.finish(x)
"""


def test_the_outline_keeps_the_order_the_loops_and_lines_that_change_nothing(tmp_path):
    (tmp_path / "mine.py").write_text(PROGRAM)
    program = runpy.run_path(str(tmp_path / "mine.py"))["program"]
    simulate(program, [[1]], "emulator", report=tmp_path / "r.html")
    run, lines = read_report(tmp_path / "r.html"), PROGRAM.splitlines()
    outline = ["    " * entry["level"] + entry["title"] for entry in run["outline"]]
    assert outline == [lines[1], f"{lines[2]}\n{lines[3][4:]}", lines[4], *lines[6:8], *lines[9:]]

    numbers = {entry["id"]: entry["number"] for entry in run["outline"]}
    under_way = [[numbers[step] for step in frame["steps"]] for frame in run["frames"]]
    assert under_way == [[5], *[[7, 8, 12, 13, 2, 3], [7, 8, 14, 15]] * 2, [16, 17, 2, 3]]
    assert run["frames"][3]["heading"] == "Line 3, in turn 2"
    assert "In PE (0, 0) it goes from 3 to 6" in run["frames"][3]["text"]
    assert all(one["text"] != later["text"] for one, later in pairwise(run["frames"]))


def report_of(tmp_path, mesh):
    simulate(mesh.finish(*mesh.inputs), [[5, 1]], "emulator", report=tmp_path / "r.html")
    return read_report(tmp_path / "r.html")


def test_a_later_lines_write_is_not_packed_ahead_of_an_earlier_lines_frame(tmp_path):
    mesh = ProgramBuilder(Config(side=2), ["x", "y"])
    x, y = mesh.inputs
    mesh.add(x, y)
    mesh.copy(y, 7)
    mesh.copy(y, 8)
    frames = report_of(tmp_path, mesh)["frames"]
    seen = [[column["text"][0] for column in frame["columns"][:2]] for frame in frames]
    assert seen == [[5, 1], [6, 1], [6, 7], [6, 8]]


def test_what_skipped_turns_did_is_not_put_down_to_a_line(tmp_path):
    mesh = ProgramBuilder(Config(side=2), ["x", "y"])
    with mesh.repeat(1000):
        mesh.add(mesh.inputs[0], 1)
        mesh.add(mesh.inputs[1], 1)
    texts = [frame["text"] for frame in report_of(tmp_path, mesh)["frames"]]
    changes = [re.search(r"goes from (\d+) to (\d+)", text) for text in texts]
    assert {int(change[2]) - int(change[1]) for change in changes if change} == {1}
    assert "skipped, up to turn 1,000" in texts[-2]


def test_a_loop_around_a_helper_from_another_file_is_in_the_outline(tmp_path):
    (tmp_path / "helper.py").write_text("def step(mesh):\n    mesh.add(*mesh.inputs)\n")
    step = runpy.run_path(str(tmp_path / "helper.py"))["step"]
    mesh = ProgramBuilder(Config(side=2), ["x", "y"])
    with mesh.repeat(2):
        step(mesh)
    titles = [entry["title"] for entry in report_of(tmp_path, mesh)["outline"]]
    assert {"with mesh.repeat(2):", "step(mesh)", "mesh.add(*mesh.inputs)"} < set(titles)
