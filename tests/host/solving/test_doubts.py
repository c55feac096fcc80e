"""Mistakes that show only with a program's data: each is a warning, and its cure has none."""

import inspect
import json
import warnings

import pytest

from meshforest import Config, ProgramBuilder, ProgramWarning, simulate

FIVE = [(50, 0), (20, 0), (90, 0), (30, 0), (10, 0)]
FULL = [(n + 1, n // 4) for n in range(16)]


def doubts(build, records, **config):
    mesh = ProgramBuilder(Config(side=4, **config), ["x", "y"])
    build(mesh, *mesh.inputs)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        simulate(mesh.finish(mesh.inputs[0]), records, "emulator")
    assert all(each.category is ProgramWarning and each.filename == __file__ for each in caught)
    return [str(each.message) for each in caught]


def count_down(mesh, x, **options):
    with mesh.until_stable(x, **options):
        mesh.subtract(x, 1, where=x)


def in_a_loop(mesh, turns, body, index=None):
    with mesh.repeat(turns, index=index):
        body()


def z_sort(mesh, x, carry=()):
    mesh.sort(by=[mesh.padding, x], carry=carry, order="z")


@pytest.mark.parametrize(
    ("build", "records", "message"),
    [
        (lambda m, x, y: m.sort(by=[m.padding, x], order="z"), FIVE, "left 1 of the 5 records"),
        (lambda m, x, y: m.sort(by=[x]), FIVE, "this sort left 5 of the 5"),
        (lambda m, x, y: m.reduce(x, "minimum"), FIVE, "wins this minimum, with 0 in place of 10"),
        (lambda m, x, y: m.reduce(x, "minimum", axis=0), FIVE, "with 0 in place of 10"),
        (lambda m, x, y: m.scan(x, "minimum", reverse=True), FIVE, "an empty PE wins"),
        (lambda m, x, y: m.sort(by=[x], axis=1), FIVE, "left 5 of the 5"),
        (lambda m, x, y: m.compact([x], keep=x, order="z"), FIVE, "this compact left 1"),
        (lambda m, x, y: (m.sort(by=[x]), m.scan(x)), FIVE, "left 5"),
        (lambda m, x, y: (m.copy(y, x), m.sort(by=[y]), m.copy(x, y)), FIVE, "left 5"),
        (lambda m, x, y: in_a_loop(m, 2, lambda: m.sort(by=[x])), FIVE, "left 5"),
        (lambda m, x, y: (m.sort(by=[x]), m.broadcast(x, 2)), FIVE, "at place 2"),
        (lambda m, x, y: (m.sort(by=[x]), m.shift(x)), FIVE, "left 3"),
        (lambda m, x, y: (m.copy(y, x), m.sort(by=[y]), m.scan(x, by=y)), FIVE, "left 5"),
        (lambda m, x, y: m.sort(by=[y], carry=iter([x]), order="z"), [(9, 1)] * 3, "left 3"),
        (lambda m, x, y: m.compact(iter([x]), keep=x, order="z"), FIVE, "left 1"),
        (lambda m, x, y: m.lookup(x, y, keys=y, values=x), FIVE, "for the key 0, lookup took"),
        (lambda m, x, y: (m.copy(y, x), m.sort(by=[y]), m.add(x, y)), FIVE, "left 5"),
        (lambda m, x, y: (m.copy(y, x), m.sort(by=[y]), m.greater(x, y, 9)), FIVE, "left 5"),
        (lambda m, x, y: m.lookup(x, y, keys=x, values=y, default=9), FIVE, "for the key 0"),
        (lambda m, x, y: m.lookup(x, y, keys=x, values=y, default=x), FIVE, "for the key 0"),
        (lambda m, x, y: (m.sort(by=[x], axis=0), m.broadcast(x, axis=0)), FIVE, "at place 0"),
        (lambda m, x, y: (m.sort(by=[x]), m.broadcast(x, axis=0)), FIVE, "at place 0"),
        (lambda m, x, y: (m.sort(by=[x], axis=1), m.broadcast(x, axis=0)), FULL[:8], "at place 0"),
        (lambda m, x, y: (m.sort(by=[x]), m.shift(x, 0, 2**70, wrap=True)), FIVE, "left 5"),
        (lambda m, x, y: (m.sort(by=[x]), m.shift(x, 1, -2)), FIVE, "left 3"),
        (lambda m, x, y: m.broadcast(x, y), [(1, 2), (1, 2), (1, 1)], "both 1 and 2"),
        (lambda m, x, y: m.broadcast(x, y), FULL, "of the mesh, but `y` is both 0 and 3"),
        (lambda m, x, y: m.broadcast(x, y, axis=1), FULL, "along axis 1, but `y` is both 0 and 3"),
        (lambda m, x, y: m.broadcast(x, m.field("k", 4), axis=0), FULL, "0 to 3, but `k` is 4"),
        (lambda m, x, y: in_a_loop(m, 17, lambda: m.broadcast(x, y), y), FULL, "`y` is 16"),
    ],
)
def test_a_doubt_names_its_line(build, records, message):
    (doubt,) = doubts(build, records)
    assert doubt.startswith(f"{__file__}, line {inspect.getsourcelines(build)[1]}: ")
    assert message in doubt


@pytest.mark.parametrize(
    ("build", "records"),
    [
        (lambda m, x, y: z_sort(m, x), FULL),
        (lambda m, x, y: m.reduce(x, "minimum"), FULL),
        (lambda m, x, y: m.reduce(y, "minimum"), FIVE),
        (lambda m, x, y: m.scan(x, "minimum"), FIVE),
        (lambda m, x, y: m.scan(x, "minimum", by=m.padding, reverse=True), FIVE),
        (lambda m, x, y: (m.bitwise_not(x, where=m.padding), m.reduce(x, "minimum")), FIVE),
        (lambda m, x, y: z_sort(m, x), FIVE[:2]),
        (lambda m, x, y: m.sort(by=[m.padding, x]), FIVE),
        (lambda m, x, y: (z_sort(m, x), m.sort(by=[m.padding, x])), FIVE),
        (lambda m, x, y: (m.index(y), z_sort(m, x, [y]), m.sort(by=[y], carry=[x])), FIVE),
        (lambda m, x, y: (m.copy(x, 65535, where=m.padding), m.sort(by=[x])), FIVE),
        (lambda m, x, y: (z_sort(m, x), m.broadcast(x, 4)), FIVE),
        (lambda m, x, y: (m.copy(y, x), m.sort(by=[y])), FIVE),
        (lambda m, x, y: (m.less(y, x, 40), m.compact([x], keep=y)), FIVE),
        (lambda m, x, y: (m.sort(by=[x]), m.index(x)), FIVE),
        (lambda m, x, y: (m.sort(by=[x], axis=0), m.shift(x, 0, -1)), FIVE[:3]),
        (lambda m, x, y: m.broadcast(x, y), [(5, 2), (6, 2), (7, 2)]),
        (lambda m, x, y: m.lookup(x, y, keys=y, values=x), [(5, 1), (6, 2)]),
        (
            lambda m, x, y: (m.bitwise_not(x, where=m.padding), m.lookup(x, y, keys=y, values=x)),
            FIVE,
        ),
        (lambda m, x, y: m.lookup(x, y, keys=x, values=y), FIVE),
        (lambda m, x, y: (m.index(y), m.lookup(x, x, keys=y, values=y)), FIVE),
        (lambda m, x, y: (m.sort(by=[m.padding, x]), m.shift(x)), FIVE),
        (lambda m, x, y: (m.sort(by=[m.padding, x], axis=0), m.broadcast(x, axis=0)), FIVE),
        (lambda m, x, y: (m.compact([x], keep=x), m.shift(x, 1)), FIVE),
        (lambda m, x, y: (m.sort(by=[m.padding, x]), m.broadcast(x, axis=0)), FIVE),
        (lambda m, x, y: (m.less(y, x, 40), m.compact([x], keep=y), m.broadcast(x, axis=0)), FIVE),
        (lambda m, x, y: m.sort(by=[x]), [(0, 0)] * 5),
        (lambda m, x, y: m.broadcast(x, y, axis=0), FULL),
        (lambda m, x, y: in_a_loop(m, 16, lambda: m.broadcast(x, y), y), FULL),
        (lambda m, x, y: count_down(m, x, at_most=17), FULL),
        (lambda m, x, y: count_down(m, x, at_most=2, changed=y), FULL),
    ],
)
def test_a_right_program_has_none(build, records):
    assert doubts(build, records) == []


@pytest.mark.parametrize(
    "never",
    [
        lambda m, x: m.less(x, x, 0),
        lambda m, x: m.greater(x, 0, x),
        lambda m, x: m.greater(x, x, 65535),
        lambda m, x: m.less(x, x, x),
        lambda m, x: m.less(x, x, -32768, signed=True),
        lambda m, x: m.greater(x, x, 32767, signed=True),
    ],
)
@pytest.mark.filterwarnings("error::meshforest.ProgramWarning")
def test_a_comparison_that_never_holds_is_doubted_at_once(never):
    mesh = ProgramBuilder(Config(side=2), ["x"])
    (x,) = mesh.inputs
    mesh.less(x, x, 0, signed=True), mesh.less(x, 0, x), mesh.greater(x, x, 65534)
    with pytest.warns(ProgramWarning, match=f"line {inspect.getsourcelines(never)[1]}: this never"):
        never(mesh, x)


def test_a_lookup_knows_where_a_sort_has_moved_its_table():
    def build(mesh, x, y):
        keys, values = mesh.field("keys", y), mesh.field("values", x)
        mesh.sort(by=[values], carry=[keys])
        mesh.lookup(x, y, keys=keys, values=values)

    (doubt,) = doubts(build, FIVE)
    assert "for the key 0, lookup took" in doubt


def test_a_loop_that_runs_out_of_turns_in_just_one_turn_of_a_long_outer_loop():
    def build(mesh, x, y):
        with mesh.repeat(500, index=y):
            mesh.equal(x, y, 333)
            count_down(mesh, x, at_most=1)

    line = inspect.getsourcelines(count_down)[1] + 1
    (doubt,) = doubts(build, FULL)
    assert f"line {line}: until_stable stopped at at_most=1" in doubt


def test_the_command_gives_a_doubt_as_a_notice(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from meshforest import Config, ProgramBuilder\n"
        "mesh, records = ProgramBuilder(Config(side=2), ['x']), [[2], [1]]\n"
        "mesh.sort(by=mesh.inputs)\n"
        "mesh.less(mesh.field('c'), mesh.padding, 0)\n"
        "program = mesh.finish(*mesh.inputs)\n"
    )
    line = "--engine emulator --json --program"
    status, output, messages = cli("run", *line.split(), tmp_path / "mine.py")
    never, notice = json.loads(output)["notices"]
    assert "line 4: this never holds" in never and messages.count(never) == 1
    assert never in cli("cycles", "--program", tmp_path / "mine.py")[2]
    assert status == 0 and notice in messages and "mine.py, line 3: this sort left 2" in notice
