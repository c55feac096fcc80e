"""A board whose core has banks takes a packet in parts, and stops the core's clock between."""

import random
import re
from contextlib import closing
from dataclasses import replace

import networkx as nx
import pytest

from meshforest import ConfigError, SimulationError, StreamConfig, solve
from meshforest.hdl.board.protocol import (
    ANSWER_BEATS,
    CONTROL,
    PART_BEATS,
    STEP_COUNTER_BYTES,
    STEP_CYCLES,
    TRAILER,
    Command,
)
from meshforest.host.board.connection import Connection
from meshforest.host.board.link import Link
from meshforest.sim.engine import engine_named
from support.banked_graphs import awkward_graphs
from support.boards import cable, simulated_board
from support.tools import ROOT

POWER = ROOT.parent / "shared/graphs/power.graph"
DESIGN = StreamConfig(vertices=1024, banks=1)
CORE = "--algorithm stream --vertices 1024 --banks 1 --max-edges 65536"


@pytest.fixture(scope="module")
def banked_port():
    with simulated_board(CORE) as port:
        yield port


@pytest.fixture
def link(banked_port):
    with closing(Link(banked_port)) as link:
        yield link


def random_packet(edges, vertices=1024):
    pick = random.Random(edges).randrange
    return DESIGN.inputs.pack((pick(vertices), pick(vertices), pick(256)) for _ in range(edges))


def test_solve_gives_the_forest_and_the_cycles_of_a_simulation(banked_port):
    graph = nx.gnm_random_graph(ANSWER_BEATS + 99, 2 * PART_BEATS + 5, seed=0)
    result = solve(graph, engine="board", port=banked_port)
    expected = solve(graph, algorithm="stream", vertices=1024, banks=1)
    assert result.to_json() == expected.to_json() | {"engine": "board", "board": "simulated"}


def test_any_length_and_a_slow_packet_take_verilators_cycles(link):
    slow = awkward_graphs(DESIGN, random.Random(0), 500)["against the scramble"]
    packets = [random_packet(1, 1), random_packet(PART_BEATS), DESIGN.inputs.pack(slow)]
    packets.append(DESIGN.inputs.pack([(0, ANSWER_BEATS - 1, 5)]))
    for packet in packets:
        assert Connection(link).run(DESIGN, [packet]) == engine_named("verilator")(DESIGN, [packet])


def test_a_request_that_comes_twice_is_served_once(link, monkeypatch):
    def twice(*request):
        first = ask(*request)
        assert ask(*request) == first
        return first

    ask, packets = link.ask, [random_packet(PART_BEATS + 9)]
    monkeypatch.setattr(link, "ask", twice)
    assert Connection(link).run(DESIGN, packets) == engine_named("verilator")(DESIGN, packets)


@pytest.mark.parametrize("direction", ["to board", "to host"])
def test_a_damaged_step_is_made_good_and_numbers_wrap(banked_port, direction):
    def damage(way, number, byte):
        return [byte ^ (way == direction and number in (1500, 2500))]

    packets = [random_packet(300, 20)]
    with cable(banked_port, damage) as (port, counts), closing(Link(port)) as link:
        board = Connection(link)
        board.core = replace(board.core, part_beats=1)
        assert board.run(DESIGN, packets) == engine_named("verilator")(DESIGN, packets)
    assert counts[direction] > 2500


def test_a_core_that_no_longer_moves_a_beat_is_reported(link, monkeypatch):
    board, asked = Connection(link), []
    nothing = bytes(1 + 3 * STEP_COUNTER_BYTES + DESIGN.outputs.bits // 8)
    monkeypatch.setattr(link, "ask", lambda *request: asked.append(request) or nothing)
    with pytest.raises(SimulationError, match=f"hung: no beat has moved for {DESIGN.watchdog:,}"):
        board.run(DESIGN, [random_packet(9)])
    assert len(asked) == 1 + DESIGN.watchdog // STEP_CYCLES


def test_too_many_vertices_are_refused_at_once_with_their_number(banked_port):
    with cable(banked_port, lambda way, number, byte: [byte]) as (port, counts):
        with pytest.raises(ConfigError, match="1,500 vertices have edges"):
            solve([(0, 1)] * 70_000 + list(nx.path_graph(1500).edges), engine="board", port=port)
    assert counts["to board"] < 100


@pytest.mark.slow
@pytest.mark.skipif(not POWER.exists(), reason="no ../shared/graphs")
def test_the_large_core_solves_the_power_grid_in_the_documented_bytes():
    with simulated_board("--algorithm stream --vertices 32768 --banks 28") as far:
        with cable(far, lambda way, number, byte: [byte]) as (port, counts):
            result = solve(POWER, engine="board", port=port)
    assert (result.vertices, result.components, result.weight) == (4941, 1, 4940)
    documented = re.search(r"exchanges ([\d,]+) bytes", (ROOT / "docs/board.md").read_text())[1]
    assert sum(counts.values()) == pytest.approx(int(documented.replace(",", "")), rel=0.02)


def test_a_bad_packet_is_refused_and_the_next_is_served(link):
    with pytest.raises(SimulationError, match="error 2"):
        Connection(link).run(DESIGN, [[1024]])
    assert Connection(link).run(DESIGN, [[0]])[0].beats == [0]


def test_a_board_that_has_begun_no_packet_says_so():
    with simulated_board(CORE) as port, closing(Link(port)) as link:
        request = CONTROL.const({"number": 7}).as_bits().to_bytes(6, "little")
        last = link.ask(Command.STEP, request, 5)[-DESIGN.outputs.bits // 8 :]
    assert TRAILER.from_bits(int.from_bytes(last, "little")).is_lost
