"""Operations give nothing back, and a program that counts on a result is told so."""

import code
import inspect

import pytest

from meshforest import Config, ProgramBuilder, ProgramError, simulate
from support.reports import read_report


@pytest.fixture
def mesh():
    return ProgramBuilder(Config(side=2), ["x", "c"])


@pytest.mark.parametrize(
    "use",
    [
        lambda m, x, c: m.add(x, 1, where=m.equal(c, x, 4)),
        lambda m, x, c: m.add(x, m.equal(c, x, 4)),
        lambda m, x, c: m.add(m.equal(c, x, 4), 1),
        lambda m, x, c: m.scan(x, by=m.equal(c, x, 4)),
        lambda m, x, c: m.reduce(x, axis=m.equal(c, x, 4)),
        lambda m, x, c: m.shift(x, fill=m.equal(c, x, 4)),
        lambda m, x, c: m.sort(by=[m.equal(c, x, 4)]),
        lambda m, x, c: m.until_stable(x, at_most=2, changed=m.equal(c, x, 4)),
        lambda m, x, c: m.field("new", m.equal(c, x, 4)),
        lambda m, x, c: m.finish(m.equal(c, x, 4)),
        lambda m, x, c: 1 if m.equal(c, x, 4) else 0,
        lambda m, x, c: m.equal(c, x, 4) == 1,
        lambda m, x, c: m.equal(c, x, 4) != 1,
        lambda m, x, c: 1 + m.equal(c, x, 4),
        lambda m, x, c: m.equal(c, x, 4).add(x, 1),
        lambda m, x, c: m.equal(c, x, 4)[0],
        lambda m, x, c: range(m.equal(c, x, 4)),
    ],
)
def test_any_use_of_a_result_names_the_line(mesh, use):
    line = inspect.getsourcelines(use)[1]
    message = f"test_results.py, line {line}: `equal` on line {line} gives nothing back"
    with pytest.raises(ProgramError, match=message):
        use(mesh, *mesh.inputs)


@pytest.mark.parametrize(
    ("block", "advice"),
    [
        (lambda m, x: m.repeat(3), "pass index=i"),
        (lambda m, x: m.until_stable(x, at_most=3), "pass index=i"),
        (lambda m, x: m.phase("work"), "`phase` gives nothing"),
    ],
)
@pytest.mark.parametrize("use", [lambda m, x, i: m.add(x, i), lambda m, x, i: m.add(x, 1, where=i)])
def test_a_block_gives_nothing_for_as(mesh, block, advice, use):
    line, x = inspect.getsourcelines(use)[1], mesh.inputs[0]
    with pytest.raises(ProgramError, match=f"line {line}: .*{advice}"), block(mesh, x) as i:
        use(mesh, x, i)


def test_a_prompt_prints_nothing_for_an_operation(mesh, capsys, tmp_path):
    console = code.InteractiveConsole({"mesh": mesh, "x": mesh.inputs[0]})
    for line in ("add(x, 1)", "scan(x)", "add(target=x, value=2)"):
        console.push(f"mesh.{line}")
    console.push("program = mesh.finish(x)")
    assert capsys.readouterr() == ("", "")
    run = simulate(console.locals["program"], [[1, 0]], "emulator", report=tmp_path / "r.html")
    assert run.records == [(4,)]
    titles = [entry["title"] for entry in read_report(tmp_path / "r.html")["outline"]]
    assert titles[-5:] == ["<console>", "add(…)", "scan(…)", "add(…)", "finish(…)"]


def test_a_field_is_no_sequence():
    (x,) = ProgramBuilder(Config(side=2), ["x"]).inputs
    with pytest.raises(TypeError, match="not iterable"):
        list(x)
    with pytest.raises(ProgramError, match=r"line \d+: .* pass where=FIELD"):
        x[0] = 1
