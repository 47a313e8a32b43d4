"""`features`, from the tables to every answer. No code outside the rule's own files names it."""

import json

import pytest

import minga
from minga.flows import cli
from minga.tasks.scenarios.file import read_scenarios
from minga.tasks.scenarios.inputs import prepare_job

TABLES = {
    "boxes.csv": "box,corridor,features\nA1,A,\nA2,A,Sink|hoist\nB1,B,\n",
    "doctors.csv": "doctor,specialty,needs\nBeto,Cardiología,sink\nCata,Urología,\n",
}


@pytest.fixture
def root(unplanned):
    for name, text in TABLES.items():
        write(unplanned, name, text)
    return unplanned


def write(root, name, text):
    (root / "data/raw" / name).write_text(text, encoding="utf-8")


def test_the_doctor_gets_the_box_and_the_verifier_insists(root):
    plan = minga.plan(root / "data/raw")
    assert [seat.box for seat in plan.draft.agenda if seat.doctor == "Beto"] == ["A2"]
    plan.save(root / "data")
    write(root, "boxes.csv", "box,corridor,features\nA1,A,sink\nA2,A,\nB1,B,\n")
    (violation,) = minga.verify(root / "data/plan", root / "data/raw").violations
    assert violation.rule == "features"
    assert violation.message.endswith("but the box has no sink.")


def test_a_need_that_no_box_meets_is_an_input_error(root):
    write(root, "specialties.csv", "specialty,needs\nUrología,hoists\n")
    with pytest.raises(minga.InputError, match=r"(?s)specialties\.csv.*'hoists'.*hoist.*ignore"):
        minga.read_hospital(root / "data/raw")


def test_a_shortage_is_explained_with_remedies(root):
    write(root, "specialties.csv", "specialty,needs\nUrología,hoist\n")
    with pytest.raises(minga.NoPlanError) as raised:
        minga.plan(root / "data/raw")
    assert raised.value.facts[0].endswith("the one suitable box, A2 (features, one_doctor).")
    remedies = raised.value.remedies
    assert {"Set needs to blank for Urología.", "Set needs to blank for Beto."} < set(remedies)
    assert any(remedy.startswith("Open 1 more box in A, with ") for remedy in remedies)


def test_fit_offers_only_boxes_with_what_the_specialty_needs(root, capsys):
    write(root, "specialties.csv", "specialty,min_boxes,needs\nPie,0,hoist\n")
    minga.plan(root / "data/raw").save(root / "data")
    capsys.readouterr()
    assert cli.run(["fit", "Pie", "Wed", "09:00", "10:00", "--json"], root) == 0
    assert [fit["box"] for fit in json.loads(capsys.readouterr().out)["boxes"]] == ["A2"]
    assert cli.run(["fit", "Pie", "--json"], root) == 0
    assert {hours["box"] for hours in json.loads(capsys.readouterr().out)["openings"]} == {"A2"}


def test_a_scenario_hires_a_doctor_with_needs(root):
    file = root / "variants.yaml"
    shifts = "[{day: Wed, start: '14:00', end: '16:00'}]"
    hire = f"{{doctor: Dora, specialty: Urología, needs: [hoist], shifts: {shifts}}}"
    file.write_text(f"scenarios:\n  one: {{hire: [{hire}]}}\n", encoding="utf-8")
    job = prepare_job(read_scenarios(file)["one"], root, root)
    plan = minga.plan(job.hospital, job.params)
    assert [seat.box for seat in plan.draft.agenda if seat.doctor == "Dora"] == ["A2"]
