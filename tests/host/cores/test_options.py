import inspect

from meshforest import solve
from meshforest.host.cores import OPTIONS, request_from


def test_solve_takes_each_option_of_a_run_and_leaves_it_out_by_default():
    defaults = {name: each.default for name, each in inspect.signature(solve).parameters.items()}
    assert {name for name, each in OPTIONS.items() if each.is_for_runs} == {*defaults} & {*OPTIONS}
    assert request_from(defaults).given == {}
