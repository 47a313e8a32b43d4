import pytest
from pydantic import TypeAdapter

from minga.domain import Value, Verdict
from tests.minga.verifier.clinic import move, verify

# Corridor A: 8 × 500 + 8 × 250. B: 4 × 500. C and D: 500 each.
LAYOUT = 6000 + 2000 + 500 + 500
# Ana 4 blocks, Bo 2 × 1.25, Cy 2 × 0.8, Inés 1, and 007 1 × 2, all at 80.
AGENDA = 320 + 200 + 128 + 80 + 160


def test_the_figures_of_a_plan(tmp_path):
    assert verify(tmp_path) == Verdict(
        violations=(),
        value=Value(LAYOUT, AGENDA, LAYOUT + AGENDA),
        match_hours={"specialty": 5, "corridor": 0, "floor": 0, "outlier": 0},
        one_box_all_week=5,
        consulting_doctors=5,
    )


@pytest.mark.parametrize(
    ("edits", "points", "match"),
    [
        ([move("Bo", "A3")], 35 + 30, "specialty"),
        ([move("Bo", "A2"), ("A2,A,,Cardio", "A2,A,,Eye")], 10 + 30, "corridor"),
        ([move("Bo", "B2")], 10, "floor"),
        ([move("Bo", "C1")], 10, "outlier"),
    ],
)
def test_value_and_match_are_recomputed_not_read(tmp_path, edits, points, match):
    """Bo's hour is 2 blocks at a weight of 1.25, and his match cell still says specialty."""
    verdict = verify(tmp_path, *edits)
    assert verdict.value.agenda == AGENDA - 200 + 2.5 * points
    assert verdict.match_hours[match] == (5 if match == "specialty" else 1)


def test_a_second_owner_is_at_home_but_adds_nothing_to_the_layout(tmp_path):
    shared = verify(tmp_path, move("Bo", "B2"), ("B2,B,,Eye", "B2,B,,Eye\nB2,B,,Cardio"))
    assert shared == verify(tmp_path)


def test_a_doctor_who_changes_box_midweek_is_not_counted_as_keeping_one(tmp_path):
    verdict = verify(tmp_path, move("Ana", "B2"))
    assert (verdict.one_box_all_week, verdict.consulting_doctors) == (4, 5)


def test_a_verdict_survives_json(tmp_path):
    verdict, adapter = verify(tmp_path, move("Bo", "A1")), TypeAdapter(Verdict)
    assert verdict.violations
    assert adapter.validate_json(adapter.dump_json(verdict)) == verdict
