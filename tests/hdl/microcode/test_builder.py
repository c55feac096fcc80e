import inspect
import runpy
import subprocess
import sys

import numpy as np
import pytest

from meshforest import Config, InputError, ProgramBuilder, ProgramError, generate, simulate
from support.tools import ROOT, needs_icarus

GIVEN = np.random.default_rng(0).integers(6, size=(16, 2))
A, B = GIVEN.T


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
        (lambda m, a: m.copy(a, 0.5), "integer"),
        (lambda m, a: m.sort(by=a), "a list of fields"),
        (lambda m, a: m.field("a"), "already a field"),
        (lambda m, a: (m.finish(a), m.copy(a, 1)), "already finished"),
    ],
)
def test_misuse_names_the_users_line(misuse, message):
    mesh = ProgramBuilder(Config(side=2, registers=4), ["a"])
    line = inspect.getsourcelines(misuse)[1]
    with pytest.raises(ProgramError, match=rf"test_builder.py, line {line}: .*{message}"):
        misuse(mesh, *mesh.inputs)


def example(name):
    return runpy.run_path(ROOT / "examples" / name)["program"]


@pytest.mark.parametrize("records", [[], [(1,)], [(1, -1)], [(1, 0.5)], [(1, 1)] * 17])
def test_bad_records_are_refused(records):
    with pytest.raises(InputError):
        simulate(example("sort_records.py"), records, "emulator")


@pytest.mark.parametrize(
    ("name", "engine"),
    [
        *(
            (name, engine)
            for name in ("sort_records.py", "degrees.py")
            for engine in ("verilator", "emulator")
        ),
        ("sort_records.py", "amaranth"),
        ("sort_records.py", "lockstep"),
        pytest.param("sort_records.py", "icarus", marks=needs_icarus),
    ],
)
def test_examples_match_numpy(name, engine):
    path = ROOT / "examples" / name
    output = subprocess.check_output([sys.executable, path, engine], text=True)
    assert output == f"matches NumPy: {example(name).worst_case} cycles in {engine}\n"
    assert len(path.read_text().splitlines()) < 40


@needs_icarus
def test_a_users_program_exports_as_a_core(tmp_path, monkeypatch):
    generate(example("sort_records.py"), tmp_path, "sorter")
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    assert subprocess.run([sys.executable, tmp_path / "bench.py", "icarus"]).returncode == 0
