import json

import pytest


def test_les_miserables_runs_in_rtl(cli):
    status, output, _ = cli("run", "--example", "les-miserables", "--json")
    result = json.loads(output)
    expected = {"vertices": 77, "edges": 254, "weight": "105", "components": 1, "side": 16}
    assert status == 0
    assert result | expected | {"engine": "netlist", "verified": True} == result
    assert len(result["forest"]) == 76


def test_names_and_decimal_weights_come_back(cli, graph_file):
    path = graph_file("a b 0.1\nb c -2\na c 0.25\nx y\nz z 4\n")
    result = json.loads(cli("run", path, "--engine", "emulator", "--json")[1])
    assert result["forest"] == [["a", "b", "0.1"], ["b", "c", "-2"], ["x", "y", "1"]]
    assert (result["weight"], result["components"], result["side"]) == ("-0.9", 3, 4)
    assert result["labels"]["z"] == "z"
    assert result["labels"]["x"] == result["labels"]["y"] in "xy"


def test_an_empty_graph_has_no_components(cli, graph_file):
    status, output, _ = cli("run", graph_file("# nothing\n"), "--engine", "emulator")
    assert status == 0
    assert "weight      0\ncomponents  0\n" in output


def test_without_a_compiler_the_emulator_runs_and_says_so(cli, graph_file, monkeypatch):
    monkeypatch.setenv("CXX", "nosuch -x")
    _, output, messages = cli("run", graph_file("a b 1\n"))
    assert "engine      emulator" in output
    assert "no C++ compiler, since CXX is 'nosuch -x'" in messages
    assert cli("run", graph_file("a b 1\n"), "--engine", "verilator")[0] == 1


def test_a_mesh_that_no_rtl_engine_takes_runs_in_the_emulator_and_says_so(cli, graph_file):
    _, output, messages = cli("run", graph_file("a b 1\n"), "--side", 64, "--tile", 8)
    assert "engine      emulator" in output
    assert "not RTL: the netlist engine runs one sequencer" in messages


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a b 1\nb c heavy\n", [], "graph.txt, line 2: the weight 'heavy' is not a finite number"),
        ("a b 1\nlonely\n", [], "graph.txt, line 2"),
        ("a b 1\n", ["--side", "3"], "side must be a power of two"),
        ("a b 1\n", ["--side", "0"], "must be a positive whole number"),
        ("a b 1\n", ["--tile", "4"], "tile must be"),
        ("a b 1\n", ["--engine", "spice"], "invalid choice"),
        ("a b\nb c\nc d\nd e\ne f\n", ["--side", "2"], "use a side of 4"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(cli, graph_file, text, options, message):
    status, output, messages = cli("run", graph_file(text), "--engine", "emulator", *options)
    assert (status, output, messages.count("\n")) == (2, "", 1)
    assert message in messages


def test_a_missing_file_is_named(cli):
    assert cli("run", "absent.txt") == (
        2,
        "",
        "meshforest: absent.txt: No such file or directory\n",
    )


def test_cycles_reports_phases_that_add_up(cli):
    report = json.loads(cli("cycles", "--algorithm", "sort", "--side", 16, "--json")[1])
    assert report["worst_case"] == sum(report["phases"].values())
    assert (report["record_words"], report["registers"]) == (4, 4)
