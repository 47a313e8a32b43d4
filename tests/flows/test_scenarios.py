"""Scenarios on real Dask: a scheduler with two workers in other folders, and the local cluster."""

import csv
import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from distributed import Client, LocalCluster
from prefect import get_client
from prefect.settings import get_current_settings

from minga import capacity
from minga.tasks.archive import read_files
from tests.workspaces import edit, minga, outputs, shell

pytestmark = pytest.mark.usefixtures("prefect_server")


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """A client, and the workers' processes. A task whose worker dies is not tried again."""
    options = {"dashboard_address": "127.0.0.1:0", "allowed_failures": 0}
    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            protocol="tcp",
            dashboard_address=None,
            scheduler_kwargs=options,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]
        command += ["--no-nanny", "--nthreads=2", "--local-directory=."]
        folders = [tmp_path_factory.mktemp("worker") for _ in range(2)]
        workers = [psutil.Popen(command, cwd=cwd, stderr=subprocess.DEVNULL) for cwd in folders]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client, workers
        finally:
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.kill()
                worker.wait()


def run(root, client, *scenarios):
    (root / "s.yaml").write_text("\n  ".join(("scenarios:", *scenarios)), encoding="utf-8")
    return minga(root, "scenarios", "s.yaml", "--scheduler", client.scheduler.address)


def comparison(out):
    with (out / "comparison.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def as_outputs(folder):
    return {f"data/{name}": content for name, content in read_files(folder, ".").items()}


def until(found):
    deadline = time.monotonic() + 120
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def test_two_workers_give_the_bytes_of_planning_alone_past_failures(dask, planned, capsys):
    alone, out = outputs(planned), planned / "data/scenarios"
    status = run(
        planned,
        dask[0],
        "a/b:",
        "=crowded: {close_corridors: [A]}",
        "typo: {close_boxes: [Z9]}",
        "A/B: {params: {values: {own_box: 60}}}",
    )
    base, crowded, typo, dearer = rows = comparison(out)
    assert status == 3
    assert [row["status"] for row in rows] == ["planned", "no_plan", "bad_input", "planned"]
    assert as_outputs(out / base["folder"]) == alone == outputs(planned)
    assert (crowded["scenario"], crowded["value"]) == ("'=crowded", "")
    assert crowded["cause"].startswith("No plan exists")
    assert typo["cause"] == "close_boxes, value 'Z9': there is no such box."
    assert float(dearer["difference"]) == 32 * 10  # Every block is in a box of its specialty.
    assert sorted(path.name for path in out.glob("0*")) == ["01-a-b", "04-a-b"]
    shown = capsys.readouterr()
    assert "+320" in shown.out
    assert "there is no such box" in shown.err

    def recorded():
        with get_client(sync_client=True) as prefect:
            return {(task.name, task.state_name) for task in prefect.read_task_runs()}

    until(lambda: {("a/b", "Completed"), ("=crowded", "Failed")} <= recorded())


def test_capacity_runs_its_trials_there_and_changes_no_plan(dask, planned, capsys):
    """Three consult at 09:00 on Monday, and no hour's move parts them."""
    before, scheduler = read_files(planned, "."), ("--scheduler", dask[0].scheduler.address)
    assert minga(planned, "capacity", "--json", *scheduler) == 0
    printed, after = capsys.readouterr().out, read_files(planned, ".")
    assert {name: after[name] for name in before} == before
    assert {name.split("/")[1] for name in after.keys() - before.keys()} == {"capacity"}
    assert printed.encode() == after["data/capacity/capacity.json"]
    assert json.loads(printed) == capacity(planned / "data/raw").summary
    assert json.loads(printed)["fewest"]["boxes"] == 3
    assert not any(worker.children() for worker in dask[1])
    edit(planned / "data/raw/boxes.csv", "A2,A\n", "")
    assert minga(planned, "capacity", *scheduler) == 3
    assert "the hospital lacks at least 1 box" in capsys.readouterr().out
    assert not (planned / "data/capacity/scenarios").exists()


def test_a_worker_with_another_solver_or_no_way_to_prefect_is_named(
    dask, unplanned, tmp_path, capsys
):
    client = dask[0]
    odd, sound = client.nthreads()
    (tmp_path / "highspy-0.1.dist-info").mkdir()
    (tmp_path / "highspy-0.1.dist-info/METADATA").write_text("Name: highspy\nVersion: 0.1\n")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        proxy = {"http_proxy": f"http://127.0.0.1:{deaf.getsockname()[1]}", "no_proxy": "none"}

        def spoil(dask_worker):
            dask_worker.environ_before = dict(os.environ)
            os.environ.update(proxy)
            sys.path.insert(0, str(tmp_path))

        def mend(dask_worker):
            os.environ.clear()
            os.environ.update(dask_worker.environ_before)
            sys.path.remove(str(tmp_path))

        client.run(spoil, workers=[odd])
        status = run(unplanned, client, "base:")
        client.run(mend, workers=[odd])
    told = capsys.readouterr().err
    assert status == 2
    assert f"{odd} has highspy 0.1 instead of" in told
    assert f"{odd} cannot reach Prefect" in told
    assert "Set PREFECT_API_URL" in told
    assert sound not in told


def test_a_dead_worker_and_a_dead_solver_cost_only_their_scenarios(dask, unplanned):
    """It ends a worker, so it is the last to use the scheduler."""
    client, workers = dask

    def kill():
        until(lambda: sum(len(worker.children()) for worker in workers) == 3)
        idler, busier = sorted(workers, key=lambda worker: len(worker.children()))
        (orphan,) = idler.children()
        idler.kill()
        busier.children()[0].kill()
        return orphan

    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill)
        assert run(unplanned, client, "a:", "b:", "c:") == 1
    assert sorted(
        (row["status"], row["cause"][:31]) for row in comparison(unplanned / "data/scenarios")
    ) == [
        ("failed", "The Dask worker died while it h"),
        ("failed", "The planning process was killed"),
        ("planned", ""),
    ]
    with suppress(psutil.NoSuchProcess):
        until(lambda: killing.result().status() == psutil.STATUS_ZOMBIE)


def test_the_local_cluster_is_quiet_and_leaves_nothing_running(planned):
    (planned / "s.yaml").write_text("scenarios: {base: }")
    api = get_current_settings().api
    env = os.environ | {
        "PREFECT_API_URL": api.url,
        "PREFECT_API_AUTH_STRING": api.auth_string.get_secret_value(),
    }
    (scratch := planned / "scratch").mkdir()
    done = shell(
        planned, "minga", "scenarios", "s.yaml", "--out", "o", env=env | {"TMPDIR": str(scratch)}
    )
    assert done.stderr.splitlines() == [
        "Starting Prefect",
        "base: reading",
        "  Read 3 doctors and 3 boxes",
        "Planning on Dask",
        "base: planned (1 of 1)",
    ]
    assert done.returncode == 0
    assert as_outputs(planned / "o/01-base") == outputs(planned)
    assert not list(scratch.glob("minga-*"))
    until(lambda: all(p.info["cwd"] != str(planned) for p in psutil.process_iter(["cwd"])))


def test_a_faulty_file_is_refused_before_any_work(unplanned, capsys):
    (unplanned / "s.yaml").write_text("scenario: {base: }")
    assert minga(unplanned, "scenarios", "s.yaml") == 2
    assert "Did you mean scenarios?" in capsys.readouterr().err
    assert not (unplanned / "data/scenarios").exists()
