import pytest

from meshforest.sim.rtl.icarus import run_bench
from support import routine_benches
from support.tools import needs_icarus


@needs_icarus
@pytest.mark.parametrize("bench", routine_benches.PROGRAMS)
def test_routine_under_cocotb(bench, tmp_path):
    program = routine_benches.PROGRAMS[bench](routine_benches.CONFIG)
    run_bench(program, routine_benches.__name__, tmp_path, {}, testcase=bench)
