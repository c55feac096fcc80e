import io
import json
import sys

import pytest

from meshforest.host.cli import run as run_command
from meshforest.host.errors import InputError

ROADS = "km,source,target\n2.5,Łódź,東京\n1,東京,Bern\n"


@pytest.fixture
def run(cli, graph_file):
    return lambda text, *options: cli("run", graph_file(text), "--engine", "emulator", *options)


def test_the_summary_and_json_say_how_the_table_was_read(run):
    _, output, messages = run(ROADS)
    assert "ends        source: source; target: target\n" in output
    assert 'first edge  "Łódź" to "東京", weight 2.5\n' in output
    assert ("weights: km" in output, messages) == (True, "")
    data = json.loads(run(ROADS, "--json", "--source", "target", "--target", "source")[1])
    columns = [data[f"{role}_column"] for role in ("source", "target", "weight")]
    assert columns == ["target", "source", "km"]
    assert (data["first_edge"], data["notices"]) == (["東京", "Łódź", "2.5"], [])


def test_an_empty_graph_has_no_first_edge_and_a_notice(run):
    _, output, messages = run("", "--json")
    data = json.loads(output)
    assert (data["first_edge"], data["source_column"]) == (None, None)
    assert data["notices"] == messages.splitlines() != []


def test_a_dash_prints_utf_8_without_a_mark_in_any_locale(run, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", stream)
    status, _, messages = run(ROADS, "--forest", "-")
    expected = 'source,target,weight\n"Łódź","東京",2.5\n"東京","Bern",1\n'
    assert (status, stream.buffer.getvalue()) == (0, expected.encode())
    assert "weight      3.5\n" in messages


def test_standard_input_and_output_and_a_file_named_dash(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a b 1\n")))
    status, output, _ = cli("run", "-", "--engine", "emulator", "--labels", "-", "--forest", "./-")
    assert (status, output.splitlines()[0]) == (0, "vertex,label")
    assert (tmp_path / "-").read_text() == 'source,target,weight\n"a","b",1\n'


def test_control_characters_reach_a_pipe_but_no_terminal(run, monkeypatch):
    text = "source,target,k\x1bm\na\x1b[2J,b\u202ec,1\n"
    assert '"a\x1b[2J","b\u202ec",1' in run(text, "--forest", "-")[1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for shown in run(text, "--forest", "-")[1:]:
        assert r"a\x1b[2J" in shown
        assert not {"\x1b", "\u202e"} & set(shown)


def test_control_characters_in_a_refusal_are_spelled_out(run, monkeypatch):
    def refuse(*_, **__):
        raise InputError("no a\x1b\nb")

    monkeypatch.setattr(run_command, "read_graph", refuse)
    assert run("") == (2, "", "meshforest: no a\\x1b\\nb\n")


def test_the_summary_counts_one_of_a_kind_in_the_singular(run):
    assert "graph       1 vertex, 1 edge\n" in run("a a 1\n")[1]
