"""Optional tools. A test skips without one, unless the run requires them all, as CI's does."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def needs(present, reason):
    required = bool(os.environ.get("MESHFOREST_REQUIRE_TOOLS"))
    return pytest.mark.skipif(not present and not required, reason=reason)


needs_icarus = needs(shutil.which("iverilog"), "Icarus Verilog is not installed")
