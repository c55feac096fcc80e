import re

import pytest

from meshforest.host.cli.commands import make_parser
from meshforest.host.views.waves import DEFAULT_CYCLES

COMMANDS = make_parser()._actions[-1].choices


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_has_help_and_states_its_default(command):
    for action in COMMANDS[command]._actions[1:]:  # the first is --help
        text = (action.help or "") % vars(action)
        stated = re.fullmatch(r".{8,} \((default: .+|required.*)\)", text)
        assert stated, action.dest
        is_size = action.dest in ("side", "vertices") and command != "run"  # one or the other
        is_required = action.required or not action.option_strings or is_size
        assert stated[1].startswith("required") == is_required
        default = action.default[0] if isinstance(action.default, list) else action.default
        if default and default is not True:
            assert re.match(rf"default: {default}\b", stated[1]), action.dest
    assert COMMANDS[command].format_help()


def test_the_default_window_is_the_one_stated():
    assert f"{DEFAULT_CYCLES:,}" in COMMANDS["run"].format_help()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cycles --side 4 --order z", "--order applies only"),
        ("generate --side 4 --order hilbert -o out", "--order applies only"),
        ("microcode --side 4 --algorithm sort --base-side 2", "--base-side applies only"),
        ("cycles --side 4 --algorithm sort --no-early-exit", "--no-early-exit does not apply"),
        ("cycles --side 8 --rounds 2", "only stout has a choice of rounds"),
        ("cycles --side 8 --algorithm stout --rounds 1", "rounds is 2 to 5, not 1"),
        ("cycles --side 8 --algorithm stout --rounds 6", "rounds is 2 to 5, not 6"),
        ("cycles --side 4 --algorithm sort --rounds 2", "--rounds applies only"),
        ("cycles --side 4 --algorithm boruvka --base-side 2", "only stout and hybrid"),
        ("microcode --side 4 --registers 1", "registers"),
        ("synth --side 2 --target ice40 --route", "--route works only"),
        ("sweep --sides 3 --jobs 2 --scheduler unused -o out", "--jobs does not apply"),
        ("generate --side 2 -o -", "cannot go to standard output"),
        ("run --example karate-club --source=", "--source is for reading a file"),
        ("cycles", "--side is required"),
        ("sweep -o out", "--sides is required"),
        ("cycles --algorithm stream", "--vertices is required"),
        ("cycles --side 2 --banks 2", "--banks applies only to --algorithm stream"),
        ("sweep --sides 2 --algorithms auto stream -o out", "one kind of core"),
        ("cycles --vertices 8", "--vertices applies only to --algorithm stream"),
        ("generate --side 2 --max-edges 8 -o out", "--max-edges applies only"),
        ("cycles --algorithm stream --side 4", "--side does not apply to --algorithm stream"),
        ("synth --algorithm stream --vertices 8 --weight-words 2", "use --weight-bits"),
        ("cycles --algorithm stream --vertices 8 --no-early-exit", "--no-early-exit does not"),
        ("cycles --algorithm stream --vertices 1", "vertices must be a whole number from 2"),
        ("microcode --algorithm stream --vertices 8", "has no microcode"),
        ("run absent --algorithm stream", "the stream core's engines are"),
        ("run absent --algorithm stream --link-words 2", "--link-words does not apply"),
        ("run absent --algorithm stream --report out", "--report is for a mesh"),
        ("board --side 2", "needs --board and -o"),
        ("board --side 2 --simulate -o out", "-o and --upload do not apply"),
        ("board --side 2 --simulate --algorithm sort", "finds forests"),
        ("board --side 2 --simulate --mhz 2", "--mhz must be from 4"),
        ("synth --side 2 --liberty x.lib --target ecp5", "do not apply to --liberty"),
        ("run absent --port out", "--engine board and --port go together"),
        ("run absent --vertices 4", "--vertices applies only"),
        ("run absent --window 1:2", "--window applies only"),
        ("run absent --report -", "cannot go to standard output"),
        ("run absent --waves -", "cannot go to standard output"),
        ("run absent --forest - --labels -", "--forest and --labels cannot share"),
        ("run absent --labels - --json", "--labels and --json cannot share"),
    ],
)
def test_a_flag_that_does_not_apply_is_refused(cli, tmp_path, monkeypatch, line, message):
    monkeypatch.chdir(tmp_path)
    engine = ["--engine", "emulator"] * line.startswith("run")
    status, output, messages = cli(*line.split(), *engine)
    assert (status, output, messages.count("\n"), list(tmp_path.iterdir())) == (2, "", 1, [])
    assert message in messages


@pytest.mark.parametrize("algorithm", ["auto", "stout", "boruvka", "pipeline", "hybrid"])
def test_every_forest_algorithm_takes_no_early_exit(cli, algorithm):
    assert cli("cycles", "--side", 4, "--algorithm", algorithm, "--no-early-exit")[0] == 0
