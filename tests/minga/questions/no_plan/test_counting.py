import pytest

from minga.domain import Specialty
from minga.errors import NoPlanError
from minga.params import Params
from minga.questions.no_plan.counting import require_possible
from tests.build import box, doctor, hospital

EQUIPPED = [Specialty("X", needs_equipment=True)]
BOXES = [box("A1", equipped_for=("X",)), box("A2")]


def refusal(site):
    with pytest.raises(NoPlanError) as raised:
        require_possible(site, Params())
    assert raised.value.proven
    return str(raised.value)


def test_two_doctors_need_the_one_equipped_box():
    doctors = [doctor("D1", "X", [], range(16, 21)), doctor("D2", "X", [], range(18, 24))]
    text = refusal(hospital(doctors, BOXES, EQUIPPED))
    assert all(part in text for part in ("Tuesday 09:00–10:30", "D1", "D2", "A1"))


def test_equipment_that_no_box_has():
    site = hospital([doctor("D1", "X", [16, 17])], [box("A1")], EQUIPPED)
    assert "Monday 08:00–09:00" in refusal(site)


def test_more_specialties_than_boxes():
    site = hospital([doctor("D1", "X", [16]), doctor("D2", "Y", [20])], [box("A1")])
    assert "quota" in refusal(site)


def test_a_pair_both_together_and_apart():
    relations = [("together", "X", "Y"), ("apart", "X", "Y")]
    site = hospital([doctor("D1", "X", [16])], BOXES, [Specialty("Y")], relations)
    assert "together and apart" in refusal(site)
