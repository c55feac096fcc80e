"""A bad line gives a retry or one message, and never a wrong answer."""

import os
import random
import select
import time
from contextlib import closing

import pytest
import serial

from meshforest import InputError, SimulationError, solve
from meshforest.hdl.board.protocol import ESCAPE, FLAG, VERSION, Command
from meshforest.host.board import link
from support.boards import Unplugged, cable, terminal

GRAPH = [("a", "b", 126), ("b", "c", 2), ("a", "c", 125), ("c", "d", 7)]
DIRECTIONS = ["to board", "to host"]
FAULTS = {
    "dropped": lambda byte: [],
    "flipped": lambda byte: [byte ^ 4],
    "doubled": lambda byte: [byte, byte],
    "flag": lambda byte: [FLAG],
    "escape": lambda byte: [ESCAPE],
}


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(link, "SLACK", 0.4)
    monkeypatch.setattr(link, "_QUIET", 0.05)
    monkeypatch.setattr(link, "_PATIENCE", 3)


def solve_through(port, fault):
    with cable(port, fault) as (near, counts):
        return solve(GRAPH, engine="board", port=near), counts


@pytest.fixture
def clean(port):
    solve(GRAPH, engine="board", port=port)  # ends whatever an earlier test left on the line
    return solve_through(port, lambda direction, number, byte: [byte])


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", FAULTS)
@pytest.mark.parametrize("places", [2, pytest.param(12, marks=pytest.mark.slow)])
def test_one_bad_byte_is_made_good(port, clean, direction, kind, places):
    expected, counts = clean
    # The second request, and its reply, are the last 30 bytes or more.
    rng, end = random.Random(kind), counts[direction]
    for place in [rng.randrange(end - 30), *rng.sample(range(end - 30, end), places - 1)]:
        hit = (direction, place)
        result, _ = solve_through(
            port, lambda *at, hit=hit: FAULTS[kind](at[2]) if at[:2] == hit else [at[2]]
        )
        assert (result.forest, result.phases) == (expected.forest, expected.phases), place


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_line_that_is_cut_off_gives_one_message_and_the_board_recovers(port, clean, direction):
    expected, counts = clean
    cut = counts[direction] - 15
    with pytest.raises(SimulationError, match="no meshforest board answers"):
        solve_through(port, lambda way, number, byte: [byte] * (way != direction or number < cut))
    assert solve(GRAPH, engine="board", port=port).forest == expected.forest


def test_a_line_that_damages_every_request(port):
    with pytest.raises(SimulationError, match="only damaged or foreign data"):
        solve_through(port, lambda way, _, byte: [byte ^ (2 * (way == "to board" and byte == 1))])


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_an_unplugged_cable(port, clean, direction):
    def unplug(way, number, byte):
        if (way, number) == (direction, clean[1][direction] - 15):
            raise Unplugged
        return [byte]

    with pytest.raises(SimulationError, match="is the cable plugged in"):
        solve_through(port, unplug)


def device(reply):
    def serve(far):
        heard = os.read(far, 4096) if select.select([far], [], [], 0.02)[0] else b""
        os.write(far, reply(heard))

    return terminal(serve)


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (lambda heard: b"", "nothing came"),
        (lambda heard: heard, "only damaged or foreign data"),
        (lambda heard: b"$GPGGA,~123519\r\n", "only damaged or foreign data"),
        (lambda heard: heard and b"boot log\r\n", "only damaged or foreign data"),
        (lambda heard: heard and link.frame(b"\2\2" + link.checksum(b"\1\0")), "speaks protocol 2"),
    ],
    ids=["silent", "echo", "chatter", "console", "later version"],
)
def test_a_wrong_device(reply, message):
    with device(reply) as port, pytest.raises(SimulationError, match=message):
        solve(GRAPH, engine="board", port=port)


def trickling(port, seconds):
    """A cable on which each byte to the host takes that long."""

    def delay(way, number, byte):
        time.sleep(seconds * (way == "to host"))
        return [byte]

    return cable(port, delay)


def test_a_slow_board_is_waited_for(port, clean):
    with trickling(port, 1.5 / clean[1]["to host"]) as (near, counts):
        assert solve(GRAPH, engine="board", port=near).forest == clean[0].forest
    assert counts["to board"] == clean[1]["to board"]  # so nothing was asked twice


def test_a_board_that_stays_busy_is_called_busy(monkeypatch):
    monkeypatch.setattr(link, "_QUIET", 0.4)
    with device(lambda heard: b"the rest of a long reply") as port:
        with pytest.raises(SimulationError, match="still busy"):
            solve(GRAPH, engine="board", port=port)


def test_a_board_that_falls_silent_is_not_called_damaged(port):
    def stop_after_identity(way, number, byte):
        return [byte] * (way == "to host" or number < len(link.frame(bytes([VERSION, 0]))))

    with pytest.raises(SimulationError, match="answered before, but is now too slow"):
        solve_through(port, stop_after_identity)


@pytest.mark.parametrize(
    ("error", "message"),
    [
        ("PermissionError(13, 'Access is denied.', None, 5)", "another program"),
        ("FileNotFoundError(2, 'The system cannot find the file specified.', None, 2)", "No such"),
    ],
)
def test_the_errors_of_windows_name_their_cause(monkeypatch, error, message):
    def refuse(*_, **__):
        raise serial.SerialException(f"could not open port 'COM3': {error}")

    monkeypatch.setattr(serial, "Serial", refuse)
    with pytest.raises(InputError, match=message):
        link.Link("COM3")


def test_what_is_no_serial_port_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("kept")
    for name, message in (("notes", "not a serial device"), ("block", "No such file")):
        with pytest.raises(InputError, match=message):
            solve(GRAPH, engine="board", port=tmp_path / name)
    assert (tmp_path / "notes").read_text() == "kept"


def test_two_hosts_cannot_share_a_port(port):
    with closing(link.Link(port)), pytest.raises(InputError, match="another program"):
        solve(GRAPH, engine="board", port=port)


@pytest.mark.parametrize(
    ("version", "command", "size"),
    [(2, Command.IDENTIFY, 0), (VERSION, 7, 0)] + [(VERSION, Command.RUN, n) for n in (0, 7, 30)],
)
def test_the_board_refuses_what_it_cannot_serve(port, monkeypatch, version, command, size):
    monkeypatch.setattr(link, "VERSION", version)
    with closing(link.Link(port)) as line, pytest.raises(SimulationError, match=r"refused|speaks"):
        line.ask(command, bytes(size), 1)


def test_a_reply_that_nobody_read_is_not_taken_for_the_next(port):
    with closing(link.Link(port)) as line:
        line._port.write(link.frame(bytes([VERSION, Command.RUN]) + bytes(6)))
        while line._port.in_waiting < 30:
            time.sleep(0.01)
        assert line.ask(Command.RUN, (1 << 15).to_bytes(6, "little"), 1)[0] == 2
