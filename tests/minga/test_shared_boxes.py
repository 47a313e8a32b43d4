"""Further owners, by hand and against trying everything.

A corridor of one box is worth 500. A block is worth 80 in an own box, and 10 far from home.
"""

from dataclasses import replace
from functools import cache

import pytest

import minga
from minga.domain import Baseline, Draft, Pin, Preassignment, Specialty
from minga.errors import NoPlanError
from minga.params import Params, Rules, SolverParams, validate_params
from minga.planning.agenda import Reseating
from minga.planning.agenda.further_owners import choose_further_owners
from minga.planning.bound import ownership
from minga.planning.bound.bounds import compute_bounds
from minga.planning.corridors import whole_model
from minga.planning.whole_model.bound import thesis_bound
from minga.planning.whole_model.size import whole_model_size
from minga.replanning.repair import inherit_layout, repair_agenda
from minga.schedule import Schedule, layout_problem, take_seats
from minga.solvers.effort import BUDGETS
from tests.brute_force import Oracle, box_counts, random_hospital, random_shared_hospital
from tests.build import MON, box, doctor, hospital
from tests.minga.planning.whole_model.test_size import built_size

pytestmark = pytest.mark.slow

SEEDS = range(20)
ROUNDING = 1e-6
CARDIO, DERMA = doctor("C", "Cardio", [16, 17]), doctor("D", "Derma", [19, 20])
EYE = doctor("E", "Eye", [22, 23, 24])
TOGETHER = [("together", "Cardio", "Derma")]


def cardios_box(doctors, max_owners=2, relations=(), pins=(), **derma):
    guests = [Specialty("Derma", min_boxes=0, **derma), Specialty("Eye", min_boxes=0)]
    boxes = [box("A1", owners=("Cardio",), max_owners=max_owners)]
    return hospital(doctors, boxes, guests, relations, pins)


def two_corridors(size, **details):
    """Cardio and Derma own `size` boxes each and must be together. Only A1 may be shared."""
    boxes = [box(f"{corridor}{n + 1}") for corridor in "AB" for n in range(size)]
    boxes[0] = box("A1", owners=("Cardio",), max_owners=2, **details)
    halves = [Specialty(name, min_boxes=size) for name in ("Cardio", "Derma")]
    return hospital([CARDIO, DERMA], boxes, halves, TOGETHER)


# The hospital, the owners of A1, and the total value.
CASES = {
    "a guest becomes an owner": (cardios_box([CARDIO, DERMA]), "Cardio Derma", 500 + 4 * 80),
    "nobody gains": (cardios_box([CARDIO]), "Cardio", 500 + 2 * 80),
    "the larger gain wins": (cardios_box([CARDIO, DERMA, EYE]), "Cardio Eye", 500 + 5 * 80 + 20),
    "three owners": (cardios_box([CARDIO, DERMA, EYE], 3), "Cardio Derma Eye", 500 + 7 * 80),
    "apart": (
        cardios_box([CARDIO, DERMA], relations=[("apart", "Cardio", "Derma")]),
        "Cardio",
        500 + 2 * 80 + 20,
    ),
    "exclusive": (cardios_box([CARDIO, DERMA], exclusive=True), "Cardio", 500 + 2 * 80 + 20),
    "stays_in_corridor": (
        cardios_box([CARDIO, DERMA, EYE], stays_in_corridor=True),
        "Cardio Derma",
        500 + 4 * 80 + 30,
    ),
    "pin": (
        cardios_box([CARDIO, DERMA, EYE], pins=[Pin("D", "A1", MON)], stays_in_corridor=True),
        "Cardio Derma",
        500 + 4 * 80 + 30,
    ),
    "together needs it": (two_corridors(1), "Cardio Derma", 2 * 500 + 4 * 80),
    "together splits no corridor": (two_corridors(2), "Cardio Derma", 2 * 4 * 500 + 4 * 80),
}


@pytest.fixture
def as_if_large(monkeypatch):
    """The whole model gives no help."""
    monkeypatch.setattr(whole_model, "MOST_TO_OPTIMISE", 0)
    monkeypatch.setattr(whole_model, "MOST_TO_DECIDE", 0)


@pytest.mark.parametrize(("solver", "large"), [("cplex", False), ("highs", False), ("auto", True)])
@pytest.mark.parametrize("case", CASES)
def test_the_plan_is_the_one_found_by_hand(case, solver, large, request):
    if solver == "cplex":
        pytest.importorskip("cplex")
    if large:
        request.getfixturevalue("as_if_large")
    site, owners, total = CASES[case]
    params = Params(rules=Rules(apart_in_agenda=False), solver=SolverParams(name=solver))
    plan = minga.plan(site, params)
    first, *further = plan.draft.preassignment.owners["A1"]
    assert [first, *sorted(further)] == owners.split()
    assert plan.verdict.value.total == pytest.approx(total)


def test_only_for_holds_for_further_owners():
    with pytest.raises(NoPlanError) as refusal:
        minga.plan(two_corridors(1, only_for=("Cardio",)))
    assert refusal.value.proven


def test_a_replan_keeps_the_further_owners_and_adds_none():
    before, after = cardios_box([CARDIO, DERMA], 3), cardios_box([CARDIO, DERMA, EYE], 3)
    old = minga.plan(before)
    baseline = Baseline("old", before, old.draft.preassignment, old.draft.agenda)
    layouts = inherit_layout(after, old.quotas.counts, baseline, Params())
    draft = repair_agenda(after, layouts, baseline, Params())
    assert draft.preassignment.owners == {"A1": ("Cardio", "Derma")}


def test_a_poor_choice_is_made_again():
    site, poor = cardios_box([CARDIO, DERMA, EYE]), Preassignment({"A1": ("Cardio", "Derma")})
    _, seats = Oracle(site, Params()).best_agenda(poor)
    schedule = Schedule(layout_problem(site, poor, Params()).box_by_box())
    take_seats(schedule, seats)
    choose_further_owners(Reseating(schedule))
    assert schedule.layout.owners == {"A1": ("Cardio", "Eye")}


@cache
def totals(seed):
    return Oracle(*random_shared_hospital(seed)).totals()


def planned_seeds():
    return [seed for seed in SEEDS if totals(seed)]


def best_total(seed, like=None):
    """The optimum, or that of the plans with the same first-owner counts as a layout."""
    return max(t for other, t in totals(seed) if not like or box_counts(other) == box_counts(like))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_planner_agrees_with_brute_force(seed):
    site, params = random_shared_hospital(seed)
    if not totals(seed):
        with pytest.raises(NoPlanError) as refusal:
            minga.plan(site, params)
        assert refusal.value.proven
        return
    plan = minga.plan(site, params)
    layout = plan.draft.preassignment
    assert plan.verdict.violations == ()
    assert plan.verdict.value.total == pytest.approx(best_total(seed, layout))
    assert plan.bounds.agenda >= Oracle(site, params).best_agenda_value(layout) - ROUNDING
    assert plan.bounds.total >= best_total(seed, layout) - ROUNDING
    assert plan.bounds.free_quotas >= best_total(seed) - ROUNDING


@pytest.mark.parametrize("turn", range(10))
def test_the_planner_of_a_large_hospital_finds_a_plan_too(turn, as_if_large):
    seed = planned_seeds()[turn]
    plan = minga.plan(*random_shared_hospital(seed))
    assert plan.verdict.violations == ()
    assert plan.bounds.total >= best_total(seed, plan.draft.preassignment) - ROUNDING


@pytest.mark.parametrize("turn", range(12))
def test_the_bounds_of_a_large_hospital_cover_any_further_owners(turn, monkeypatch):
    """Bound the worst layout's plan, with no help from an exact solution of either stage."""
    seed = planned_seeds()[turn]
    site, params = random_shared_hospital(seed)
    short = replace(BUDGETS["normal"], bounding_steps=60, nodes=0, free_count_binaries=0)
    monkeypatch.setitem(BUDGETS, "normal", short)
    monkeypatch.setattr(ownership, "is_large", lambda *_: True)
    layout, _ = min(totals(seed), key=lambda entry: entry[1])
    agenda, seats = Oracle(site, params).best_agenda(layout)
    bounds = compute_bounds(site, Draft(layout, seats, "highs"), params)
    assert bounds.agenda >= agenda - ROUNDING
    assert bounds.total >= best_total(seed, layout) - ROUNDING
    assert bounds.free_quotas >= best_total(seed) - ROUNDING


@pytest.mark.parametrize("method", ["lp", "lagrangian", "exact"])
def test_the_bounds_of_the_thesis_cover_further_owners(method):
    site, _, total = CASES["the larger gain wins"]
    bound = thesis_bound(site, 0, validate_params({"bounds": {"free_quotas": method}}))
    assert bound == pytest.approx(total) if method == "exact" else bound >= total - ROUNDING


def test_the_counted_size_is_that_of_the_built_model():
    cases = [*map(random_shared_hospital, SEEDS), *((c[0], Params()) for c in CASES.values())]
    for site, params in cases:
        assert whole_model_size(site, params) == built_size(site, params)


def test_sharing_raises_some_optima_and_gives_some_hospitals_their_only_plans():
    unshared = {s: [t for _, t in Oracle(*random_hospital(s)).totals()] for s in planned_seeds()}
    assert any(not found for found in unshared.values())
    assert any(found and max(found) < best_total(seed) for seed, found in unshared.items())
