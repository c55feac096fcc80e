import sysconfig

from support.tutorial import run_tutorial


def test_the_tutorial(tmp_path):
    run_tutorial(sysconfig.get_path("scripts"), tmp_path)
