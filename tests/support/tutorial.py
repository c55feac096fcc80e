"""Runs the commands of docs/tutorial.md."""

import os
import re
import subprocess

from support.tools import ROOT


def run_tutorial(scripts, folder):
    """`scripts` is the folder that holds `meshforest` and `python`."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    # cocotb's runner changes its ways when it sees pytest's variable.
    variables = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    variables["PATH"] = f"{scripts}{os.pathsep}{variables['PATH']}"
    command = ["bash", "-ec", "".join(blocks)]
    output = subprocess.check_output(command, cwd=folder, env=variables, text=True)
    for expected in ("weight      131", "engine      netlist", "FAIL=0", "30\n0\n0\n2\n"):
        assert expected in output
    assert len((folder / "forest.csv").read_text().splitlines()) == 6
    assert all(
        (folder / name).stat().st_size
        for name in ("roads.html", "roads.vcd", "leveller/meshforest.v")
    )
