import csv

import pytest
from distributed import LocalCluster

from meshforest import Config, forest_program
from meshforest.host import sweep
from meshforest.synth.targets import Area


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path / "cache"))


def read_rows(folder):
    return list(csv.DictReader((folder / "sweep.csv").read_text().splitlines()))


def test_a_sweep_resumes_from_finished_points_and_skips_impossible_ones(cli, tmp_path, monkeypatch):
    sweep.measure(sweep.Point("auto", {"side": 2}, "ecp5"))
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

    monkeypatch.setattr(sweep, "measure_areas", None)
    assert sweep.measure(sweep.Point("auto", {"side": 2, "tile": 1}, "ecp5"))["pe_luts"] > 100


def test_points_with_other_links_or_beats_keep_their_own_areas(cli, tmp_path, monkeypatch):
    def measure_areas(program, target):
        config = program.config
        return {"total": Area(10 * config.link_words + config.beat_edges, 0, 0)}

    monkeypatch.setattr(sweep, "measure_areas", measure_areas)
    monkeypatch.setattr(sweep, "measure_locally", lambda points, jobs: map(sweep.measure, points))
    options = "--sides 2 --link-words 1 2 --beat-edges 1 2 4"
    assert "skipped: beat_edges must be" in cli("sweep", *options.split(), "-o", tmp_path)[2]
    rows = [(r["link_words"] + r["beat_edges"], r["total_luts"]) for r in read_rows(tmp_path)]
    assert rows == [(both, both) for both in ("11", "12", "21", "22")]


def test_a_sweep_over_banks_trades_area_for_cycles(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        sweep, "measure_areas", lambda design, _: {"total": Area(design.workers, 0, 0)}
    )
    monkeypatch.setattr(sweep, "measure_locally", lambda points, jobs: map(sweep.measure, points))
    options = "--algorithms stream --vertices 16 --banks 1 2 9"
    assert "skipped: banks must be" in cli("sweep", *options.split(), "-o", tmp_path)[2]
    rows = [(r["banks"], r["total_luts"], r["cycles_an_edge"]) for r in read_rows(tmp_path)]
    assert rows == [("1", "5", "2.84"), ("2", "6", "1.64")]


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
