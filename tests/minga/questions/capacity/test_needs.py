"""Who needs a box most. Three of Heart consult at once, for 3, 2 and 1 hours."""

from dataclasses import replace
from datetime import date

import minga
from minga.domain import Closure, Draft, Interruptions, Preassignment, Seat, Specialty
from minga.questions.capacity import Trials
from minga.questions.capacity.needs import find_needs
from minga.questions.capacity.transfers import TransfersJob, find_transfers, worst_served
from tests.build import MON, box, dated, doctor, hospital

PARAMS = minga.Params(solver={"effort": "quick"})
DOCTORS = [
    doctor("Ana", "Heart", range(16, 22)),
    doctor("Bea", "Heart", range(16, 20)),
    doctor("Cai", "Heart", range(16, 18)),
    doctor("Dan", "Skin", [], range(16, 24)),
    doctor("Eva", "Skin", [], range(16, 17)),
    doctor("Fay", "Eye", [], range(16, 24)),
    doctor("Gus", "Eye", [], range(16, 22)),
]
OWNERS = {"A1": "Heart", "A2": "Skin", "A3": "Skin", "A4": "Eye", "A5": "Eye"}
SEATS = {"Ana": "A1", "Bea": "A2", "Cai": "A3", "Dan": "A2", "Eva": "A3", "Fay": "A4", "Gus": "A5"}


def planned(specialties=(), details=None, owners=None, seats=None, doctors=DOCTORS):
    boxes = [box(name, **(details or {}).get(name, {})) for name in OWNERS]
    clinic = hospital(doctors, boxes, specialties).in_year(2027)
    layout = {name: (owner,) for name, owner in OWNERS.items()} | (owners or {})
    agenda = tuple(
        Seat(d.name, row.day, (SEATS | (seats or {}))[d.name], row.blocks, (), (), row.recurrence)
        for d in clinic.doctors
        for row in d.workdays
    )
    return clinic, Draft(Preassignment(layout), agenda, "highs")


def figures(clinic, draft):
    return {
        need.specialty: (
            need.why_no_fewer or need.fewer,
            need.planned,
            need.why_no_more or need.more,
        )
        for need in find_needs(clinic, draft, PARAMS, Trials())
    }


def test_a_box_is_worth_the_hours_of_the_doctor_who_gains_or_loses_it():
    assert figures(*planned([Specialty("Heart", 0)])) == {
        "Eye": (4, 7, 7),
        "Heart": (0, 3, 5),
        "Skin": (4, 4.5, 4.5),
    }


def test_limits_and_fixed_boxes_leave_no_figure_and_say_why():
    specialties = [Specialty("Heart", 1, 1), Specialty("Ear", 0), Specialty("Skin", 2)]
    equipped = {name: {"equipped_for": ("Eye",)} for name in ("A4", "A5")}
    assert figures(*planned(specialties, equipped)) == {
        "Ear": ("no_box", 0, "no_giver"),
        "Eye": ("fixed", 7, "no_giver"),
        "Heart": ("min_boxes", 3, "max_boxes"),
        "Skin": ("min_boxes", 4.5, "no_giver"),
    }


def test_a_box_that_the_rules_keep_from_the_taker_gives_no_figure():
    closed = {name: {"only_for": ("Skin", "Eye")} for name in ("A4", "A5")}
    assert figures(*planned([Specialty("Skin", 2)], closed))["Heart"][2] == "not_found"


def test_a_share_in_a_box_counts_as_a_box_and_can_be_given_up():
    owners = {"A1": ("Eye",), "A2": ("Skin", "Heart")}
    seats = {"Ana": "A2", "Bea": "A1"}
    clinic, draft = planned([Specialty("Heart", 0)], {"A2": {"max_owners": 2}}, owners, seats)
    assert figures(clinic, draft)["Heart"] == (0, 3, 5)


def test_dated_hours_count_by_their_share_and_closures_are_kept():
    """Bea comes on 26 of 52 Mondays, so the second box is worth her 1 hour, or Cai's."""
    bea = dated("Bea", (MON, range(16, 20), "odd"), specialty="Heart")
    clinic, draft = planned(doctors=[bea if d.name == "Bea" else d for d in DOCTORS])
    monday = Closure("A2", date(2027, 1, 4), date(2027, 1, 4))
    clinic = replace(clinic, interruptions=Interruptions(closures=(monday,)))
    assert figures(clinic, draft)["Heart"] == ("min_boxes", 3, 4)
    tuesday = Closure("A2", date(2027, 1, 5), date(2027, 1, 5))
    both = (tuesday, replace(tuesday, box="A1"))  # Three boxes are left for four doctors.
    clinic = replace(clinic, interruptions=Interruptions(closures=both))
    assert figures(clinic, draft)["Heart"][2] == "not_found"


def test_what_reseating_alone_would_gain_is_told_apart():
    clinic, draft = planned(seats={"Ana": "A3", "Cai": "A1"})
    heart = find_needs(clinic, draft, PARAMS, Trials())[1]
    assert (heart.planned, heart.reseated, heart.more) == (1, 3, 5)


def test_the_fairest_transfer_comes_first_and_its_limits_make_the_planner_follow():
    """Bea's 2 hours come home either way. Skin loses Eva's half hour, and Eye loses Gus's 3."""
    clinic, draft = planned()
    needs = find_needs(clinic, draft, PARAMS, Trials())
    assert worst_served(needs).specialty == "Heart"
    transfers = find_transfers(TransfersJob(clinic, PARAMS, draft, needs))
    assert [
        (t.giver, t.min_boxes, t.max_boxes, t.taker_hours, t.giver_hours) for t in transfers
    ] == [
        ("Skin", 2, 1, 5, 4),
        ("Eye", 2, 1, 5, 4),
    ]
    eye = transfers[1]
    limits = [Specialty(eye.taker, eye.min_boxes), Specialty(eye.giver, max_boxes=eye.max_boxes)]
    today = minga.Baseline("plan", clinic, draft.preassignment, draft.agenda, source="plan")
    owners = minga.plan(planned(limits)[0], PARAMS, today).draft.preassignment.owners
    assert sorted(owners.values()) == sorted(eye.draft.preassignment.owners.values())


def test_nobody_is_worst_served_where_all_are_at_home():
    clinic, draft = planned(doctors=[d for d in DOCTORS if d.name not in ("Bea", "Cai")])
    needs = find_needs(clinic, draft, PARAMS, Trials())
    assert worst_served(needs) is None
    assert find_transfers(TransfersJob(clinic, PARAMS, draft, needs)) == ()
