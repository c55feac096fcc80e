import pytest
from vcd.reader import TokenKind, tokenize

from meshforest import Config, ProgramBuilder, simulate


@pytest.mark.parametrize("engine", ["emulator", "verilator"])
def test_a_window_has_named_signals_and_the_phase(cli, tmp_path, engine):
    graph, waves = tmp_path / "graph.txt", tmp_path / "run.vcd"
    graph.write_text("a b 701\nb c 501\nc d 901\nd a 601\n")
    assert cli("run", graph, "--engine", engine, "--waves", waves, "--window", "10:80")[0] == 0

    names, scope, times, changes = {}, "", [], {}
    with waves.open("rb") as file:
        for token in tokenize(file):
            if token.kind == TokenKind.SCOPE:
                scope = token.data.ident
            elif token.kind == TokenKind.VAR:
                names[token.data.id_code] = f"{scope}.{token.data.reference}"
            elif token.kind == TokenKind.CHANGE_TIME:
                times.append(token.data)
            elif token.kind in (TokenKind.CHANGE_VECTOR, TokenKind.CHANGE_STRING):
                changes.setdefault(names[token.data.id_code], []).append(token.data.value)
    assert (times[0], times[-1]) == (10, 80)
    assert [phase for phase in changes["mesh.phase"] if phase] == ["load", "rank", "kruskal"]
    # The weight is the fourth register, and the lightest edge is sorted to the first PE.
    assert {701, 501} <= set(changes["pe_0_0.r3"])


@pytest.mark.parametrize("window", ["9", "9:3", "99999:999999"])
def test_a_bad_window_is_refused(cli, tmp_path, window):
    options = "--engine", "emulator", "--waves", tmp_path / "run.vcd", "--window", window
    assert cli("run", "--example", "karate-club", *options)[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_the_microcode_listing(cli):
    status, output, _ = cli("microcode", "--side", 2)
    assert status == 0
    assert "flow=WAIT phase=load" in output


def test_a_phase_with_accents_is_escaped(tmp_path):
    mesh = ProgramBuilder(Config(side=2), ["x"])
    with mesh.phase("größe"):
        mesh.add(mesh.inputs[0], 1)
    simulate(mesh.finish(*mesh.inputs), [[1]], "emulator", waves=tmp_path / "run.vcd")
    with (tmp_path / "run.vcd").open("rb") as file:
        texts = [t.data.value for t in tokenize(file) if t.kind == TokenKind.CHANGE_STRING]
    assert r"gr\xc3\xb6\xc3\x9fe" in texts
