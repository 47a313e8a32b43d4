"""The command as a process of its own, with the temporary server that it starts."""

import os
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing
from importlib import metadata

import psutil
import pytest

from minga.flows.cli.commands.plan import early_server
from minga.flows.server import PrefectServer
from minga.tasks.workspace import locked
from tests.workspaces import ALL_STAGES, edit, outputs, shell, shorten_a_shift

pytestmark = pytest.mark.slow


@pytest.fixture
def dead_address():
    """A port of this test's, on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


def test_a_cold_run_is_quiet_and_recorded_behind_a_proxy(
    unplanned, planned, tmp_path, dead_address
):
    proxies = dict.fromkeys(("http_proxy", "HTTP_PROXY", "https_proxy"), dead_address)
    proxies["ALL_PROXY"] = dead_address.replace("http", "socks")
    env = os.environ | proxies | {"PREFECT_HOME": str(tmp_path / "home"), "no_proxy": "elsewhere"}
    torn = tmp_path / f"home/minga-{metadata.version('prefect')}.db"  # By a first start's Ctrl-C.
    torn.parent.mkdir()
    torn.write_bytes(b"half a database")
    torn.with_suffix(".unfinished").touch()
    run = shell(unplanned, "minga", "plan", env=env)
    assert run.returncode == 0, run.stderr
    assert run.stdout.startswith("Verified plan: 3 doctors")
    headings = [line.split(":")[0] for line in run.stderr.splitlines() if line[0] != " "]
    assert headings == ["Starting Prefect", *ALL_STAGES]
    assert outputs(unplanned) == outputs(planned)

    (database,) = tmp_path.glob("home/minga-*.db")
    with closing(sqlite3.connect(database)) as records:
        assert records.execute("select state_type from flow_run").fetchall() == [("COMPLETED",)]
        done = records.execute("select name from task_run where state_type = 'COMPLETED'")
        assert {name.split("-")[0] for (name,) in done} == {"prepare", *ALL_STAGES}
        logged = [line for (line,) in records.execute("select message from log")]
        assert logged.count("agenda: Seat each doctor") == 1
        assert sum(line.startswith("Read 3 doctors") for line in logged) == 1
    assert not torn.with_suffix(".unfinished").exists()


@pytest.mark.parametrize("change", ["a table", "a setting"])
def test_new_inputs_start_the_server_before_they_are_read(planned, monkeypatch, change):
    starts = []
    monkeypatch.setattr(PrefectServer, "start", lambda server: starts.append(server))
    with early_server(planned):
        assert starts == []
    if change == "a table":
        shorten_a_shift(planned)
    else:
        edit(planned / "params.yaml", "year: 2027", "year: 2028")
    with early_server(planned) as server:
        assert starts == [server]


def test_with_nothing_to_do_prefect_is_not_even_imported(planned):
    run = shell(planned, "minga", "plan", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert run.stdout.startswith("Nothing to do")
    assert "dvc.repo" in run.stderr
    assert "prefect" not in run.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize(
    ("sent", "moment", "status"),
    [("SIGINT", "ingest:", 130), ("SIGKILL", "Starting Prefect", -9)],
)
def test_a_stopped_run_leaves_the_last_plan_and_no_server(planned, sent, moment, status):
    before = outputs(planned)
    shorten_a_shift(planned)
    with psutil.Popen(["minga", "plan"], cwd=planned, stderr=subprocess.PIPE, text=True) as run:
        next(line for line in run.stderr if line.startswith(moment))
        servers = run.children()
        run.send_signal(getattr(signal, sent))
        assert "Traceback" not in run.stderr.read()
        assert run.wait() == status
    _, left = psutil.wait_procs(servers, timeout=0 if sent == "SIGINT" else 10)
    assert servers
    assert all(server.status() == psutil.STATUS_ZOMBIE for server in left)
    assert outputs(planned) == before


def test_the_users_own_server_is_used_and_named_when_it_is_down(unplanned, dead_address):
    env = os.environ | {"PREFECT_API_URL": f"{dead_address}/api"}
    run = shell(unplanned, "minga", "plan", env=env)
    assert run.returncode == 2
    assert "PREFECT_API_URL" in run.stderr
    assert "Traceback" not in run.stderr


def test_one_command_at_a_time(unplanned):
    with locked(unplanned):
        run = shell(unplanned, "minga", "plan")
    assert run.returncode == 2
    assert "Another Minga command" in run.stderr
