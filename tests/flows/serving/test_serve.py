"""One `minga serve` lives through a hospital's year. Its start is too slow to repeat."""

import os
import re
import shutil
import signal
import socket
import time
import uuid
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import httpx
import pytest

from minga.flows.serving import EVENT, workspace_name
from minga.flows.serving.drafts import is_planned
from minga.params import read_params
from minga.tasks.archive import list_published
from minga.tasks.workspace import digest, locked
from tests.flows.serving.served import Served, wait_for
from tests.workspaces import ALL_STAGES, edit, minga, outputs, shell, shorten_a_shift

pytestmark = pytest.mark.slow

ZONE = ZoneInfo("Asia/Kathmandu")
SETTINGS = f"""year: 2001  # Ours.
timezone: {ZONE.key}
schedule:
  cron: "0 0 29 2 *"
  settle_seconds: 0.5
"""


@pytest.fixture
def served(unplanned):
    (unplanned / "params.yaml").write_text(SETTINGS)
    served = Served(unplanned, "--port", "0")
    yield served
    if served.process.poll() is None:
        served.stop(signal.SIGTERM)


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_a_year_of_serving(served):
    served.connect()
    it_has_a_ui_and_a_password(served)
    it_catches_up_on_tables_that_were_never_planned(served)
    another_workspaces_event_is_ignored(served)
    an_edit_waits_its_turn_and_repairs_the_published_plan(served)
    the_run_has_its_graph_logs_and_artifacts(served)
    the_schedule_plans_the_coming_year(served)
    a_yearly_run_can_be_given_its_year(served)
    a_bad_table_fails_its_run_with_the_cause(served)
    assert len(served.post("/flow_runs/filter", REPLANS)) == 3
    assert [plan.name for plan in list_published(served.root)] == ["first"]
    lines = served.output().split("Ctrl-C stops.\n")[1].splitlines()
    assert all(
        re.match(r"\S+ \S+ (Event|Replan|Yearly run|The next|A run) ", line) for line in lines
    )
    killing_it_during_a_run_leaves_nothing(served)


REPLANS = {"flows": {"name": {"any_": ["minga-replan"]}}}


def it_has_a_ui_and_a_password(served):
    assert served.url.startswith("http://127.0.0.1:")
    with httpx.Client(base_url=served.url, trust_env=False, timeout=600) as visitor:
        assert "<html" in visitor.get("/", follow_redirects=True).text
        assert visitor.post("/api/deployments/filter").status_code == 401
    second = shell(served.root, "minga", "serve")
    assert (second.returncode, "already running" in second.stderr) == (2, True)


def it_catches_up_on_tables_that_were_never_planned(served):
    served.next_line(f"Event {EVENT}: availability.csv, boxes.csv")
    assert "completed: Draft for 2001, a full plan" in served.next_line("Replan ")[0]
    assert minga(served.root, "publish", "first") == 0


def another_workspaces_event_is_ignored(served):
    """The count of replans at the end shows it."""
    served.post("/events", [event(f"{served.resource}0")])


def an_edit_waits_its_turn_and_repairs_the_published_plan(served):
    before = outputs(served.root)
    with locked(served.root):
        shorten_a_shift(served.root)
        served.next_line(f"Event {EVENT}: availability.csv")
        wait_for(lambda: "Waiting for another" in str(served.post("/logs/filter")), served.output)
        served.next_line("A run will be tried again: Another Minga command")
        assert outputs(served.root) == before
    assert "completed: Draft for 2001, a repair of first" in served.next_line("Replan ")[0]
    assert outputs(served.root) != before
    assert minga(served.root, "verify") == 0


def the_run_has_its_graph_logs_and_artifacts(served):
    (run,) = (run for run in served.runs("Completed") if run["run_count"] > 1)  # It had to wait.
    assert (run["name"], run["tags"]) == ("ano-2027-sur-2001", ["minga"])
    only = {"flow_runs": {"id": {"any_": [run["id"]]}}}
    done = only | {"task_runs": {"state": {"type": {"any_": ["COMPLETED"]}}}}
    wait_for(lambda: served.post("/task_runs/count", done) == 1 + len(ALL_STAGES))

    nodes = dict(served.get(f"/flow_runs/{run['id']}/graph-v2")["nodes"])
    edges = {
        (nodes[parent["id"]]["label"], node["label"])
        for node in nodes.values()
        for parent in node["parents"]
    }
    dag = shell(served.root, "dvc", "dag", "--dot").stdout
    assert edges == set(re.findall(r'"(\w+)" -> "(\w+)"', dag))
    assert {("verify", "diary"), ("diary", "report")} < edges
    assert ("score", "bound") not in edges

    logs = served.post("/logs/filter", {"logs": {"flow_run_id": {"any_": [run["id"]]}}})
    told = [(nodes[log["task_run_id"]]["label"], log) for log in logs if log["task_run_id"]]
    assert [task for task, log in told if log["message"].startswith("Read 3 doctors")] == ["ingest"]
    assert [task for task, log in told if log["message"] == "agenda: Seat each doctor"] == [
        "agenda"
    ]

    artifacts = {
        artifact["key"].removeprefix(workspace_name(served.root)): artifact["data"]
        for artifact in served.post("/artifacts/filter", only)
    }
    assert set(artifacts) == {"-summary", "-changes"}
    assert "a repair of first" in artifacts["-summary"]
    assert "Verified plan: 3 doctors" in artifacts["-summary"]
    assert "Doctor-days with other hours: 1" in artifacts["-changes"]
    assert not re.search(r"\b(Ana|Beto|Cata)\b", str([logs, artifacts]))


def the_schedule_plans_the_coming_year(served):
    repair = digest(served.root / "data/report")
    moment = next(filter(None, (schedule_in(served, seconds) for seconds in (10, 40, 160))))
    year = moment.year + 1
    assert f"completed: Draft for {year}, a full plan" in served.next_line("Yearly run ")[0]
    assert (served.root / "params.yaml").read_text().startswith(f"year: {year}  # Ours.\n")
    drafts = served.root / "data/drafts"
    assert digest(drafts / f"{year}/report") == digest(served.root / "data/report") != repair
    assert digest(drafts / "2001/report") == repair


def a_yearly_run_can_be_given_its_year(served):
    yearly = served.get(f"/deployments/name/minga-yearly/{workspace_name(served.root)}")
    assert "year" in yearly["parameter_openapi_schema"]["properties"]
    served.post(f"/deployments/{yearly['id']}/create_flow_run", {"parameters": {"year": 2040}})
    assert "ano-2027-sur-2040 completed: Draft for 2040" in served.next_line("Yearly run ")[0]


def schedule_in(served, seconds):
    """Returns the moment, unless it passed before a slow machine had scheduled it."""
    moment = datetime.now(ZONE) + timedelta(seconds=seconds)
    file = served.root / "params.yaml"
    edit(file, read_params(file).schedule.cron, f"{moment:%M %H %d %m * %S}")
    time.sleep(seconds)
    due = {
        "flows": {"name": {"any_": ["minga-yearly"]}},
        "flow_runs": {"expected_start_time": {"before_": moment.isoformat()}},
    }
    return moment if served.post("/flow_runs/filter", due) else None


def a_bad_table_fails_its_run_with_the_cause(served):
    before = outputs(served.root)
    edit(served.root / "data/raw/availability.csv", "Beto,Mon", "Beto,Someday")
    assert re.search("failed: .*availability.csv, row 4.*Someday", served.next_line("Replan ")[0])
    (failed,) = served.runs("Failed")
    assert "Someday" in failed["state"]["message"]
    assert failed["run_count"] == 1
    assert outputs(served.root) == before


def killing_it_during_a_run_leaves_nothing(served):
    with locked(served.root):
        served.post("/events", [event(served.resource)])
        wait_for(lambda: served.runs("AwaitingRetry"), served.output)
        assert len(served.stop(signal.SIGKILL)) >= 3  # The server, the runner and the run.


def event(resource):
    return {
        "id": str(uuid.uuid4()),
        "occurred": datetime.now(UTC).isoformat(),
        "event": EVENT,
        "resource": {"prefect.resource.id": resource},
    }


def test_what_a_start_catches_up_on(planned):
    edit(planned / "params.yaml", "0 6 1 12 *", "0 6 1 11 *")
    (planned / "data/raw/~$boxes.xlsx").write_text("open in Excel")
    edit(planned / "data/plan/agenda.csv", "Ana", "Anita")
    assert is_planned(planned)
    shorten_a_shift(planned)
    assert not is_planned(planned)
    assert minga(planned, "stage", "prepare") == 0  # As far as a run got before it was killed.
    assert not is_planned(planned)


def test_a_copy_of_a_workspace_has_a_name_of_its_own(unplanned, tmp_path):
    name = workspace_name(unplanned)
    assert re.fullmatch("ano-2027-sur-[0-9a-f]{8}", name)
    copy = shutil.copytree(unplanned, tmp_path / "elsewhere" / unplanned.name)
    assert workspace_name(copy) != workspace_name(unplanned) == name


@pytest.mark.parametrize("cron", ["yearly", "", "0 25 1 12 *", "0 6 30 2 *"])
def test_a_cron_that_never_comes_is_refused(unplanned, capsys, cron):
    edit(unplanned / "params.yaml", "0 6 1 12 *", cron)
    assert minga(unplanned, "serve") == 2
    assert f"params.yaml, value {cron!r}: schedule.cron" in capsys.readouterr().err


def test_a_taken_port_is_named(unplanned):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = shell(unplanned, "minga", "serve", "--port", str(port))
    assert run.returncode == 2
    assert f"Port {port} of 127.0.0.1 is taken" in run.stderr


def test_a_missing_work_pool_on_the_users_server_is_named(unplanned, prefect_server, capsys):
    assert minga(unplanned, "serve", "--work-pool", "nowhere") == 2
    assert "no work pool named 'nowhere'" in capsys.readouterr().err
