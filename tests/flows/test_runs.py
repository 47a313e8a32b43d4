"""What Prefect's server knows of a run, and which faults it retries."""

import os
import re
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit
from urllib.request import proxy_bypass_environment

import pytest
from filelock import FileLock

from minga.errors import InputError, UsageError
from minga.flows.server.proxies import loopback_without_proxy
from minga.tasks.workspace import paths, workspace_name
from tests.flows.serving.served import wait_for
from tests.workspaces import edit, minga


@pytest.fixture
def ask(prefect_server, monkeypatch):
    from prefect import get_client

    from minga.flows.orchestration import retries

    monkeypatch.setattr(retries, "DELAYS", (0, 0))
    with get_client(sync_client=True) as client:
        yield lambda path, **body: client.request("POST", path, json=body).json()


def last_run(ask):
    return ask("/flow_runs/filter", sort="START_TIME_DESC", limit=1)[0]


def artifacts(ask, run):
    found = ask("/artifacts/filter", flow_runs={"id": {"any_": [run["id"]]}})
    return {artifact["key"]: artifact["data"] for artifact in found}


def test_a_commands_run_is_named_and_has_artifacts_that_name_no_doctor(planned, ask, capsys):
    (planned / "params.yaml").write_bytes(b"year: 2031\nagenda: {partial: true}\n")
    (planned / "data/raw/boxes.csv").write_bytes(b"box,corridor\nA1,A\nB1,B\n")
    assert minga(planned, "plan") == 0
    assert re.search("Ana|Beto|Cata", capsys.readouterr().out)
    run, name = last_run(ask), workspace_name(planned)
    assert (run["name"], run["tags"]) == ("ano-2027-norte-2031", ["minga"])
    attached = artifacts(ask, run)
    assert set(attached) == {f"{name}-summary", f"{name}-changes"}
    assert "Without a box: 1 shift" in attached[f"{name}-summary"]
    assert not re.search("Ana|Beto|Cata", str(attached))


def test_bad_input_fails_at_once_with_the_event_that_the_documented_alert_matches(planned, ask):
    from minga.flows.plan import plan

    edit(planned / "data/raw/availability.csv", "Beto,Mon", "Beto,Someday")
    with pytest.raises(InputError, match="Someday"):
        plan(planned)
    run = last_run(ask)
    assert run["run_count"] == 1
    alert = {
        "event": {"name": ["prefect.flow-run.Failed"]},
        "resource": {"id": [f"prefect.flow-run.{run['id']}"]},
    }
    (event,) = wait_for(lambda: ask("/events/filter", filter=alert)["events"])
    assert "prefect.tag.minga" in [related["prefect.resource.id"] for related in event["related"]]


def test_a_busy_workspace_is_tried_again_but_not_for_ever(planned, ask):
    from minga.flows.plan import plan

    with FileLock(planned / paths.WORK / "lock"), pytest.raises(UsageError, match="Another Minga"):
        plan(workspace=planned)
    assert last_run(ask)["run_count"] == 3


@pytest.fixture
def proxied_remote(planned, tmp_path, monkeypatch):
    """A published plan whose data only a proxy can give. Yields the errors it will reply."""
    assert minga(planned, "publish", "first") == 0
    store = shutil.move(planned / ".dvc/cache", tmp_path / "store")
    statuses = []

    class Proxy(SimpleHTTPRequestHandler):
        def send_head(self):
            self.path, self.directory = urlsplit(self.path).path, store
            return self.send_error(statuses.pop()) if statuses else super().send_head()

    # Nothing listens at the remote's address, which is local but not one that Minga exempts.
    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        config = (
            f"[core]\nremote = r\n['remote \"r\"']\nurl = http://127.0.0.2:{proxy.server_port}\n"
        )
        (planned / ".dvc/config.local").write_text(config, encoding="utf-8")
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.server_port}")
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield statuses
        proxy.shutdown()


def test_a_remote_behind_a_proxy_is_retried_unless_someone_is_waiting(
    planned, ask, proxied_remote, monkeypatch
):
    from minga.flows.audit import audit

    proxied_remote.append(429)
    assert minga(planned, "audit", "first") == 2
    assert last_run(ask)["run_count"] == 1

    proxied_remote.append(429)
    with loopback_without_proxy():
        assert audit(planned, "first").outcome == "reproduced"
    run = last_run(ask)
    assert (run["name"], run["run_count"]) == ("ano-2027-norte-first", 2)
    assert "first: reproduced" in artifacts(ask, run)[f"{workspace_name(planned)}-audit"]


@pytest.mark.parametrize(
    ("listed", "direct"),
    [("", []), ("intranet.test", ["intranet.test"]), ("*", ["intranet.test", "store.test"])],
)
def test_only_loopback_is_added_to_no_proxy(monkeypatch, listed, direct):
    monkeypatch.setenv("http_proxy", "http://127.0.0.1:1")
    monkeypatch.delenv("no_proxy", raising=False)
    monkeypatch.setenv("NO_PROXY", listed)
    before = dict(os.environ)
    with loopback_without_proxy():
        hosts = ["127.0.0.1", "localhost", "intranet.test", "store.test"]
        assert list(filter(proxy_bypass_environment, hosts)) == [*hosts[:2], *direct]
    assert os.environ == before
