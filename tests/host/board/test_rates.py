"""The line's fast rate, which neither an older host nor an older board needs to know of."""

import json
import zlib
from contextlib import closing

import pytest
import serial

from meshforest import solve
from meshforest.hdl.board.protocol import BAUD, TO_FAST, VERSION, Command, fast_baud
from meshforest.host.board import link
from meshforest.host.board.connection import Connection
from meshforest.host.board.identity import read_description
from support.boards import simulated_board

GRAPH = [("a", "b", 126), ("b", "c", 0), ("a", "c", 65535), ("c", "d", 125)]


@pytest.fixture(
    scope="module",
    params=[("ecpix5", 75, 12), pytest.param(("ulx3s", 25, 3), marks=pytest.mark.slow)],
)
def board(request):
    name, mhz, megabaud = request.param
    with simulated_board(f"--side 2 --board {name} --mhz {mhz}") as port:
        yield port, megabaud * 10**6


def identify_once_slowly(port):
    with serial.Serial(port, BAUD, timeout=5) as line:
        line.write(link.frame(bytes([VERSION, Command.IDENTIFY])))
        assert line.read(1) == b"~"
        while (reply := line.read_until(b"~")) == b"~":
            continue  # an empty frame: the last flag of the reply before may come this late
        return link.content_of(reply[:-1])[6:]


def test_the_host_speeds_the_line_up_and_leaves_it_slow(board):
    port, baud = board
    with closing(link.Link(port)) as line:
        assert Connection(line).core.fast_baud == baud
        assert line.ask(Command.IDENTIFY, b"", 1) and line.baud == baud
    assert solve(GRAPH, engine="board", port=port).weight == 251
    assert read_description(identify_once_slowly(port)).fast_baud == baud


def test_a_board_that_was_left_fast_is_found(board):
    line = link.Link(board[0])
    Connection(line)
    line.ask(Command.IDENTIFY, b"", 1)
    line._port.close()
    assert solve(GRAPH, engine="board", port=board[0]).weight == 251


@pytest.mark.parametrize("board_goes_fast", [False, True])
def test_a_rate_that_does_not_work_is_given_up(board, monkeypatch, board_goes_fast):
    def write_if_slow(data):
        if line.baud == BAUD or (board_goes_fast and data == TO_FAST):
            write(data)

    monkeypatch.setattr(link, "SLACK", 0.7)
    with closing(link.Link(board[0])) as line:
        write = line._port.write
        monkeypatch.setattr(line._port, "write", write_if_slow)
        assert Connection(line).core.fast_baud == line.baud
        assert line.ask(Command.IDENTIFY, b"", 0) and line.baud == BAUD


def test_an_identity_with_no_fast_rate_keeps_the_slow_one(board):
    about = json.loads(zlib.decompress(identify_once_slowly(board[0])))
    del about["fast_baud"]
    assert read_description(zlib.compress(json.dumps(about).encode())).fast_baud == BAUD


def test_a_fast_bit_lasts_six_cycles_or_more():
    assert [fast_baud(12 * 10**6, mhz) / 10**6 for mhz in (4, 25, 50, 75)] == [1, 3, 6, 12]
