import json
import os
import re
from importlib.util import find_spec

import pytest

from meshforest.synth import bitstream
from meshforest.synth.floorplan import Timing

needs_tools = pytest.mark.skipif(not find_spec("amaranth_boards"), reason="needs the board extra")


@pytest.mark.slow
@needs_tools
@pytest.mark.parametrize(
    ("board", "part", "megabaud"),
    [
        ("ulx3s", b"LFE5U-85F", 3),
        ("ulx3s-v3.1-12f", b"LFE5U-12F", 3),
        ("ecpix5", b"LFE5UM5G-85F", 12),
    ],
)
def test_a_small_bitstream_builds_and_meets_timing(cli, tmp_path, board, part, megabaud):
    status, _, messages = cli("board", "--board", board, "--side", 2, "-o", tmp_path)
    assert status == 0, messages
    options = json.loads((tmp_path / "board.json").read_text())
    assert (options["format_version"], options["board"]) == (1, board)
    assert options["fmax_mhz"] >= options["mhz"] == 100
    assert (options["baud"], options["fast_baud"]) == (10**6, megabaud * 10**6)
    assert part in (tmp_path / options["bitstream"]).read_bytes()[:100]
    assert json.loads((tmp_path / "manifest.json").read_text())["config"]["side"] == 2


@pytest.mark.slow
@needs_tools
@pytest.mark.parametrize(
    ("mhz", "message"), [(200, "not 200; lower --mhz to"), (65, "cannot make 65 MHz")]
)
def test_a_clock_that_is_missed_is_an_error(cli, tmp_path, mhz, message):
    status, _, messages = cli(
        "board", "--board", "ulx3s", "--side", 2, "--mhz", mhz, "-o", tmp_path
    )
    assert (status, message in messages, list(tmp_path.iterdir())) == (2, True, [])


@needs_tools
@pytest.mark.parametrize(
    ("board", "gpio0"),
    [("ulx3s", "L2"), ("ulx3s-25f", "L2"), ("ulx3s-v3.1", "F1"), ("ulx3s-v3.1-45f", "F1")],
)
def test_each_revision_of_the_ulx3s_gets_the_makers_pins(board, gpio0):
    _, text = bitstream.pin_constraints(bitstream.BOARDS[board])
    balls = dict(re.findall(r'COMP "(\w+)" SITE "(\w+)"', text))
    assert balls == {"oscillator": "G2", "rx": "M1", "tx": "L4", "gpio0": gpio0}
    assert re.findall(r'PORT "(\w+)".*PULLMODE=UP', text) == ["rx", "tx", "gpio0"]


@pytest.mark.parametrize(("asked", "built"), [((), [100, 75, 50]), (("--mhz", 100), [100])])
def test_only_a_default_clock_gives_way_to_a_lower_one(cli, tmp_path, monkeypatch, asked, built):
    tried = []

    def build(verilog, board, mhz, progress):
        tried.append(mhz)
        if mhz > 50:
            raise bitstream.ClockMissed(mhz, mhz - 1)
        return b"bits", Timing(74, "a", "b", 1, 2)

    monkeypatch.setattr(bitstream, "check_tools", lambda: None)
    monkeypatch.setattr(bitstream, "build", build)
    status, _, messages = cli("board", "--board", "ulx3s", "--side", 2, *asked, "-o", tmp_path)
    assert (tried, status) == (built, 2 if asked else 0)
    assert ("lower --mhz to 75" if asked else "built again for 50") in messages
    assert asked or json.loads((tmp_path / "board.json").read_text())["mhz"] == 50


@pytest.mark.parametrize("loader_status", [0, 1])
def test_upload_gives_the_loader_the_board_and_the_file(cli, tmp_path, monkeypatch, loader_status):
    monkeypatch.setattr(bitstream, "check_tools", lambda: None)
    monkeypatch.setattr(bitstream, "build", lambda *_: (b"bits", Timing(99, "a", "b", 1, 2)))
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    loader, folder = tmp_path / "openFPGALoader", tmp_path / "my board; x"
    loader.write_text(f'#!/bin/sh\nprintf "%s\\n" "$@" >> "$0.log"\nexit {loader_status}\n')
    loader.chmod(0o755)
    status = cli("board", "--board", "ecpix5", "--side", 2, "--upload", "-o", folder)[0]
    arguments = loader.with_suffix(".log").read_text().splitlines()[:3]
    assert (status, arguments) == (loader_status, ["-b", "ecpix5", str(folder / "meshforest.bit")])
    assert (folder / "meshforest.bit").read_bytes() == b"bits"


@pytest.mark.slow
@needs_tools
def test_a_core_with_banks_meets_timing_on_its_own_clock(cli, tmp_path):
    core = "--algorithm", "stream", "--vertices", 1024, "--banks", 1
    status, _, messages = cli("board", "--board", "ulx3s", *core, "-o", tmp_path)
    assert status == 0, messages
    assert json.loads((tmp_path / "board.json").read_text())["fmax_mhz"] >= 75
    assert json.loads((tmp_path / "manifest.json").read_text())["max_beats"] == 2**20
