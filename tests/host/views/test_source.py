"""A program's outline is its source."""

import runpy
from itertools import pairwise

from meshforest import simulate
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
