from meshforest import Config, ProgramBuilder
from meshforest.hdl.progress import silent
from meshforest.host.solving.simulation import run_records
from meshforest.host.views.report.page import Page


def test_a_mark_sees_the_state_of_its_own_turn_in_long_and_early_ending_loops():
    mesh = ProgramBuilder(Config(side=2), ["x"])
    (x,), count = mesh.inputs, mesh.field("count")
    with mesh.repeat(100), mesh.temporary("left", x) as left:
        with mesh.until_stable(left, at_most=50):
            mesh.subtract(left, 1, where=left)
            mesh.add(count, 1)
    page = Page(run_records(mesh.finish(count), [[2]], "emulator", silent)[1])
    seen = {
        passing.turns: page.read(passing.mark.values["record"][2])[0]
        for passing in page.passings(["line"])
        if passing.mark.values["call"].method == "add"
    }
    assert all(value == 3 * outer + inner + 1 for (outer, inner), value in seen.items())
    assert {(0, 0), (31, 2), (99, 2)} < set(seen) and len(seen) < 3 * 64
