"""A user's program gets what ours have, from the command line and from Python."""

import json
import runpy

import pytest

from meshforest import InputError, simulate, solve, synthesise

PROGRAM = """from meshforest import Config, ProgramBuilder
print("building")
mesh = ProgramBuilder(Config(side=2), ["x", "y"])
x, y = mesh.inputs
with mesh.phase("take away"):
    mesh.subtract(x, y)
program = mesh.finish(x)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(PROGRAM)
    return tmp_path


@pytest.mark.parametrize("table", ["9 2\n5 5\n", "x,y\r\n9,2\r\n5,5", "Y;X\n2;9\n\n5;5\n"])
def test_run_reads_records_and_writes_the_views(cli, folder, table):
    (folder / "in.csv").write_text(table)
    line = "run in.csv --program mine.py --engine emulator --report r.html --waves w.vcd"
    assert cli(*line.split())[:2] == (0, "x\n7\n0\n")
    assert "take,away" in (folder / "w.vcd").read_text() and (folder / "r.html").exists()


def test_cycles_listing_and_export(cli, folder):
    program = runpy.run_path("mine.py")["program"]
    counted = json.loads(cli("cycles", "--program", "mine.py", "--json")[1].splitlines()[-1])
    assert counted["phases"] == program.phases == {"take away": program.worst_case}
    assert cli("microcode", "--program", "mine.py")[1] == program.listing() + "\n"
    assert cli("generate", "--program", "mine.py", "-o", "core")[0] == 0
    assert (folder / "core/vectors.json").exists()


@pytest.mark.slow
def test_synth(cli):
    report = json.loads(cli("synth", "--program", "mine.py", "--json")[1])
    assert report == synthesise(runpy.run_path("mine.py")["program"])
    assert report["total"]["luts"] > 4 * report["pe"]["luts"] > 0


def test_python_writes_the_views_too(folder):
    program = runpy.run_path("mine.py")["program"]
    simulate(program, [(3, 1)], "emulator", report="a.html", waves="a.vcd", window=range(5, 30))
    solve([("a", "b", 1)], engine="emulator", report=folder / "b.html", waves="b.vcd")
    assert {path.name for path in folder.glob("?.*")} == {"a.html", "a.vcd", "b.html", "b.vcd"}
    with pytest.raises(InputError, match="report= is for a mesh"):
        solve([("a", "b", 1)], algorithm="stream", report="c.html")


@pytest.mark.parametrize(
    ("line", "text", "message"),
    [
        ("cycles --program absent.py", "", "no such file"),
        ("cycles --program file", "x = 1", "must set `program`"),
        ("cycles --program file", "\n1 / 0", "file, line 2: ZeroDivisionError"),
        ("cycles --program file", "def", "SyntaxError"),
        ("cycles --program file", PROGRAM + "if x == 3: pass", "file, line 8: `x` has a value"),
        ("cycles --program mine.py --side 4", "", "--side does not apply to --program"),
        ("run --program mine.py --maximum", "", "--maximum does not apply"),
        ("run --program mine.py", "", "name a file of records"),
        ("run file --program mine.py", "1,2\n3,-4", "line 2: expected a whole number for each"),
        ("run file --program mine.py --engine emulator", "1,70000", "record 1: y 70000 does not"),
        ("run file --program mine.py", "x,y\n#N/A,2\n3,4", "line 2: found '#N/A,2'"),
        ("run file --program mine.py", "1,2\n,\n3,4", "line 2: this record is blank"),
        ("run mine.py", "", "use --program"),
        ("run file --program mine.py --report mine.py", "1,2", "named twice"),
    ],
)
def test_refusals(cli, folder, line, text, message):
    (folder / "file").write_text(text)
    status, output, messages = cli(*line.split())
    assert (status, output) == (2, "")
    assert message in messages.splitlines()[-1]
