"""Repairing a published plan, with real git, DVC, Prefect and solvers."""

import csv
import json
import shutil

import pytest

from minga.tasks.dvc import is_current
from minga.tasks.workspace import paths
from tests.workspaces import edit, minga, outputs, shell, shorten_a_shift


@pytest.fixture(scope="module")
def _published(_planned, tmp_path_factory):
    root = shutil.copytree(_planned, tmp_path_factory.mktemp("published") / "w")
    assert minga(root, "publish", "2027") == 0
    return root


@pytest.fixture(scope="module")
def _repaired(_published, tmp_path_factory):
    root = shutil.copytree(_published, tmp_path_factory.mktemp("repaired") / "w")
    shorten_a_shift(root)
    assert minga(root, "replan") == 0
    return root


@pytest.fixture
def published(_published, tmp_path):
    return shutil.copytree(_published, tmp_path / "año 2027@este")


@pytest.fixture
def repaired(_repaired, tmp_path):
    return shutil.copytree(_repaired, tmp_path / "año 2027@oeste")


@pytest.fixture
def no_server(monkeypatch):
    monkeypatch.setattr("minga.flows.server.PrefectServer.start", lambda _: pytest.fail("started"))


def summary(root):
    return json.loads((root / paths.SUMMARY).read_bytes())


def diff(root, capsys, *names):
    capsys.readouterr()
    assert minga(root, "diff", *names, "--json") == 0
    return json.loads(capsys.readouterr().out)


def test_only_the_doctor_who_changed_is_told(repaired):
    assert summary(repaired)["replan"] == {
        "from": "2027",
        "moved_doctor_days": 0,
        "retimed_doctor_days": 0,
        "doctors_to_tell": 1,
        "boxes_with_other_owners": 0,
    }
    (row,) = csv.DictReader((repaired / paths.CHANGES).read_text("utf-8-sig").splitlines())
    assert (row["doctor"], row["day"], row["change"]) == ("Ana", "Tue", "hours")


def test_dvc_tracks_the_baseline_and_gives_the_same_bytes(repaired):
    before = outputs(repaired)
    assert shell(repaired, "dvc", "status", "--json").stdout.strip() == "{}"
    shutil.rmtree(repaired / paths.STAGES / "agenda")
    shutil.rmtree(repaired / paths.REPORT)
    repro = shell(repaired, "dvc", "repro", "--no-run-cache")
    assert repro.returncode == 0, repro.stderr
    assert outputs(repaired) == before
    edit(repaired / paths.BASELINE, '"2027"', '"2026"')
    assert "baseline.json" in shell(repaired, "dvc", "status").stdout


def test_a_repair_is_published_audited_and_compared_like_any_plan(repaired, capsys):
    assert minga(repaired, "publish", "2027 b") == 0
    assert minga(repaired, "audit", "2027 b") == 0
    assert "reproduced." in capsys.readouterr().out
    assert minga(repaired, "replan") == 0
    assert "Nothing to do: 2027 b is the current plan" in capsys.readouterr().out
    found = diff(repaired, capsys, "2027", "2027 b")
    assert (found["format"], found["from"], found["to"]) == (1, "2027", "2027 b")
    assert [(day["doctor"], day["day"]) for day in found["days"]] == [("Ana", "Tue")]


def test_with_nothing_to_do_no_server_starts(published, repaired, no_server, capsys):
    assert minga(published, "replan") == 0
    assert not (published / paths.BASELINE).exists()
    assert minga(repaired, "replan", "--from", "2027") == 0
    said = capsys.readouterr().out
    assert said.count("Nothing to do") == 2
    assert "Ana has a new timetable on Tuesday: 08:00–09:00" in said


def test_there_must_be_a_plan_to_repair(planned, published, no_server, capsys):
    assert minga(planned, "replan") == 2
    assert "minga publish NAME" in capsys.readouterr().err
    assert minga(published, "replan", "--from", "1999") == 2
    assert "The published plans are: 2027." in capsys.readouterr().err


def test_a_full_plan_drops_the_baseline(repaired, caplog):
    assert minga(repaired, "plan") == 0
    assert "Dropped the baseline" in caplog.text
    assert "replan" not in summary(repaired)
    assert not (repaired / paths.BASELINE).exists()
    assert not (repaired / paths.CHANGES).exists()
    pipeline = (repaired / paths.PIPELINE).read_text()
    assert str(paths.BASELINE) not in pipeline
    assert str(paths.PREVIOUS) in pipeline  # Its calendars still update the published ones.


def test_a_failed_full_plan_leaves_the_repair_and_its_baseline(repaired):
    before, table = outputs(repaired), repaired / "data/raw/availability.csv"
    edit(table, "Beto,Mon", "Beto,Someday")
    assert minga(repaired, "plan") == 2
    assert outputs(repaired) == before
    assert not is_current(repaired)
    edit(table, "Beto,Someday", "Beto,Mon")
    assert is_current(repaired)


def test_where_the_old_owners_cannot_work_a_full_plan_is_offered(published, capsys):
    before, pipeline = outputs(published), (published / paths.PIPELINE).read_bytes()
    boxes = "box,corridor,only_for\nA1,A,Urología\nA2,A,Cardiología\nB1,B,Cardiología\n"
    (published / "data/raw/boxes.csv").write_text(boxes, encoding="utf-8")
    assert minga(published, "replan") == 3
    assert "Run `minga plan` for a full plan" in capsys.readouterr().err
    assert outputs(published) == before
    assert not (published / paths.BASELINE).exists()
    assert (published / paths.PIPELINE).read_bytes() == pipeline
    assert minga(published, "publish", "stale") == 2
    assert minga(published, "plan") == 0


@pytest.mark.parametrize("content", ["{", '{"format": 1, "baseline": 3}', '{"format": 99}'])
def test_an_unreadable_baseline_is_named_and_replan_writes_it_again(repaired, capsys, content):
    (repaired / paths.BASELINE).write_text(content)
    assert minga(repaired, "stage", "prepare") == 0
    assert minga(repaired, "stage", "corridors") == 2
    assert "data/baseline/baseline.json: is " in capsys.readouterr().err
    assert minga(repaired, "replan") == 0
    assert "Nothing to do" in capsys.readouterr().out


def test_diff_shows_only_what_changed(published, repaired, no_server, capsys):
    assert minga(published, "diff", "2027") == 0
    assert capsys.readouterr().out == "No differences between 2027 and the current plan.\n"
    assert minga(repaired, "diff", "2027") == 0
    said = capsys.readouterr().out
    assert "Doctor Ana changed: Tuesday 08:00–10:00 → 08:00–09:00." in said
    assert not any(word in said for word in ("Beto", "Owners", "Parameters", "out of date"))
    assert minga(repaired, "diff", "2027", "1999") == 2


def test_diff_says_that_the_current_plan_is_stale(published, no_server, capsys):
    (published / "params.yaml").write_text("rules:\n  setup_blocks: 2\n")
    shorten_a_shift(published)
    found = diff(published, capsys, "2027")
    assert found["current"] == {"stale": True, "edited": False}
    assert found["parameters"] == [{"field": "rules.setup_blocks", "before": 1, "after": 2}]
    assert ([change["name"] for change in found["inputs"]], found["days"]) == (["Ana"], [])


def test_diff_compares_what_was_edited_by_hand(published, no_server, capsys):
    edit(published / "data/plan/agenda.csv", "Mon,08:00", "Mon,08:10")
    found = diff(published, capsys, "2027")
    assert found["current"] == {"stale": False, "edited": True}
    (day,) = found["days"]
    assert (day["changes"], day["after"][0]["start"]) == (["hours"], "08:10")
    assert minga(published, "diff", "2027") == 0
    assert "edited by hand" in capsys.readouterr().out
