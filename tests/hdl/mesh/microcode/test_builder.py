import inspect
import operator
import random
import re
import runpy
import subprocess
import sys
from itertools import groupby

import numpy as np
import pytest

from meshforest import Config, InputError, ProgramBuilder, ProgramError, generate, simulate
from meshforest.hdl.mesh.geometry import indices, z_order
from support.tools import ROOT, needs_icarus

GIVEN = np.random.default_rng(0).integers(6, size=(16, 2))
A, B = GIVEN.T
EXAMPLES = ["sort_records", "degrees", "life", "image_components", "matrix_multiply"]
EXAMPLES += ["bipartite", "clusters", "spiral"]
EXAMPLES = [f"{name}.py" for name in EXAMPLES]
GRID = A.reshape(4, 4)
Z = indices(Config(side=4), z_order(Config(side=4)))


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (lambda m, a, b: m.copy(a, 9, where=b), np.where(B, 9, A)),
        (lambda m, a, b: m.add(a, a, where=b), np.where(B, 2 * A, A)),
        (lambda m, a, b: m.subtract(a, b, where=a), np.where(A, (A - B) % 2**16, 0)),
        (lambda m, a, b: m.minimum(a, b), np.minimum(A, B)),
        (lambda m, a, b: m.maximum(a, np.int64(3)), np.maximum(A, 3)),
        (lambda m, a, b: m.less(a, a, b), A < B),
        (lambda m, a, b: m.equal(a, b, 2), B == 2),
        (lambda m, a, b: m.index(a), np.arange(16)),
        (lambda m, a, b: m.shift(a), np.where(np.arange(16) % 4, np.roll(A, 1), 0)),
        (lambda m, a, b: m.shift(a, axis=1, step=-1), np.r_[A[4:], [0] * 4]),
        (lambda m, a, b: m.scan(a), A.cumsum()),
        (lambda m, a, b: m.scan(a, reverse=True), A[::-1].cumsum()[::-1]),
        (lambda m, a, b: m.compact([a], keep=b), np.r_[A[B != 0], A[B == 0]]),
        (lambda m, a, b: m.sort(by=[b, a]), A[np.lexsort((A, B))]),
        (
            lambda m, a, b: m.lookup(a, m.field("q", 3), keys=b, values=a, default=7),
            [A[B == 3].min()] * 16,
        ),
        (lambda m, a, b: m.lookup(a, m.field("q", 8), keys=b, values=a, default=7), [7] * 16),
        (lambda m, a, b: None, A),
        (lambda m, a, b: m.equal(a, b, value=2), B == 2),
        (lambda m, a, b: m.less(a, b, right=2), B < 2),
        (lambda m, a, b: m.less(a, 2, b), B > 2),
        (lambda m, a, b: m.coordinate(a, 1), np.arange(16) // 4),
        (lambda m, a, b: m.index(a, order="z"), Z),
        (lambda m, a, b: m.sort(by=[a], order="z"), np.sort(A)[Z]),
        (lambda m, a, b: m.scan(a, order="z"), A[np.argsort(Z)].cumsum()[Z]),
        (lambda m, a, b: m.shift(a, 1, 3), np.r_[[0] * 12, A[:4]]),
        (lambda m, a, b: m.shift(a, 1, -9), [0] * 16),
        (lambda m, a, b: m.shift(a, 0, 0), A),
        (lambda m, a, b: m.shift(a, 0, 6, wrap=True), np.roll(GRID, 6, 1).ravel()),
        (lambda m, a, b: m.shift(a, 1, -1, wrap=True), np.roll(GRID, -1, 0).ravel()),
        (lambda m, a, b: m.reduce(a), [A.sum()] * 16),
        (lambda m, a, b: m.reduce(a, "maximum", axis=0), GRID.max(1).repeat(4)),
        (lambda m, a, b: m.broadcast(a, 7), [A[7]] * 16),
        (lambda m, a, b: m.broadcast(a, m.field("row", 2), axis=1), np.tile(GRID[2], 4)),
        (lambda m, a, b: m.greater(a, a, b), A > B),
        (lambda m, a, b: m.greater(a, 3, b), B < 3),
        (lambda m, a, b: m.logical_not(a), A == 0),
        (lambda m, a, b: m.logical_not(a, where=b), np.where(B, A == 0, A)),
        (lambda m, a, b: m.parity(a, 0), np.arange(16) % 2),
        (lambda m, a, b: m.parity(a, axis=1), np.arange(16) // 4 % 2),
        (lambda m, a, b: m.parity(a), np.indices((4, 4)).sum(0).ravel() % 2),
        (lambda m, a, b: m.shift(a, 1, 1, fill=65535), np.r_[[65535] * 4, A[:12]]),
        (lambda m, a, b: m.shift(a, 1, -2, fill=b), np.r_[A[8:], B[8:]]),
        (lambda m, a, b: m.shift(a, fill=a), GRID[:, [0, 0, 1, 2]].ravel()),
        (lambda m, a, b: m.scan(a, axis=0), GRID.cumsum(1).ravel()),
        (lambda m, a, b: m.scan(a, axis=1, reverse=True), GRID[::-1].cumsum(0)[::-1].ravel()),
        (lambda m, a, b: m.sort(by=[a], axis=0), np.sort(GRID, 1).ravel()),
        (lambda m, a, b: m.sort(by=[a], axis=1), np.sort(GRID, 0).ravel()),
        (lambda m, a, b: m.copy(a, 9, where=None), [9] * 16),
        (lambda m, a, b: m.add(a, -3), (A - 3) % 2**16),
        (lambda m, a, b: (m.add(a, -3), m.less(a, a, -1, signed=True)), A - 3 < -1),
        (lambda m, a, b: (m.add(a, -3), m.greater(a, b, a, signed=True)), B > A - 3),
        (lambda m, a, b: (m.multiply(a, -1), m.greater(a, -2, a, signed=True)), A > 2),
        (lambda m, a, b: m.divide(a, 2, where=b), np.where(B, A // 2, A)),
        (lambda m, a, b: m.divide(b, 4, remainder=a), B % 4),
    ],
)
def test_operations_match_numpy(operation, expected):
    mesh = ProgramBuilder(Config(side=4), ["a", "b"])
    operation(mesh, *mesh.inputs)
    program = mesh.finish(mesh.inputs[0])
    run = simulate(program, GIVEN, "emulator")
    assert np.array_equal(np.ravel(run.records), expected)
    assert run.cycles.compute == program.worst_case


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda m, a: [m.field(f"f{n}") for n in range(9)], "needs 5 registers, but a PE has 4"),
        (lambda m, a: m.lookup(a, a, keys=a, values=a), r"needs \d+ registers"),
        (lambda m, a: m.copy(a, 2**16), "does not fit"),
        (lambda m, a: m.copy(ProgramBuilder(Config(side=2), ["a"]).inputs[0], 1), "not a field"),
        (lambda m, a: m.sort(by=[a], carry=[a]), "only once"),
        (lambda m, a: m.copy(a, 0.5), "whole number"),
        (lambda m, a: m.sort(by=a), "a list of fields"),
        (lambda m, a: m.field("a"), "already a field"),
        (lambda m, a: (m.finish(a), m.copy(a, 1)), "already finished"),
        (lambda m, a: 1 if a == 3 else 0, r"equal\(target"),
        (lambda m, a: a != m.padding, r"equal\(target"),
        (lambda m, a: 3 > a, r"less or greater\(target"),  # noqa: SIM300
        (lambda m, a: not a, "where=FIELD"),
        (lambda m, a: m.copy(a, a + 1), r"add\(target"),
        (lambda m, a: np.int64(2) * a, r"multiply\(target"),
        (lambda m, a: range(a), "repeat"),
        (lambda m, a: m.repeat(a), "plain number"),
        (lambda m, a: (m.repeat(3), m.finish(a)), r"`repeat` on line \d+ .* without `with`"),
        (lambda m, a: a[0], "broadcast or lookup"),
        (lambda m, a: m.scan(a, by=[a]), "`by` is one field"),
        (lambda m, a: m.until_stable(a, at_most=0), "1 to .* turns"),
        (lambda m, a: list(m.repeat(3)), "`with` statement"),
        (lambda m, a: a % 3, r"divide\(target"),
        (lambda m, a: m.divide(a, 0), "divides by 0"),
        (lambda m, a: m.divide(a, -2), "for unsigned words, not -2"),
        (lambda m, a: m.divide(a, 2, remainder=a), "only once"),
        (lambda m, a: m.copy(a, -(2**15) - 1), "does not fit"),
        (lambda m, a: m.less(a, a, -1), "pass signed=True"),
        (lambda m, a: m.maximum(a, -1), "pass signed=True"),
        (lambda m, a: m.less(a, a, 2**15, signed=True), "-32,768 to 32,767, not 32768"),
        (lambda m, a: m.send(a, 1, to=4), "to is 0 to 3, not 4"),
        (lambda m, a: m.forest(a, a, a, []), "needs a weight"),
        (lambda m, a: m.components(a, a, a, algorithm="prim"), "must be one of"),
        (lambda m, a: m.finish([a]), "one by one"),
        (lambda m, a: m.phase("load"), "already"),
        (lambda m, a: m.broadcast(a, 2, axis=0), "source is 0 to 1, not 2"),
        (lambda m, a: m.equal(a, a), "one value"),
        (lambda m, a: m.shift(a, -1), "0 along a row or 1 down a column, not -1; .* negative step"),
        (lambda m, a: m.reduce(a, axis=-1), "not -1; what NumPy calls -1 is 0 here$"),
        (lambda m, a: m.parity(a, -2), "not -2"),
        (lambda m, a: m.sort(by=[a], axis=2), "down a column, not 2$"),
        (lambda m, a: m.scan(a, axis=0, order="z"), "does not go with axis"),
        (lambda m, a: m.shift(a, wrap=True, fill=1), "no place is left to fill"),
        (lambda m, a: m.repeat(2**16, index=a), "up to 65,535 turns"),
        (lambda m, a: m.until_stable(a, at_most=2, index=a), "only once"),
    ],
)
def test_misuse_names_the_users_line(misuse, message):
    mesh = ProgramBuilder(Config(side=2, registers=4), ["a"])
    line = inspect.getsourcelines(misuse)[1]
    with pytest.raises(ProgramError, match=rf"test_builder.py, line {line}: .*{message}"):
        misuse(mesh, *mesh.inputs)


@pytest.mark.parametrize("dims", [2, 3])
@pytest.mark.parametrize("along", [{}, {"order": "z"}, {"axis": 0}, {"axis": 1}])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_scan_starts_anew_at_each_run_though_its_key_recurs(dims, along, reverse):
    config = Config(side=4, dims=dims, registers=9)
    mesh = ProgramBuilder(config, ["x", "key"])
    x, key = mesh.inputs
    mesh.scan(x, by=key, reverse=reverse, **along)
    program, pes = mesh.finish(x), np.arange(config.pes)
    lines = [np.argsort(indices(config, z_order(config))) if "order" in along else pes]
    if "axis" in along:
        lines = np.moveaxis(pes.reshape([4] * dims), -1 - along["axis"], -1).reshape(-1, 4)
    for seed in range(10):
        given, sums = np.random.default_rng(seed).integers([99, 2], size=(config.pes, 2)), {}
        for line in lines:
            for _, run in groupby(line[::-1] if reverse else line, lambda pe: given[pe, 1]):  # noqa: B023
                members = list(run)
                sums |= zip(members, given[members, 0].cumsum(), strict=True)
        assert simulate(program, given, "emulator").records == [(sums[pe],) for pe in pes]


def test_the_cycles_that_the_docs_give():
    def cycles(name, *arguments):
        mesh = ProgramBuilder(Config(side=8), ["a", "b"])
        a, b = mesh.inputs
        getattr(mesh, name)(a, *(b if each == "b" else each for each in arguments))
        return mesh.finish(a).worst_case

    slow = ["multiply", "bitwise_and", "bitwise_or", "shift_right"]
    assert [cycles(name, "b") for name in [*slow, "bitwise_xor"]] == [212, 245, 245, 246, 261]
    assert [cycles(name, 3) for name in slow] == [212, 245, 245, 246]
    assert [cycles("shift_left", places) for places in ("b", 3, 4)] == [148, 16, 20]
    assert (cycles("index"), cycles("coordinate", 0), cycles("parity", 0)) == (13, 7, 3)
    quick = [("bitwise_not",), ("logical_not",), ("bitwise_xor", 3), ("greater", 3, "b")]
    quick += [(name, "b") for name in ("copy", "add", "subtract", "minimum", "maximum")]
    assert max(cycles(*call) for call in quick) < 10


@pytest.mark.parametrize(
    "change",
    [
        lambda m, i: m.multiply(i, 2),
        lambda m, i: m.sort(by=[i]),
        lambda m, i: m.shift(i),
        lambda m, i: m.until_stable(m.padding, at_most=2, changed=i),
        lambda m, i: m.repeat(2, index=i).__enter__(),
    ],
)
def test_a_loops_body_cannot_change_its_index(change):
    mesh, line = ProgramBuilder(Config(side=2), ["i"]), inspect.getsourcelines(change)[1]
    with pytest.raises(ProgramError, match=f"line {line}: i counts"):
        with mesh.repeat(3, index=mesh.inputs[0]):
            change(mesh, *mesh.inputs)


def test_a_loops_index_counts_its_turns_from_0():
    mesh = ProgramBuilder(Config(side=2), ["x"])
    (x,), (i, j, digits, turns) = mesh.inputs, map(mesh.field, ["i", "j", "digits", "turns"])
    with mesh.repeat(2, index=i), mesh.repeat(3, index=j):
        mesh.shift_left(digits, 2)
        mesh.add(digits, i)
        mesh.add(digits, j)
    with mesh.until_stable(x, at_most=9, index=turns):
        mesh.subtract(x, 1, where=x)
    program = mesh.finish(digits, i, turns)
    assert simulate(program, [[4]], "emulator").records == [(int("012123", 4), 2, 5)]


@pytest.mark.parametrize("bits", [11, 16])
@pytest.mark.parametrize(
    ("name", "operation"),
    [
        ("multiply", operator.mul),
        ("bitwise_and", operator.and_),
        ("bitwise_or", operator.or_),
        ("bitwise_xor", operator.xor),
        ("shift_left", operator.lshift),
        ("shift_right", operator.rshift),
    ],
)
def test_arithmetic_matches_python(bits, name, operation):
    rng, ones = random.Random(0), 2**bits - 1
    rights = range(bits + 2) if "shift" in name else [0, ones, *rng.sample(range(ones), 9)]
    given = [(left, right) for right in rights for left in (ones, rng.randrange(ones))]
    mesh = ProgramBuilder(Config(side=8, word_bits=bits), ["a", "b"])
    a, b = mesh.inputs
    by_constant, inverted = mesh.field("by_constant", a), mesh.field("inverted", a)
    getattr(mesh, name)(by_constant, 5, where=b)
    mesh.bitwise_not(inverted)
    getattr(mesh, name)(a, b)
    assert simulate(mesh.finish(a, by_constant, inverted), given, "emulator").records == [
        (operation(x, y) & ones, operation(x, 5) & ones if y else x, ~x & ones) for x, y in given
    ]


@pytest.mark.parametrize("engine", ["emulator", pytest.param("lockstep", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("start", "at_most"), [(0, 9), (5, 6), (5, 5), (5, 1)])
def test_nested_loops_stop_when_stable_or_at_their_bound(engine, start, at_most):
    mesh = ProgramBuilder(Config(side=2, tile=1), ["x"])
    (x,), turns, changed = mesh.inputs, mesh.field("turns"), mesh.field("changed")
    with mesh.repeat(3), mesh.temporary("left", x) as left:
        with mesh.phase("count down"), mesh.until_stable(left, at_most=at_most, changed=changed):
            mesh.subtract(left, 1, where=left)
            with mesh.repeat(2):
                mesh.add(turns, 1)
    program = mesh.finish(turns, changed)
    run = simulate(program, [[0], [0], [start]], engine)
    assert run.records == [(6 * min(start + 1, at_most), int(at_most <= start))] * 3
    assert (run.cycles.compute == program.worst_case) == (at_most <= start)
    assert list(program.phases) == ["compute", "count down"]


@pytest.mark.parametrize("word_bits", [6, 16])
def test_division_with_remainder(word_bits):
    ones, rng = 2**word_bits - 1, random.Random(word_bits)
    edges = [0, 1, 2, ones // 2, ones // 2 + 1, ones]
    given = [(x, y) for x in edges for y in edges]
    given += [(rng.randrange(ones), rng.randrange(ones) >> rng.randrange(6)) for _ in range(12)]
    mesh = ProgramBuilder(Config(side=4, word_bits=word_bits), ["x", "y"])
    x, y = mesh.inputs
    mesh.divide(x, y, remainder=y)
    program = mesh.finish(x, y)
    for part in (given[:16], given[16:32], given[32:]):
        expected = [divmod(x, y) if y else (ones, x) for x, y in part]
        assert simulate(program, part, "emulator").records == expected


@pytest.mark.parametrize(("combine", "rule"), [("add", sum), ("minimum", min), ("maximum", max)])
@pytest.mark.parametrize(("side", "dims", "count"), [(2, 2, 4), (4, 3, 50), (32, 2, 1000)])
def test_send_combines_what_arrives_and_leaves_the_rest(combine, rule, side, dims, count):
    mesh = ProgramBuilder(Config(side=side, dims=dims), ["box", "value", "to", "sends"])
    box, value, to, sends = mesh.inputs
    mesh.send(box, value, to=to, combine=combine, where=sends)
    mesh.send(sends, 1, to=0)
    rng = random.Random(count)
    words, places = [0, 1, 9, 40000, 65535], [*range(count), count + 1, 65535]
    given = [(*rng.choices(words, k=2), rng.choice(places), rng.randrange(4)) for _ in range(count)]
    arrived = [[v for _, v, place, on in given if on and place == pe] for pe in range(count)]
    assert simulate(mesh.finish(*mesh.inputs), given, "emulator").records == [
        (rule(values) % 2**16 if values else old, v, place, on if pe else count)
        for pe, ((old, v, place, on), values) in enumerate(zip(given, arrived, strict=True))
    ]


def test_a_flat_array_of_truth_values_is_a_list_of_records():
    mesh = ProgramBuilder(Config(side=2), ["x"])
    assert simulate(mesh.finish(*mesh.inputs), np.arange(2) == 0, "emulator").records == [
        (1,),
        (0,),
    ]


def test_a_temporary_gives_its_register_back():
    mesh = ProgramBuilder(Config(side=2, registers=3), ["x"])
    for _ in range(9):
        with mesh.temporary("t") as temporary:
            pass
    with pytest.raises(ProgramError, match="t ended with its `with` block"):
        mesh.copy(temporary, 1)


def test_fields_can_still_be_kept_in_lists_and_dicts():
    mesh = ProgramBuilder(Config(side=2), ["x", "y"])
    x, y = mesh.inputs
    assert ([x, y].index(y), y in [x], {x: 1, y: 2}[y]) == (1, False, 2)


def test_the_microcode_of_life_does_not_grow_with_its_generations(tmp_path):
    longer = tmp_path / "life.py"
    longer.write_text((ROOT / "examples/life.py").read_text().replace("= 8, 10", "= 8, 1000"))
    ten, thousand = example("life.py"), runpy.run_path(longer)["program"]
    assert thousand.microcode_words == ten.microcode_words
    assert thousand.worst_case == 100 * ten.worst_case


def test_the_spiral_takes_the_cycles_that_the_docs_give(tmp_path):
    spreading = tmp_path / "spreading.py"
    source = (ROOT / "examples/image_components.py").read_text()
    spreading.write_text(source.replace("SIDE = 8", "SIDE = 64"))
    spiral, page = runpy.run_path(ROOT / "examples/spiral.py"), ROOT / "docs/programs.md"
    for program in (spiral["program"], runpy.run_path(spreading)["program"]):
        cycles = simulate(program, spiral["records"], "emulator").cycles.compute
        assert f"takes {cycles:,}" in page.read_text()


def example(name):
    return runpy.run_path(ROOT / "examples" / name)["program"]


@pytest.mark.parametrize("records", [[], [(1,)], [(1, -1)], [(1, 0.5)], [(1, 1)] * 17])
def test_bad_records_are_refused(records):
    with pytest.raises(InputError):
        simulate(example("sort_records.py"), records, "emulator")


@pytest.mark.parametrize(
    ("name", "engine"),
    [
        *((name, "emulator") for name in EXAMPLES),
        *(pytest.param(name, "verilator", marks=pytest.mark.slow) for name in EXAMPLES[:-1]),
        pytest.param("spiral.py", "netlist", marks=pytest.mark.slow),
        pytest.param("matrix_multiply.py", "netlist", marks=pytest.mark.slow),
        ("sort_records.py", "amaranth"),
        pytest.param("sort_records.py", "lockstep", marks=pytest.mark.slow),
        pytest.param("sort_records.py", "icarus", marks=needs_icarus),
    ],
)
def test_examples_match_numpy(name, engine):
    path = ROOT / "examples" / name
    output = subprocess.check_output([sys.executable, path, engine], text=True)
    cycles = int(
        re.fullmatch(rf"matches (?:NumPy|SciPy|NetworkX): (\d+) cycles in {engine}\n", output)[1]
    )
    assert (cycles == example(name).worst_case) == (
        name not in ("image_components.py", "spiral.py")
    )
    assert len(path.read_text().splitlines()) < 40


@needs_icarus
def test_a_users_program_exports_as_a_core(tmp_path, monkeypatch):
    generate(example("sort_records.py"), tmp_path, "sorter")
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    assert subprocess.run([sys.executable, tmp_path / "bench.py", "icarus"]).returncode == 0
