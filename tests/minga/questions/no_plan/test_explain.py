import json
from dataclasses import replace

import pytest

import minga
from minga.domain import Pin, Seat, Specialty
from minga.params import Params
from minga.planning.corridors import whole_model
from minga.questions.no_plan import proofs
from minga.questions.no_plan.remedies import find_remedies
from minga.questions.no_plan.trials import quick_case
from minga.rules import Restriction
from minga.rules.catalogue import Equipment
from tests.brute_force import Oracle, random_hospital
from tests.build import MON, box, doctor, hospital

EQUIPPED = [Specialty("Gyn", needs_equipment=True)]
BOXES = [box("A1", equipped_for=("Gyn",)), box("A2"), box("A3")]
BYSTANDERS = [doctor("E1", "Eye", range(16, 30), range(16, 30)), doctor("E2", "Eye", [], [28, 29])]
PARTIAL = Params(agenda={"partial": True})


def refusal(site, params=None):
    with pytest.raises(minga.NoPlanError) as raised:
        minga.plan(site, params)
    return raised.value


def clash(**details):
    first = doctor("D1", "Gyn", [], range(16, 22), **details)
    return hospital([first, doctor("D2", "Gyn", [], range(18, 24)), *BYSTANDERS], BOXES, EQUIPPED)


def test_two_doctors_and_one_equipped_box():
    error = refusal(clash())
    assert error.proven
    assert error.facts == (
        "Tuesday 09:00–11:00: D1 and D2 (Gyn) both need the one equipped box, A1 "
        "(equipment, one_doctor).",
    )
    # Four blocks overlap, and the setup makes five.
    assert error.remedies == (
        "Change the hours of D1 (Gyn) from Tuesday 08:00–11:00 to 08:00–08:30.",
        "Open 1 more box in A, equipped for Gyn.",
        "Set needs_equipment to no for Gyn.",
    )


def test_a_clash_of_setup_alone_is_mended_by_one_block():
    doctors = [doctor("D1", "X", range(16, 20)), doctor("D2", "X", range(20, 24))]
    error = refusal(hospital(doctors, [box("A1")]))
    assert "(setup)" in error.facts[0]
    assert "from Monday 08:00–10:00 to 08:00–09:30" in error.remedies[0]
    assert error.remedies[1:] == ("Open 1 more box in A.", "Set rules.setup_blocks to 0.")


@pytest.mark.slow
def test_too_few_procedures_are_named_and_bystanders_are_not():
    error = refusal(clash(procedure_blocks=2))
    text = " ".join(error.facts)
    assert error.proven
    assert all(part in text for part in ("Tuesday 09:00–11:00", "D1 and D2", "A1", "(procedures)"))
    assert "E1" not in text
    assert "Monday" not in text
    assert "Set needs_equipment to no for Gyn." in error.remedies


def test_together_against_apart_through_a_third_specialty():
    # X has one box, so it cannot stand beside both Y and Z, which keep apart.
    specialties = [Specialty("X", max_boxes=1), *map(Specialty, "YZW")]
    relations = [("together", "X", "Y"), ("together", "X", "Z"), ("apart", "Y", "Z")]
    boxes = [box(f"{corridor}{n}") for corridor in "AB" for n in range(3)]
    site = hospital(
        [doctor("D1", "X", [16])], boxes, specialties, [*relations, ("apart", "W", "Y")]
    )
    error = refusal(site)
    assert error.proven
    assert error.facts[1:] == (
        "X may own at most 1 of the boxes (quota).",
        "X and Y must own boxes in a common corridor (together).",
        "X and Z must own boxes in a common corridor (together).",
        "Y and Z must keep to different corridors (apart).",
    )
    assert "Make X and Z affine instead of together." in error.remedies


def test_more_specialties_than_boxes():
    doctors = [doctor("D1", "X", [16, 17, 18]), doctor("D2", "Y", [], [16])]
    error = refusal(hospital(doctors, [box("A1")]))
    assert "(quota)" in error.facts[0]
    assert error.remedies[0] == "Open 1 more box in A."
    assert error.remedies[1].startswith("Set min_boxes to 0 for Y")


def test_two_pins_on_one_box():
    doctors = [doctor(name, "X", [16, 17]) for name in ("D1", "D2")]
    pins = [Pin("D1", "A1", MON), Pin("D2", "A1", MON)]
    error = refusal(hospital(doctors, [box("A1"), box("A2")], pins=pins))
    assert "(pin, one_doctor)" in error.facts[0]
    assert "Unpin D1 from A1." in error.remedies
    assert not any("Open" in remedy for remedy in error.remedies)


def stuck_in_a_corridor(procedures):
    doctors = [doctor(f"D{n}", "X", range(16, 22), procedure_blocks=procedures) for n in range(3)]
    specialties = [Specialty("X", max_boxes=1, stays_in_corridor=True), Specialty("Y")]
    return hospital(doctors, map(box, ("A1", "A2", "B1", "B2")), specialties)


def test_a_large_hospital_is_proved_to_have_no_layout_with_room(monkeypatch):
    monkeypatch.setattr(whole_model, "MOST_TO_DECIDE", 0)
    error = refusal(stuck_in_a_corridor(0))
    assert error.proven
    assert "X consults only in its own corridors (stays_in_corridor)." in error.facts


@pytest.mark.slow
def test_without_a_proof_it_says_only_that_none_was_found(monkeypatch):
    assert refusal(stuck_in_a_corridor(1)).proven
    monkeypatch.setattr(whole_model, "MOST_TO_DECIDE", 0)  # As in a hospital of real size.
    error = refusal(stuck_in_a_corridor(1))
    assert not error.proven
    assert str(error).startswith("No plan was found with this effort")
    assert "Monday" in error.facts[0]


@pytest.mark.parametrize("seed", range(24))
def test_no_proof_condemns_a_hospital_that_has_a_plan(seed):
    site, params = random_hospital(seed)
    methods = (proofs.by_counting, proofs.by_ownership, proofs.by_crowds, proofs.by_prices)
    verdicts = [proof(quick_case(site, params)) for proof in methods]
    assert not (any(verdicts) and Oracle(site, params).totals())


def test_a_partial_plan_leaves_out_the_least_and_says_so_everywhere(tmp_path):
    # D2's morning meets the longer D1; D2's afternoon still gets the box.
    doctors = [doctor("D1", "X", range(16, 22)), doctor("D2", "X", [18, 19, 28, 29])]
    site = hospital(doctors, [box("A1")])
    plan = minga.plan(site, PARTIAL)
    plan.save(tmp_path)
    assert plan.draft.agenda[1] == Seat("D2", MON, "A1", (28, 29), unseated=(18, 19))
    summary = json.loads((tmp_path / "report/summary.json").read_bytes())
    assert summary["partial"]
    assert summary["value"]["agenda"] == 8 * 80 <= summary["bound"]["agenda"]
    listed = (tmp_path / "plan/unseated.csv").read_text(encoding="utf-8-sig").splitlines()
    assert listed[1:] == ["D2,X,Mon,09:00,10:00"]
    assert "partial" in (tmp_path / "report/report.html").read_text(encoding="utf-8").lower()
    assert [v.rule for v in minga.verify(tmp_path / "plan", site).violations] == ["availability"]


def test_a_complete_plan_is_not_marked_partial():
    site = clash()
    assert not minga.plan(replace(site, doctors=site.doctors[1:]), PARTIAL).summary["partial"]


def test_a_remedy_that_the_verifier_rejects_is_not_offered(monkeypatch):
    """Here the planner forgets who needs equipment, so it seats both doctors with one such box."""
    case = quick_case(clash(), Params())
    harmless = Restriction("", "Do nothing.", lambda same: same)
    monkeypatch.setattr(Equipment, "suits", lambda *_: True)
    assert find_remedies(case, [harmless], proven=True) == ()
