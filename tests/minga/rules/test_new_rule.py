"""A rule that the planner has never heard of works through its object alone."""

from functools import partial

import pytest

import minga
from minga import rules
from minga.domain import Specialty
from minga.rules import Restriction, Rule, RuleBook
from tests.build import box, doctor, hospital


class ResidentsInA4(Rule):
    name = "residents"
    doctor_fields = ("role",)
    box_fields = ("name",)

    def suits(self, doctor, box):
        return doctor.role != "resident" or box.name == "A4"

    def restrictions(self):
        for name in (d.name for d in self.hospital.doctors if d.role == "resident"):
            lift = partial(rules.Case.with_doctors, names=[name], role="physician")
            yield Restriction(f"{name} uses only A4 (residents).", f"Promote {name}.", lift)


@pytest.fixture(autouse=True)
def registered():
    rules.RULES.append(ResidentsInA4)
    yield
    rules.RULES.remove(ResidentsInA4)


def clinic(*residents, doctors="ABC"):
    staff = [
        doctor(name, "X", [16, 17], role="resident" if name in residents else "physician")
        for name in doctors
    ]
    return hospital(staff, [box(f"A{n}") for n in range(1, 5)])


@pytest.mark.parametrize("resident", "ABC")
def test_it_holds_whichever_doctor_comes_first(resident, full_size):
    plan = minga.plan(clinic(resident))
    assert {seat.doctor: seat.box for seat in plan.draft.agenda}[resident] == "A4"
    assert plan.summary["gap"]["total"] == 0


def test_it_is_explained_and_lifted():
    with pytest.raises(minga.NoPlanError) as raised:
        minga.plan(clinic("A", "C"))
    assert raised.value.facts == (
        "Monday 08:00–09:00: A and C (X) both need the one box, A4 (residents, one_doctor).",
    )
    assert {"Promote A.", "Promote C."} < set(raised.value.remedies)


@pytest.mark.parametrize("other", ["W", "Y"])
def test_a_specialty_gets_the_box_that_its_doctors_need(other, full_size):
    doctors = [doctor("A", "X", range(16, 24), role="resident"), doctor("B", other, range(16, 24))]
    boxes = [box("A3"), box("A4"), box("B1"), box("B2")]
    counts = [Specialty("X", 1, 1), Specialty(other, 1, 1), Specialty("Z", 2, 2)]
    plan = minga.plan(hospital(doctors, boxes, counts))
    assert plan.draft.preassignment.owners["A4"] == ("X",)


def test_a_field_that_it_did_not_declare_is_refused(monkeypatch):
    monkeypatch.setattr(ResidentsInA4, "doctor_fields", ())
    site = clinic("A")
    with pytest.raises(AttributeError, match=r"'role': add it to ResidentsInA4\.doctor_fields"):
        RuleBook(site, minga.Params()).suits(site.doctors[0], site.boxes[0])
