"""The flow, with real Prefect, DVC and solvers. The current folder is never the workspace."""

import json
from dataclasses import replace
from importlib.util import find_spec

import pytest

from minga import versions
from minga.errors import VerificationError
from minga.tasks.dvc import open_pipeline
from tests.workspaces import ALL_STAGES, edit, minga, outputs, shell, shorten_a_shift


@pytest.fixture
def plan(prefect_server):
    from minga.flows.plan import plan

    return plan


def test_a_plan_is_verified_and_dvc_agrees_that_it_is_fresh(planned):
    summary = json.loads((planned / "data/report/summary.json").read_bytes())
    assert summary["solver"] == ("cplex" if find_spec("cplex") else "highs")
    assert sum(summary["match_hours"].values()) == 4 + 2 + 4 + 3 + 3
    assert minga(planned, "verify") == 0
    assert shell(planned, "dvc", "status", "--json").stdout.strip() == "{}"
    assert "pytest" not in (planned / "dvc.lock").read_text()
    assert "data/" not in shell(planned, "git", "status", "--short", "-uall").stdout


def test_dvc_alone_gives_the_same_bytes_with_every_setting_left_out(unplanned, planned, plan):
    (unplanned / "params.yaml").write_text("")
    repro = shell(unplanned, "dvc", "repro")
    assert repro.returncode == 0, repro.stderr
    assert outputs(unplanned) == outputs(planned)
    assert plan(unplanned) == []

    (unplanned / "data/raw/boxes.csv").write_text("box,corridor\nA1,\n")
    assert shell(unplanned, "dvc", "repro").returncode != 0
    assert outputs(unplanned) == outputs(planned)


def test_a_setting_reruns_only_the_stages_that_read_it(planned, plan):
    (planned / "params.yaml").write_text("quotas:\n  beta: 0.2\n")
    assert plan(planned) == ["score", "report"]


def test_reordering_rows_reruns_no_solver(planned, plan):
    (planned / "data/raw/boxes.csv").write_text("box,corridor\nB1,B\nA2,A\nA1,A\n")
    assert plan(planned) == ["ingest"]


def test_excels_lock_file_reruns_nothing(planned, plan):
    (planned / "data/raw/~$boxes.xlsx").write_text("open")
    assert plan(planned) == []


def test_upgrading_a_library_reruns_only_the_stages_that_use_it(planned, plan, monkeypatch):

    version = versions._version
    monkeypatch.setattr(versions, "_version", lambda n: "99" if n == "jinja2" else version(n))
    assert plan(planned) == ["report"]


def test_a_file_saved_mid_run_leaves_the_plan_stale(planned, plan, monkeypatch, caplog):
    from minga.pipeline.stages import ingest

    def read_then_save(*arguments, read=ingest.read_hospital):
        ingested = read(*arguments)
        edit(planned / "data/raw/availability.csv", "Beto,Mon,09:00", "Beto,Mon,10:00")
        return ingested

    shorten_a_shift(planned)
    with monkeypatch.context() as patch:
        patch.setattr(ingest, "read_hospital", read_then_save)
        assert plan(planned) == ALL_STAGES
    assert "changed during the run" in caplog.text
    with open_pipeline(planned) as pipeline:
        assert pipeline.inputs_changed()
    assert plan(planned) == ALL_STAGES
    assert minga(planned, "verify") == 0


def test_a_plan_that_fails_its_check_is_never_the_output(planned, plan, monkeypatch):
    from minga.pipeline.stages import agenda

    def forget_a_day(*arguments, solve=agenda.solve_agenda):
        draft = solve(*arguments)
        return replace(draft, agenda=draft.agenda[1:])

    before = outputs(planned)
    shorten_a_shift(planned)
    monkeypatch.setattr(agenda, "solve_agenda", forget_a_day)
    with pytest.raises(VerificationError, match="availability"):
        plan(planned)
    assert minga(planned, "plan") == 4
    assert outputs(planned) == before


def test_a_plan_edited_by_hand_is_kept_aside(planned, plan, caplog):
    before = outputs(planned)
    edit(planned / "data/plan/agenda.csv", "08:00", "08:30")
    edited = (planned / "data/plan/agenda.csv").read_bytes()
    assert plan(planned) == ["report"]
    assert outputs(planned) == before
    assert (planned / "data/edited/plan-1/agenda.csv").read_bytes() == edited
    assert "data/edited/plan-1" in caplog.text
