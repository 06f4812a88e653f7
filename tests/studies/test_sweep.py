import csv
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr

import tribodyn as td
from tribodyn.io.point_store import Point
from tribodyn.io.sweep_file import write_sweep
from tribodyn.sweeps.workers import outcomes, pool_of

GRID = {"bearing.contact_interference": {"from": "-5 um", "to": "10 um", "steps": 16}}


@pytest.fixture(scope="module")
def undisturbed(paper):
    return td.sweep(paper, GRID, workers=1)


def same(one, other):
    xr.testing.assert_allclose(one, other, rtol=1e-9)


def interrupt_after(share):
    def progress(stage, fraction):
        if fraction >= share:
            raise KeyboardInterrupt

    return progress


def test_interference_raises_the_frequency_and_lowers_the_vibration(undisturbed):
    assert (np.diff(undisturbed["natural_frequency"]) > 0).all()
    swing = undisturbed["peak_to_peak_x"].sel(contact_interference=[-5e-6, 0, 5e-6]).values
    assert swing[0] > 1.5 * swing[1] > 2.5 * swing[2]


def test_a_point_equals_its_run_and_its_peak_keeps_its_height(paper, undisturbed):
    run, point = td.run(paper), undisturbed.sel(contact_interference=5e-6)
    assert point["mean_x"] == td.summary(run)["mean_x"] and not point["settled"]
    assert point["x"].max() == pytest.approx(run["spectra"]["x"].max().item(), rel=1e-6)
    assert point["x"].idxmax() == pytest.approx(465.45, abs=3.4)


def test_failed_points_names_and_csv(tmp_path):
    grid = {
        "bearing.elements": [13, 20],
        "title": ["=1+1"],
        "material.density": [7800],
        "lubricant.density": [850, 900],
    }
    result = td.sweep("nu206", grid, of="rate", workers=1, output=tmp_path / "s.csv")
    assert result["failed"].dims == ("bearing_elements", "title", "material_density", "lubricant_density")
    assert td.summary(result)["failed"] == 2 and "at most 16 rollers" in result["failure"].values.flat[-1]
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text().splitlines()))
    assert [row["title"] for row in rows] == ["'=1+1"] * 4 and rows[-1]["l10_hours [h]"] == ""
    assert float(rows[0]["l10_hours [h]"]) == result["l10_hours"].values.flat[0]


def test_too_many_points_are_refused(paper):
    axis = {"from": 1, "to": 2, "steps": 1000}
    with pytest.raises(td.InputError, match="limit"):
        td.sweep(paper, {"rotor.mass": axis, "operation.speed": axis})


def test_an_interrupted_sweep_resumes_but_not_with_another_scenario(paper, undisturbed, tmp_path):
    options, shares = {"workers": 1, "output": tmp_path / "s.nc"}, []
    with pytest.raises(KeyboardInterrupt):
        td.sweep(paper, GRID, **options, progress=interrupt_after(0.5))
    with pytest.raises(td.InputError, match="different scenario"):
        td.sweep(paper.set("rotor.mass", 51), GRID, **options)
    same(td.sweep(paper, GRID, **options, progress=lambda _, share: shares.append(share)), undisturbed)
    assert shares[0] == 0.5 and [path.name for path in tmp_path.iterdir()] == ["s.nc"]


def test_a_task_that_kills_its_worker_costs_only_itself():
    def work(number):
        import os

        return os._exit(1) if number == 2 else 10 * number + 1

    with pool_of(2, None, 6) as pool:
        assert dict(outcomes(pool, work, [(n,) for n in range(6)])) == {
            (n,): None if n == 2 else 10 * n + 1 for n in range(6)
        }


def test_quick_tasks_travel_together_and_a_slow_one_strands_none():
    def work(number):
        import time

        time.sleep(0.2 * (number % 150 == 100))
        return -number

    with pool_of(2, None, 400) as pool:
        assert sorted(outcomes(pool, work, ((n,) for n in range(400)))) == [((n,), -n) for n in range(400)]


def test_on_a_dask_cluster_a_killed_worker_and_a_killed_sweep_change_nothing(paper, undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    import psutil

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        victims = [cluster.workers[0].pid]

        def kill_a_worker(stage, fraction):
            if fraction > 0.2 and victims:
                psutil.Process(victims.pop()).kill()

        same(td.sweep(paper, GRID, client=client, progress=kill_a_worker), undisturbed)
        assert not victims
        (tmp_path / "s.toml").write_text(paper.set("sweep", GRID).to_toml())
        command = [
            sys.executable,
            "-m",
            "tribodyn",
            "sweep",
            "s.toml",
            "--scheduler",
            cluster.scheduler_address,
        ]
        with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as first:
            next(line for line in first.stderr if "25%" in line)
            first.kill()
        assert not (tmp_path / "s-sweep.nc").exists()
        second = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "sweep: 0%" not in second.stderr
    same(td.open_result(tmp_path / "s-sweep.nc"), undisturbed)


def test_a_csv_sweep_touches_no_other_file(tmp_path):
    (tmp_path / "s.nc").write_text("another result")
    grid = {"operation.speed": ["1000 rpm", "2000 rpm"]}
    assert td.sweep("nu206", grid, of="rate", workers=1, output=tmp_path / "s.csv").sizes["speed"] == 2
    assert (tmp_path / "s.nc").read_text() == "another result"
    assert {path.name for path in tmp_path.iterdir()} == {"s.nc", "s.csv"}


@pytest.mark.parametrize(
    "words",
    [
        ["sweep", "mine.toml", "--csv", "mine.toml"],
        ["sweep", "nu206", "-o", "mine.toml", "--csv", "mine.toml"],
        ["compare", "nu206", "mine.toml", "-o", "mine.toml"],
    ],
)
def test_an_output_may_not_be_another_file_of_the_command(tmp_path, words):
    (tmp_path / "mine.toml").write_text(text := td.load_scenario("nu206").to_toml())
    done = subprocess.run([sys.executable, "-m", "tribodyn", *words], cwd=tmp_path, capture_output=True)
    assert done.returncode == 2 and b"itself" in done.stderr
    assert (tmp_path / "mine.toml").read_text() == text


def local_cluster(size):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=size,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=50,
    )


def test_a_cluster_without_workers_gets_a_message(monkeypatch):
    monkeypatch.setattr("tribodyn.sweeps.workers.PATIENCE", 0.5)
    with local_cluster(0) as cluster, pytest.raises(td.SolverError, match="no workers.*dask worker"):
        td.sweep("nu206", of="rate", client=cluster.scheduler_address)
    with pytest.raises(td.InputError, match="dask client, cluster or address"):
        td.sweep("nu206", of="rate", client=4)


def test_a_cluster_serves_as_a_client_and_a_task_that_kills_its_worker_fails_alone():
    def work(number):
        import os

        return os._exit(1) if number == 2 else number

    with local_cluster(1) as cluster, pool_of(None, cluster, 3) as pool:
        cluster.scheduler.allowed_failures = 0  # Each further try would cost a restart.
        assert dict(outcomes(pool, work, [(1,), (2,), (3,)])) == {(1,): 1, (2,): None, (3,): 3}
        # This also awaits the restarted worker: dask cannot close a cluster while one is being spawned.
        assert dict(outcomes(pool, work, [(4,)])) == {(4,): 4}


@pytest.mark.parametrize("factor", [1.0, 0.5])
def test_a_viscosity_that_differs_from_the_swept_one_is_kept_beside_it(factor):
    points = [Point(n, {"summary": {"viscosity": factor * value}}) for n, value in enumerate([0.02, 0.04])]
    swept = write_sweep(
        points, td.load_scenario("nu206"), "rate", {"lubricant.viscosity": [0.02, 0.04]}, None
    )
    (axis,) = swept["failed"].dims
    assert axis == ("viscosity" if factor == 1 else "lubricant_viscosity")
    assert swept[axis].values.tolist() == [0.02, 0.04]
    assert swept["viscosity"].values.tolist() == [factor * 0.02, factor * 0.04]
