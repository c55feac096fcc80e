"""The example and the tutorial, from packages installed outside the checkout."""

import json
import subprocess
import sys

import pytest

from support.tools import ROOT
from support.tutorial import run_tutorial


def call(*command, folder):
    return subprocess.check_output([str(word) for word in command], cwd=folder, text=True)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_example_runs_from_an_installed_package(source, tmp_path):
    call(sys.executable, "-m", "venv", "env", folder=tmp_path)
    pip, requirement = tmp_path / "env/bin/pip", f"git+{ROOT.as_uri()}"
    if source == "wheel":
        call(pip, "wheel", "--quiet", "--no-deps", requirement, folder=tmp_path)
        (requirement,) = tmp_path.glob("*.whl")
    call(pip, "install", "--quiet", requirement, folder=tmp_path)
    example = "run", "--example", "les-miserables", "--json"
    result = json.loads(call(tmp_path / "env/bin/meshforest", *example, folder=tmp_path))
    assert (result["weight"], result["components"], result["engine"]) == ("105", 1, "netlist")
    if source == "wheel":
        run_tutorial(tmp_path / "env/bin", tmp_path)
