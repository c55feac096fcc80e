"""What the exported Verilog is made of, as Yosys reads it back."""

import re

import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.grid import pe_name
from meshforest.hdl.mesh.microcode.algorithms.programs import forest_program
from meshforest.hdl.mesh.wires import FACE, NOTHING, wires
from meshforest.hdl.verilog.export import to_verilog
from support.netlists import driver_of_each_net, drivers_of, mesh_netlist, place_of


@pytest.mark.parametrize(
    "config",
    [
        Config(side=8),
        Config(side=4, tile=1),
        Config(side=4, dims=3, tile=2),
        Config(side=4, link_words=4, beat_edges=4),
    ],
    ids=str,
)
def test_data_wires_join_nearest_neighbours_only(config, tmp_path):
    mesh = mesh_netlist(forest_program(config), tmp_path)
    cells = mesh["cells"]
    pes = {name: cell for name, cell in cells.items() if cell["type"] == "meshforest_pe"}
    sequencers = {name for name, cell in cells.items() if cell["type"] == "meshforest_sequencer"}
    assert len(pes) == config.pes
    assert len(sequencers) == (config.side // config.tile) ** config.dims

    driver, neighbours_heard = driver_of_each_net(mesh), 0
    for name, sources in drivers_of(mesh).items():
        for port, source in sources:
            if name not in pes:
                # Only a sequencer hears a PE: one flag of a PE of its own.
                assert source not in pes or (name in sequencers and port == "token")
            elif port == "control":
                assert cells[source]["type"] == "meshforest_relay"
                assert place_of(source) == tuple(at // min(4, config.tile) for at in place_of(name))
                (sequencer,) = {driver[bit] for bit in cells[source]["connections"]["heard"]}
                assert sequencer in sequencers
                assert place_of(sequencer) == tuple(at // config.tile for at in place_of(name))
            elif source == "face_in":
                assert place_of(name)[-1] == config.side - 1
            elif source not in ("constant", "clk", name):
                assert source in pes
                hops = sum(
                    abs(a - b) for a, b in zip(place_of(source), place_of(name), strict=True)
                )
                assert hops == 1, f"{source} drives {name}"
                neighbours_heard += 1
    assert neighbours_heard >= 2 * config.link_words * config.dims * (config.pes - config.lanes)
    assert {place_of(driver[bit])[-1] for bit in mesh["ports"]["face_out"]["bits"]} == {0}


@pytest.mark.parametrize(
    ("algorithm", "config"),
    [
        ("pipeline", Config(side=8)),
        ("pipeline", Config(side=2, dims=3, link_words=2)),
        pytest.param("hybrid", Config(side=4, dims=3, link_words=2), marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_netlist_engines_wires_are_the_exported_ones(algorithm, config, tmp_path):
    program = forest_program(config, algorithm)
    mesh, bits = mesh_netlist(program, tmp_path), config.word_bits
    pes = [mesh["cells"][pe_name(config, pe)]["connections"] for pe in range(config.pes)]
    sequencer = mesh["cells"]["sequencer" + "_0" * config.dims]["connections"]
    relays = [c["connections"] for c in mesh["cells"].values() if c["type"] == "meshforest_relay"]
    assert all(relay["heard"] == sequencer["control"] for relay in relays)
    heard = wires(config, program.ring_side)

    def source_bits(port, pe, source):
        if source == FACE:
            return mesh["ports"]["face_in"]["bits"][pe % config.lanes * bits :][:bits]
        return ["0"] * bits if source == NOTHING else pes[source][port]

    for pe, ports in enumerate(pes):
        expected = {
            f"{port}_in": [bit for part in parts for bit in source_bits(port, pe, part[pe])]
            for port, parts in heard.items()
        }
        expected["coordinates"] = list(f"{pe:0{config.index_bits}b}"[::-1])
        (relay,) = (relay for relay in relays if relay["control"] == ports["control"])
        expected |= {"control": relay["control"], "clk": sequencer["clk"]}
        assert {port: nets for port, nets in ports.items() if port not in heard} == expected
    low_face = [bit for ports in pes[: config.lanes] for bit in ports["down"]]
    assert (mesh["ports"]["face_out"]["bits"], sequencer["token"]) == (low_face, pes[0]["token"])


def test_each_kind_of_part_is_one_module():
    text = to_verilog(forest_program(Config(side=8)))
    kinds = ["core", "cut", "input_face", "mesh", "output_face", "pe", "relay", "sequencer"]
    modules = re.findall(r"^module \\?meshforest_([\w.]+)", text, re.MULTILINE)
    assert sorted(modules) == sorted([*kinds, "core.intake", "core.outlet"])
    assert text.count("  meshforest_pe pe_") == 64


@pytest.mark.parametrize("config", [Config(side=2), Config(side=4, fold=16)], ids=str)
def test_every_signal_keeps_its_name(config):
    # Amaranth finds no name for a signal that is assigned as part of a tuple.
    assert "$signal" not in to_verilog(forest_program(config))
