"""`yosys -ql LOG SCRIPT`, for `pyosys`, which has no command of its own.

It runs as a process, since Yosys keeps global state and exits on an error.
"""

import os
import sys
from importlib import import_module

if __name__ == "__main__":
    _, log, script = sys.argv[1:]
    with open(log, "w") as file:
        os.dup2(file.fileno(), sys.stdout.fileno())  # errors still go to standard error
    import_module("pyosys.libyosys").run_pass(f"script {script}")
