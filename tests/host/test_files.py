"""Outputs, through the API and the command alike."""

import json
import os
import signal
import stat
import subprocess
import sys

import pytest

from meshforest import InputError, solve
from meshforest.host.files import write_file, write_folder

GRAPH = "a,é,1\né,c,2\n"
PROGRAM = """
from meshforest import *
mesh = ProgramBuilder(Config(side=2), inputs=["x"])
program, records = mesh.finish(*mesh.inputs), [[1]]
"""
COMMAND = [sys.executable, "-c", "import sys, meshforest.host.cli as c; sys.exit(c.main())"]


@pytest.fixture(autouse=True)
def graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(GRAPH, "utf-8")
    return tmp_path / "g.csv"


@pytest.mark.parametrize("view", ["report", "waves"])
@pytest.mark.parametrize("name", ["g.csv", "soft", "hard"])
def test_solve_keeps_its_graph_under_any_name(graph, view, name):
    os.symlink("g.csv", "soft")
    os.link("g.csv", "hard")
    with graph.open("rb") as file:
        for given in ("g.csv", graph, file):
            with pytest.raises(InputError, match="destroy an input"):
                solve(given, engine="emulator", **{view: name})
    assert graph.read_text("utf-8") == GRAPH


@pytest.mark.parametrize("line", ["run - --forest", "run --program main.py --report"])
def test_the_file_on_standard_input_is_kept(cli, graph, monkeypatch, line):
    graph.with_name("main.py").write_text(PROGRAM)
    with graph.open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        status, _, message = cli(*line.split(), graph)
    assert (status, "destroy an input" in message, graph.read_text("utf-8")) == (2, True, GRAPH)


@pytest.mark.parametrize(
    "line", ["generate --program main.py -o .", "run --program main.py --report bench.py"]
)
def test_the_files_of_a_program_are_kept(cli, tmp_path, line):
    (tmp_path / "bench.py").write_text(PROGRAM)
    (tmp_path / "main.py").write_text("import runpy; globals().update(runpy.run_path('bench.py'))")
    assert cli(*line.split())[0] == 2
    assert (tmp_path / "bench.py").read_text() == PROGRAM
    assert not (tmp_path / "meshforest.v").exists()


def test_two_views_cannot_share_a_file(graph):
    with pytest.raises(InputError, match="named twice"):
        solve(graph, report="out", waves="./out")


def test_standard_output_is_appended_to(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    options = "--engine emulator --forest /dev/stdout --labels log"
    with log.open("a") as file:
        subprocess.run([*COMMAND, "run", "g.csv", *options.split()], stdout=file, check=True)
    text = log.read_text("utf-8")
    assert text.startswith("earlier\ninput ") and "\ufeff" not in text
    assert 'golden model\nsource,target,weight\n"a","é",1\n"é","c",2\nvertex,label\n' in text


@pytest.mark.parametrize("mode", [0o600, 0o755, 0o444])
def test_a_file_keeps_its_mode_and_a_link_its_target(graph, mode):
    graph.chmod(mode)
    os.symlink("g.csv", "link")
    write_file("link", "new")
    assert (graph.read_text(), stat.S_IMODE(graph.stat().st_mode)) == ("new", mode)


@pytest.mark.parametrize("name", ["n" * 251 + ".csv", "a." + "b" * 253, "l\udce9\n'$x.csv"])
def test_any_legal_name_is_taken(cli, graph, name):
    graph = graph.rename(graph.with_name("g\udce9.csv"))
    assert cli("run", graph, "--engine", "emulator", "--forest", name, "--report", "r.html")[0] == 0
    assert sorted(os.listdir()) == sorted([graph.name, name, "r.html"])


@pytest.mark.parametrize("name", ["n" * 256, "g.csv/x", "absent/x", ".", "loop", "a\0b"])
def test_a_name_that_cannot_be_written_is_refused_before_the_run(name):
    os.symlink("loop", "loop")
    with pytest.raises(InputError, match="cannot write"):
        solve("absent.csv", report=name)


@pytest.mark.parametrize("name", ["out/", "out/.", "g.csv/"])
def test_a_name_that_ends_as_a_folders_makes_no_file(cli, name):
    for flag in ("--forest", "--report"):
        status, _, message = cli("run", "--example", "alphabet", flag, name)
        assert (status, "names a folder" in message, os.listdir()) == (2, True, ["g.csv"])
    with pytest.raises(InputError, match="names a folder"):
        solve([(0, 1, 2)], report=name)


@pytest.mark.parametrize("name", ["link", "link-to-link", "folder/{}"])
def test_a_link_to_an_open_file_is_appended_to(graph, name):
    with graph.open("a") as file:
        os.symlink(f"/dev/fd/{file.fileno()}", "link")
        os.symlink("link", "link-to-link")
        os.symlink("/dev/fd", "folder")
        write_file(name.format(file.fileno()), "more")
    assert graph.read_text("utf-8") == GRAPH + "more"


def test_a_file_system_without_modes_takes_an_output(graph, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(type(graph), "chmod", refuse)
    write_file(graph, "new")
    assert graph.read_text() == "new"


def test_a_failure_leaves_a_folder_as_it_was(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        write_folder(tmp_path, {"g.csv": "new", "absent/second": "new"})
    assert (os.listdir(), (tmp_path / "g.csv").read_text("utf-8")) == (["g.csv"], GRAPH)


@pytest.mark.parametrize(
    ("stop", "left"),
    [
        (signal.SIGINT, {"core.v": "new", "manifest.json": "new"}),
        (signal.SIGTERM, {"core.v": "new", "manifest.json": "new"}),
        (signal.SIGKILL, {"core.v": "new"}),
    ],
)
def test_a_stop_between_two_files_leaves_no_mix(tmp_path, stop, left):
    old, new = (dict.fromkeys(["core.v", "manifest.json"], text) for text in ("old", "new"))
    write_folder("core", old)
    code = f"""if True:
        import os, signal
        from meshforest.host.files import write_folder
        signal.signal(signal.SIGINT, signal.default_int_handler)
        replace = os.replace
        os.replace = lambda *paths: (replace(*paths), signal.raise_signal({stop}))
        write_folder("core", {json.dumps(new)})
    """
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == -stop
    shown = (tmp_path / "core").glob("[!.]*" if stop == signal.SIGKILL else "*")
    assert {path.name: path.read_text() for path in shown} == left


def test_sigterm_lets_a_command_clean_up(tmp_path):
    code = """if True:
        import signal, sys
        from meshforest.host.cli import main
        from meshforest.hdl.verilog import export
        export.begin_export = lambda *_: signal.raise_signal(signal.SIGTERM)
        sys.exit(main())
    """
    command = [sys.executable, "-c", code, "synth", "--side", "2"]
    done = subprocess.run(command, env=os.environ | {"TMPDIR": str(tmp_path)}, capture_output=True)
    assert (done.returncode, os.listdir()) == (-signal.SIGTERM, ["g.csv"])
