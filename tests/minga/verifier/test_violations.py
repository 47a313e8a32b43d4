from dataclasses import replace

import pytest

from minga.domain import Pin, Relation
from minga.errors import VerificationError
from minga.params import Rules
from minga.verifier import RULES
from tests.build import MON, TUE
from tests.minga.verifier.clinic import HOSPITAL, add, move, verify

CY = "Cy,Derma,Mon,08:00,09:00"
BROKEN = [
    ("one_owner", "Box B2 has no owner", [("B2,B,,Eye\n", "")]),
    ("one_owner", "max_owners is 1", [("A2,A,,Cardio", "A2,A,,Cardio\nA2,A,,Derma")]),
    ("one_owner", "row 8: box B2 is given to Eye again", [("B2,B,,Eye", "B2,B,,Eye\nB2,B,,Eye")]),
    ("one_owner", "no box 'Z9'", [("B2,B,,Eye", "B2,B,,Eye\nZ9,Z,,Eye")]),
    ("one_owner", "no specialty 'Ear'", [("B2,B,,Eye", "B2,B,,Ear")]),
    ("quota", "Onco owns 0 boxes, but min_boxes is 1", [("D,,Onco", "D,,Eye")]),
    ("quota", "Onco owns 0", [("D,,Onco", "D,,Eye"), ("B2,B,,Eye", "B2,B,,Eye\nB2,B,,Onco")]),
    ("quota", "max_boxes is 3", [("A2,A,,Cardio", "A2,A,,Derma"), ("B2,B,,Eye", "B2,B,,Derma")]),
    ("equipment", "Box B1 is equipped for Eye", [("B1,B,,Eye", "B1,B,,Cardio")]),
    ("equipment", "not equipped for Eye", [move("Inés", "B2")]),
    ("only_for", "Cardio owns box A4", [("A4,A,,Derma", "A4,A,,Cardio")]),
    ("only_for", "Bo (Cardio) is in box A4 on Monday 10:00–11:00", [move("Bo", "A4")]),
    ("features", "but the box has no sink", [move("Cy", "A2")]),
    ("together", "Cardio and Derma", [("A,,Cardio", "A,,Eye"), ("B2,B,,Eye", "B2,B,,Cardio")]),
    ("apart", "both own boxes in corridor B", [("B2,B,,Eye", "B2,B,,Cardio\nB2,B,,Lung")]),
    ("apart", "Lung owns a box in corridor C", [move("Bo", "C1")]),
    ("apart", "Cardio owns a box in corridor A", [move("007", "A2")]),
    ("availability", "or procedure on Monday 08:30–09:00", [(CY, "Cy,Derma,Mon,08:00,08:30")]),
    ("availability", "not available on Sunday", [add("Cy,,Sun,08:00,09:00,consultation,A3")]),
    ("availability", "more than once", [add("Cy,,Mon,08:30,09:00,consultation,A3")]),
    ("availability", "row 9: the hospital has no doctor", [add("Zoe,,Mon,8:00,9:00,procedure")]),
    ("availability", "30-minute blocks", [(CY, "Cy,Derma,Mon,08:10,09:00")]),
    ("availability", "end must come after", [add("Cy,,Mon,09:00,08:00,consultation,A3")]),
    ("availability", "no box 'Z9'", [move("Cy", "Z9")]),
    ("availability", "the box is blank", [move("Cy", "")]),
    ("procedures", "Ana has 0 procedure blocks", [("procedure,,", "consultation,A1,")]),
    ("procedures", "Cy has 2 procedure blocks", [("consultation,A3", "procedure,")]),
    ("procedures", "a procedure uses no box", [("procedure,,", "procedure,A1,")]),
    (
        "procedures",
        "Monday 09:30–10:00, which is for consultations only",
        [("08:00,08:30,procedure", "09:30,10:00,procedure"), ("08:30,10:00", "08:00,09:30")],
    ),
    ("one_doctor", "Ana and Cy are both in box A1 on Monday 08:30–09:00", [move("Cy", "A1")]),
    ("setup", "Monday 10:00–10:30, while it is being set up after Ana", [move("Bo", "A1")]),
    (
        "one_box_a_day",
        "Cy uses boxes A3 and A4 on Monday",
        [(CY, "Cy,Derma,Mon,08:00,08:30"), add("Cy,,Mon,08:30,09:00,consultation,A4")],
    ),
    ("exclusive", "exclusive to Onco", [move("Bo", "D1")]),
    ("exclusive", "exclusive to Onco", [move("Bo", "B2"), ("B2,B,,Eye", "B2,B,,Eye\nB2,B,,Onco")]),
    ("stays_in_corridor", "Derma owns no box in corridor B", [move("Cy", "B2")]),
    ("pin", "pinned to box A1", [("08:30,consultation,A1", "08:30,consultation,A2")]),
    ("pin", "C1 must be owned by Lung", [("2,Lung", "2,Eye"), ("B2,B,,Eye", "B2,B,,Lung")]),
]


def rules_broken(verdict):
    return {violation.rule for violation in verdict.violations}


def test_the_plan_before_any_edit_is_valid(tmp_path):
    verdict = verify(tmp_path)
    verdict.require_valid()
    assert verdict.violations == ()


def test_every_rule_has_a_broken_plan():
    assert {rule for rule, _, _ in BROKEN} == set(RULES)


@pytest.mark.parametrize(("rule", "words", "edits"), BROKEN)
def test_a_broken_plan_is_caught_by_its_rule_alone(tmp_path, rule, words, edits):
    verdict = verify(tmp_path, *edits, rules=Rules(setup_blocks=int(rule != "one_doctor")))
    assert rules_broken(verdict) == {rule}
    with pytest.raises(VerificationError) as failure:
        verdict.require_valid()
    assert f"\n  {rule}: " in str(failure.value)
    assert words in str(failure.value)


@pytest.mark.parametrize(("blocks", "broken"), [(2, set()), (3, {"setup"})])
def test_setup_lasts_as_long_as_the_setting_says(tmp_path, blocks, broken):
    """Cy leaves A3 at 09:00, two blocks before Bo comes."""
    verdict = verify(tmp_path, move("Bo", "A3"), rules=Rules(setup_blocks=blocks))
    assert rules_broken(verdict) == broken


def test_apart_can_be_turned_off_in_the_agenda(tmp_path):
    assert verify(tmp_path, move("Bo", "C1"), rules=Rules(apart_in_agenda=False)).violations == ()


@pytest.mark.parametrize(
    ("relation", "broken"),
    [
        (Relation("affine", "Cardio", "Onco"), set()),
        (Relation("prefers", "Cardio", "Onco"), set()),
        (Relation("prefers", "Onco", "Cardio"), {"exclusive"}),
    ],
)
def test_only_liking_its_owner_opens_an_exclusive_box(tmp_path, relation, broken):
    assert rules_broken(verify(tmp_path, move("Bo", "D1"), relations=(relation,))) == broken


def test_a_pinned_day_may_go_wholly_to_procedures(tmp_path):
    edits = [
        ("Mon,08:00,08:30,procedure,", "Mon,08:00,08:30,consultation,A1"),
        ("Tue,08:00,08:30,consultation,A1", "Tue,08:00,08:30,procedure,"),
    ]
    pins = (Pin("Ana", "A1", MON), Pin("Ana", "B2", TUE))
    assert verify(tmp_path, *edits, pins=pins).violations == ()


def test_fixed_owners_keep_their_order(tmp_path):
    boxes = tuple(
        replace(box, owners=("Eye", "Cardio")) if box.name == "B2" else box
        for box in HOSPITAL.boxes
    )
    kept = verify(tmp_path, ("B2,B,,Eye", "B2,B,,Eye\nB2,B,,Cardio"), boxes=boxes)
    swapped = verify(tmp_path, ("B2,B,,Eye", "B2,B,,Cardio\nB2,B,,Eye"), boxes=boxes)
    assert (rules_broken(kept), rules_broken(swapped)) == (set(), {"pin"})
