"""Cycles by kind of work, and movement: counted from the microcode, and measured on a run."""

import json
import pickle
import random

import pytest

from meshforest import Config, InputError, ProgramBuilder, forest_program, simulate, solve
from meshforest.hdl.verilog.manifest import manifest_of
from meshforest.sim.rtl.icarus import run_bench
from support import activity_bench
from support.graphs import pairing_path, pairing_with_cross_edges
from support.tools import needs_icarus

ISSUED = ("word_hops", "register_reads", "register_writes")


def users_program(config):
    mesh = ProgramBuilder(config, ["x", "y", "z"])
    x, y, z = mesh.inputs
    with mesh.phase("order"):
        mesh.sort(by=[x], carry=[y, z])
    with mesh.phase("sum"), mesh.repeat(2):
        mesh.scan(y)
    with mesh.phase("move"):
        mesh.shift(z, axis=1, step=-1)
    mesh.add(x, y, where=z)
    return mesh.finish(x, y, z)


@needs_icarus
@pytest.mark.parametrize("link_words", [1, 2])
@pytest.mark.parametrize(
    ("name", "side"),
    [("stout", 2), ("pipeline", 2), ("user", 2), pytest.param("stout", 4, marks=pytest.mark.slow)],
)
def test_the_counts_are_those_of_the_rtls_own_signals(tmp_path, name, side, link_words):
    config = Config(side=side, link_words=link_words)
    program = users_program(config) if name == "user" else forest_program(config, name, False)
    records = pairing_with_cross_edges(config.pes, random.Random(0))
    places = {name: (member.offset, member.width) for name, member in program.widths.control}
    (job := tmp_path / "job").write_bytes(pickle.dumps([manifest_of(program), places, records]))
    run_bench(program, activity_bench.__name__, tmp_path, {"JOB": str(job)})
    seen = pickle.loads(job.read_bytes())

    measured = simulate(program, records, "emulator", activity=True).activity
    for number, (phase, counts) in enumerate(measured.items(), 1):
        assert counts == {action: seen[number, action] for action in counts}, phase
    assert program.activity == {p: {a: measured[p][a] for a in ISSUED} for p in program.phases}
    assert all(sum(counts[action] for counts in measured.values()) for action in measured["load"])


def test_each_kind_of_work_is_told_apart():
    program = users_program(Config(side=4))
    table = program.routines_by_phase
    kinds = {
        phase: {kind for kind, cycles in row.items() if cycles > 20} for phase, row in table.items()
    }
    assert (kinds["order"], kinds["sum"], table["move"]["route"]) == ({"sort"}, {"scan"}, 1)
    assert program.activity["move"] == dict(zip(ISSUED, (12, 16, 16), strict=True))
    assert forest_program(Config(side=4), "pipeline").routines["ring"] == 5 * 16 + 2


@pytest.mark.parametrize("algorithm", ["stout", "boruvka", "hybrid", "pipeline", "sort"])
def test_the_kinds_add_up_to_the_worst_case(cli, algorithm):
    options = "cycles", "--side", 4, "--dims", 3, "--algorithm", algorithm
    counted = json.loads(cli(*options, "--json")[1])
    assert sum(counted["routines"].values()) == counted["worst_case"]
    assert list(counted["activity"]) == list(counted["phases"])
    total = next(
        line for line in cli(*options, "--routines")[1].splitlines()[::-1] if "total" in line
    )
    assert total.split()[1:] == [
        f"{n:,}" for n in (*counted["routines"].values(), counted["worst_case"])
    ]


def test_a_run_sums_its_batches_and_counts_only_on_request():
    options = {"side": 2, "algorithm": "pipeline", "engine": "emulator"}
    edges = pairing_path(2) * 4
    result, once = solve(edges, activity=True, **options), forest_program(Config(side=2)).activity
    assert result.activity["rank"]["word_hops"] == result.batches * once["rank"]["word_hops"]
    assert (result.batches, solve(edges, **options).activity) == (3, None)
    assert (
        len(simulate(users_program(Config(side=2)), [[1, 2, 3]] * 4, "emulator", activity=True))
        == 3
    )
    with pytest.raises(InputError, match="activity= is for a mesh"):
        solve(edges, algorithm="stream", activity=True)
