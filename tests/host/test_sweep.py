import csv
import json

import pytest
from distributed import LocalCluster

from meshforest import Config, forest_program
from meshforest.hdl.mesh.grid import Mesh
from meshforest.host.sweep import areas, plots, running
from meshforest.host.sweep.points import Point, measure
from meshforest.synth.pe_parts import PARTS
from meshforest.synth.targets import Area


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr(running, "measure_locally", lambda points, jobs: map(measure, points))


def read_rows(folder):
    return list(csv.DictReader((folder / "sweep.csv").read_text().splitlines()))


def test_a_sweep_resumes_from_finished_points_and_skips_impossible_ones(cli, tmp_path, monkeypatch):
    measure(Point("auto", {"side": 2}, "ecp5"))
    (finished,) = (tmp_path / "cache").glob("*/area.json")
    stamp = finished.stat().st_mtime_ns

    status, _, messages = cli("sweep", "--sides", 2, "--tiles", 1, 2, 4, "-o", tmp_path)
    many, one = read_rows(tmp_path)
    assert status == 0
    assert "skipped: tile must be" in messages
    assert finished.stat().st_mtime_ns == stamp
    assert int(one["worst_case"]) == forest_program(Config(side=2)).worst_case
    assert int(many["total_luts"]) > int(one["total_luts"]) + 2 * int(one["sequencer_luts"])
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")
    assert sum(int(one[f"pe_{part}_luts"]) for part in PARTS) == int(one["pe_luts"])

    monkeypatch.setattr(areas, "measure", None)
    assert measure(Point("auto", {"side": 2, "tile": 1}, "ecp5"))["pe_luts"] > 100


@pytest.mark.usefixtures("in_this_process")
def test_points_with_other_links_or_beats_keep_their_own_areas(cli, tmp_path, monkeypatch):
    def measure_areas(program, target, pe_only):
        config = program.config
        return {"total": Area(10 * config.link_words + config.beat_edges, 0, 0)}, {
            "links": Area(0, 0, 0)
        }

    monkeypatch.setattr(areas, "measure", measure_areas)
    options = "--sides 2 --link-words 1 2 --beat-edges 1 2 4"
    assert "skipped: beat_edges must be" in cli("sweep", *options.split(), "-o", tmp_path)[2]
    rows = [(r["link_words"] + r["beat_edges"], r["total_luts"]) for r in read_rows(tmp_path)]
    assert rows == [(both, both) for both in ("11", "12", "21", "22")]


@pytest.mark.usefixtures("in_this_process")
def test_a_sweep_over_banks_trades_area_for_cycles(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        areas, "measure", lambda design, *_: ({"total": Area(design.workers, 0, 0)}, {})
    )
    options = "--algorithms stream --vertices 16 --banks 1 2 9"
    assert "skipped: banks must be" in cli("sweep", *options.split(), "-o", tmp_path)[2]
    rows = [(r["banks"], r["total_luts"], r["cycles_an_edge"]) for r in read_rows(tmp_path)]
    assert rows == [("1", "5", "2.84"), ("2", "6", "1.64")]


def test_an_entry_of_an_earlier_release_keeps_its_totals_and_gains_parts(tmp_path, monkeypatch):
    point, asked = Point("auto", {"side": 2}, "ecp5"), []

    def measure_areas(design, target, pe_only):
        asked.append(pe_only)
        return {"pe": Area(4, 0, 0)}, dict.fromkeys(PARTS, Area(1, 0, 0))

    monkeypatch.setattr(areas, "measure", measure_areas)
    monkeypatch.setattr(areas, "exported", lambda design: "")
    measure(point)
    (file,) = (tmp_path / "cache").glob("*/area.json")
    file.with_name("checksums.json").unlink()
    old = dict.fromkeys(("pe", "sequencer", "total"), Area(7, 7, 7)._asdict())
    file.write_text(json.dumps({"version": 1, "parts": old}))
    row = measure(point)
    assert (row["total_luts"], row["pe_luts"], row["pe_links_luts"]) == (7, 7, 1)
    assert asked == [False, True]


@pytest.mark.usefixtures("in_this_process")
def test_one_pe_alone_needs_no_mesh_and_has_no_limit_of_size(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(Mesh, "elaborate", None)
    options = "--sides 512 --algorithms pipeline --pe-only --target generic"
    assert cli("sweep", *options.split(), "-o", tmp_path)[0] == 0
    (row,) = read_rows(tmp_path)
    assert int(row["pe_links_ffs"]) == 2 * int(row["word_bits"]) == 40
    assert "total_luts" not in row


@pytest.mark.usefixtures("in_this_process")
def test_a_sweep_without_synthesis_counts_and_draws_for_a_paper(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(areas, "measure", None)
    options = "--sides 4 512 --algorithms pipeline --no-synthesis --plot-formats pdf svg"
    assert cli("sweep", *options.split(), "-o", tmp_path / "out")[0] == 0
    small, large = read_rows(tmp_path / "out")
    counted = json.loads(cli("cycles", "--side", 4, "--algorithm", "pipeline", "--json")[1])
    assert {kind: int(small[f"{kind}_cycles"]) for kind in counted["routines"]} == counted[
        "routines"
    ]
    assert [int(small[n]) for n in ("load", "unload")] == [counted["load"], counted["unload"]]
    assert int(large["word_hops"]) > 512**3 and not {"target", "pe_luts"} & set(large)
    files = {path.suffix: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert set(files) == {".csv", ".pdf", ".svg"}
    assert files[".pdf"].startswith(b"%PDF") and b"/Type3" not in files[".pdf"]
    assert b"<svg" in files[".svg"]


@pytest.mark.parametrize("form", ["pdf", "svg"])
def test_the_same_rows_give_the_same_plot(form, monkeypatch):
    rows = [measure(Point("auto", {"side": 2}, None))]
    first = plots.as_plot(rows, form)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert plots.as_plot(rows, form) == first


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--sides 2 --no-synthesis --pe-only", "do not apply to --no-synthesis"),
        ("--sides 2 --no-synthesis --target ecp5", "do not apply to --no-synthesis"),
        ("--algorithms stream --vertices 4 --pe-only", "a stream core has no PE"),
    ],
)
def test_options_that_clash_are_refused(cli, tmp_path, options, message):
    status, _, messages = cli("sweep", *options.split(), "-o", tmp_path)
    assert (status, messages.count("\n"), message in messages) == (2, 1, True)


@pytest.mark.slow
def test_a_sweep_runs_on_a_local_dask_cluster(cli, tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as cluster:
        address = cluster.scheduler_address
        assert cli("sweep", "--sides", 2, "--scheduler", address, "-o", tmp_path)[0] == 0
        assert cluster.scheduler.n_tasks == 1
    assert int(read_rows(tmp_path)[0]["pe_luts"]) > 100


def test_a_sweep_of_impossible_points_is_refused(cli, tmp_path):
    status, _, messages = cli("sweep", "--sides", 3, "-o", tmp_path)
    assert (status, messages.count("\n")) == (2, 1)
