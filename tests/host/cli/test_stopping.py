"""Ctrl-C and lack of memory, from the first import on."""

import subprocess
import sys

import pytest

import meshforest
from meshforest.host.solving import solver

# The installed command, with something that happens when NumPy is first imported.
COMMAND = """
import signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)

def press():
    signal.raise_signal(signal.SIGINT)

def press_in_an_extension():
    try:
        press()
    except KeyboardInterrupt:
        raise ImportError("could not load") from None

def press_in_a_finaliser():
    type("Doomed", (), dict(__del__=lambda self: press()))()
    for _ in range(2000):
        time.sleep(0.01)

def exhaust():
    raise MemoryError

class Finder:
    def find_spec(self, name, *_):
        if name == "numpy":
            {event}()

sys.meta_path.insert(0, Finder())
from meshforest.host.cli import main, progress
progress.PATIENCE = 3600
status = main()
press()
sys.exit(status)
"""


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("press", "interrupted"),
        ("press_in_an_extension", "interrupted"),
        ("press_in_a_finaliser", "interrupted"),
        ("exhaust", "out of memory"),
    ],
)
def test_a_stop_during_start_up_gives_one_line(event, cause):
    command = [sys.executable, "-c", COMMAND.format(event=event), "cycles", "--side", "2"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (1, "", f"meshforest: {cause}\n")


def test_running_out_of_memory_later_gives_one_line(cli, graph_file, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(solver, "check", exhaust)
    done = cli("run", graph_file("a b 1\n"), "--engine", "emulator")
    assert done == (1, "", "meshforest: out of memory\n")


def test_the_lazy_names_act_as_plain_ones():
    code = "import meshforest as m; assert {*m.__all__} <= {*dir(m)}; from meshforest import *"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert sorted(meshforest._MODULES) == sorted(meshforest.__all__)
    assert not hasattr(meshforest, "absent")
