"""Runs cocotb tests on `core.v` in Icarus: `cocotb_runner.py MODULE [TESTCASE]`.

It runs as a process, since cocotb's runner takes its settings from the process's variables.
"""

import os
import signal
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from find_libpython import find_libpython


def passes(module: str, testcase: str | None = None) -> bool:
    if library := find_libpython():  # the user's setting may be for another Python
        os.environ["LIBPYTHON_LOC"] = library
    runner = get_runner("icarus")
    common = {"hdl_toplevel": "meshforest_core", "build_dir": Path.cwd()}
    runner.build(sources=["core.v"], build_args=["-g2005"], timescale=("1ns", "1ps"), **common)
    ran, failed = get_results(runner.test(module, testcase=testcase, **common))
    return ran > 0 and not failed


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding ends the simulator too
    sys.exit(not passes(*sys.argv[1:]))
