"""Starting from a baseline, and adopting edits, with real git, DVC, Prefect and solvers."""

import json
import re
import shutil

import pytest

from minga.errors import UsageError
from minga.flows.serving.runs import on_change
from minga.params import read_params
from minga.tasks.baselines import Start, choose_for_run, entry_in_force
from minga.tasks.scenarios import Scenario, prepare_job
from minga.tasks.workspace import paths
from tests.edits import edit_sheet
from tests.workspaces import edit, minga, outputs, shorten_a_shift

ADOPTED = "data/adopted/2027-1"


def box_of(root, doctor, day):
    rows = [line.split(",") for line in (root / "data/plan/agenda.csv").read_text("utf-8").split()]
    return next(row[6] for row in rows if (row[0], row[2]) == (doctor, day))


def move(root, doctor, day, box):
    """Change a box in agenda.csv, and save it as Excel does in Spain."""
    file = root / "data/plan/agenda.csv"
    rows = [line.split(",") for line in file.read_text("utf-8-sig").split()]
    next(row for row in rows if (row[0], row[2]) == (doctor, day))[6] = box
    text = "".join(";".join(row) + "\r\n" for row in rows).replace(";08:00", ";8:00")
    file.write_bytes(text.encode("cp1252"))


def set_year(root, year):
    (root / "params.yaml").write_text(f"year: {year}\nmoves: {{start: auto}}\n")


@pytest.fixture(scope="module")
def _adopted(_planned, tmp_path_factory):
    """Published, and then edited: on Tuesday, Cata leaves her own box for one of Cardiología's."""
    root = shutil.copytree(_planned, tmp_path_factory.mktemp("adopted") / "w")
    assert minga(root, "publish", "2027") == 0
    free = {"A1": "A2", "A2": "A1"}[box_of(root, "Ana", "Tue")]
    edit_sheet(root / paths.WORKBOOK, "By doctor", ["Cata", "Tuesday"], Box=free)
    assert minga(root, "adopt") == 0
    return root


@pytest.fixture
def adopted(_adopted, tmp_path):
    return shutil.copytree(_adopted, tmp_path / "año 2027@centro")


def test_an_adopted_plan_stays_and_is_published_and_audited(adopted, capsys, caplog):
    before = outputs(adopted)
    assert box_of(adopted, "Cata", "Tue") != "B1"
    assert not before["data/plan/agenda.csv"].endswith(b",specialty\n")  # Its match is new.
    assert [minga(adopted, command) for command in ("plan", "replan", "adopt")] == [0, 0, 0]
    assert capsys.readouterr().out.count("Nothing to do") == 3
    assert outputs(adopted) == before
    assert minga(adopted, "publish", "2031") == 0
    assert "suggests 2031, but this is a plan for 2027" in caplog.text
    assert entry_in_force(adopted, 2027).name == "2031"
    assert minga(adopted, "audit", "2031") == 0
    assert minga(adopted, "history") == 0
    said = capsys.readouterr().out
    assert "2031: reproduced." in said and "A person made this plan" in said
    assert re.search(r"2027  .*a blank building", said)
    assert re.search(r"2027  .*a plan's files \(adopted\)", said)


def test_a_served_run_repairs_the_adopted_plan_and_keeps_a_later_edit(adopted):
    chosen = box_of(adopted, "Cata", "Tue")
    move(adopted, "Cata", "Tue", "B1")
    shorten_a_shift(adopted)
    said = on_change(str(adopted), return_state=True).message
    assert f"a repair of {ADOPTED}" in said and "`minga adopt data/edited/plan-1`" in said
    assert box_of(adopted, "Cata", "Tue") == chosen
    assert b";B1;" in (adopted / "data/edited/plan-1/agenda.csv").read_bytes()


def test_a_blank_plan_says_what_it_replaces_and_whom_it_moves(adopted, capsys, caplog):
    assert minga(adopted, "plan", "--fresh") == 0
    assert f"run `minga adopt {ADOPTED}`" in caplog.text
    said = capsys.readouterr().out
    assert "gives 0 boxes another owner, and moves 1 doctor " in said
    assert f"`minga plan --from-plan {ADOPTED}`" in said and "moves.start: auto" in said
    assert minga(adopted, "diff", ADOPTED, "--json") == 0
    assert [day["doctor"] for day in json.loads(capsys.readouterr().out)["days"]] == ["Cata"]


def test_a_broken_edit_is_refused_with_the_boxes_that_would_do(planned, capsys):
    taken = box_of(planned, "Ana", "Tue")
    move(planned, "Cata", "Tue", taken)
    before = outputs(planned)
    for command in ("adopt", "verify"):
        assert minga(planned, command) == 4
        said = "".join(capsys.readouterr())
        assert f"one_doctor: Ana and Cata are both in box {taken}" in said
        assert f"Ana is in the way in box {taken}. These boxes would do, the best first: B1" in said
    assert minga(planned, "publish", "2027") == 2
    assert "`minga adopt`" in capsys.readouterr().err
    assert outputs(planned) == before


def test_each_command_starts_from_the_plan_of_its_year(adopted):
    def start(use, year):
        set_year(adopted, year)
        baseline = choose_for_run(adopted, Start(), use).baseline
        return baseline and baseline.name

    set_year(adopted, 2028)
    assert minga(adopted, "plan") == 0
    moves = json.loads((adopted / paths.SUMMARY).read_bytes())["moves"]
    assert (moves["from"], moves["doctors"]) == (ADOPTED, 0)
    assert minga(adopted, "publish", "2028") == 0
    assert [start("repair", year) for year in (2026, 2027, 2029)] == ["2028", ADOPTED, "2028"]
    assert start("improve", 2026) is None


def test_the_tables_are_the_baseline_only_where_the_workspace_opts_in(unplanned):
    with pytest.raises(UsageError, match="do not say where people sit"):
        choose_for_run(unplanned, Start(from_tables=True), "repair")
    boxes = "box,corridor,current_owner\nA1,A,Urología\nA2,A,Cardiología\nB1,B,Cardiología\n"
    (unplanned / "data/raw/boxes.csv").write_text(boxes, encoding="utf-8")
    assert choose_for_run(unplanned, Start(), "improve").baseline is None
    edit(unplanned / "params.yaml", "start: blank", "start: auto")
    assert choose_for_run(unplanned, Start(), "improve").baseline.source == "tables"
    closing = prepare_job(Scenario(close_boxes=["A1"]), unplanned, unplanned)
    assert closing.baseline.preassignment.owners["A1"] == ("Urología",)
    assert prepare_job(Scenario(), unplanned, unplanned, Start(fresh=True)).baseline is None


def test_a_plans_files_are_read_for_the_hospital_that_they_were_made_for(planned):
    shorten_a_shift(planned)
    baseline = choose_for_run(planned, Start(from_plan="data/plan"), "repair").baseline
    assert (baseline.name, baseline.violations) == ("data/plan", ())


def test_a_new_workspace_opts_in(tmp_path):
    assert minga(tmp_path, "init", "new", "--empty") == 0
    assert read_params(tmp_path / "new/params.yaml").moves.start == "auto"


def test_a_draft_that_mended_an_edit_is_not_replaced_in_silence(planned, caplog):
    move(planned, "Cata", "Tue", box_of(planned, "Ana", "Tue"))
    shorten_a_shift(planned)
    assert minga(planned, "replan", "--from-plan") == 0
    assert "This plan lacks" not in caplog.text
    edit(planned / "data/raw/availability.csv", "Beto,Mon,09:00", "Beto,Mon,10:00")
    assert minga(planned, "plan") == 0
    assert "started from the files in data/plan, and this plan does not" in caplog.text
