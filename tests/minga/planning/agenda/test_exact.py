"""The exact models agree with trying everything, and seat days that the searches cannot."""

from dataclasses import replace
from itertools import islice

import pytest

from benchmarks.generate import planted_days
from minga.domain import Draft, Preassignment
from minga.params import Params
from minga.planning.agenda import ExactSeating, MipSolver, greedy_start, solve_for_value
from minga.planning.agenda.exact import stranded
from minga.planning.agenda.greedy import procedures_at_peaks
from minga.schedule import Schedule, layout_problem, list_seats
from minga.verifier import verify_draft
from tests.brute_force import Oracle, random_hospital
from tests.brute_force_dates import DatedOracle, random_dated_hospital
from tests.build import box, doctor, hospital

pytestmark = pytest.mark.slow

ON_OWNERS = {"quota", "together", "apart", "equipment", "only_for", "pin"}
NO_SETUP = Params(rules={"setup_blocks": 0})


def verdict_on(site, layout, schedule, params):
    return verify_draft(site, Draft(layout, list_seats(schedule), "highs"), params)


def one_owner(site):
    return Preassignment({place.name: (site.specialties[0].name,) for place in site.boxes})


@pytest.mark.parametrize("seed", range(40))
def test_seating_and_value_agree_with_brute_force(seed, monkeypatch):
    """Everyone starts stranded, and a day grows box by box, as it does on a campus."""
    monkeypatch.setattr(stranded, "FIRST_BOXES", 1)
    make, judge = ((random_hospital, Oracle), (random_dated_hospital, DatedOracle))[seed % 2]
    site, params = make(seed // 2)
    oracle = judge(site, params)
    for layout in islice(oracle.layouts(), 0, 15, 5):
        best, schedule = (
            oracle.best_agenda_value(layout),
            Schedule(layout_problem(site, layout, params)),
        )
        procedures_at_peaks(schedule)
        exact = ExactSeating(MipSolver(schedule))
        assert (exact.seat_everyone(), exact.impossible) == (best is not None, best is None)
        if best is not None:
            broken = verdict_on(site, layout, schedule, params).violations
            assert {violation.rule for violation in broken} <= ON_OWNERS
            assert solve_for_value(MipSolver(schedule)) == pytest.approx(best)
            assert schedule.value() == pytest.approx(best)
            assert verdict_on(site, layout, schedule, params).violations == broken


def test_breaks_that_fit_a_pool_but_no_boxes_are_proved_impossible():
    # Never more than two are present, but each of the three meets both others.
    shifts = {"A": [16, 17], "B": [17, 18], "C": [16, 18]}
    site = hospital([doctor(n, "X", s) for n, s in shifts.items()], [box("A1"), box("A2")])
    exact = ExactSeating(MipSolver(greedy_start(layout_problem(site, one_owner(site), NO_SETUP))))
    assert not exact.seat_everyone() and exact.impossible


@pytest.mark.parametrize(("procedures", "possible"), [(1, False), (2, True)])
def test_two_days_that_each_need_a_procedure_are_judged_together(procedures, possible):
    doctors = [
        doctor("A", "X", [16, 17], [16, 17], [16, 17], procedure_blocks=procedures),
        doctor("B", "X", [], [17], [17]),
    ]
    site = hospital(doctors, [box("A1")])
    schedule = Schedule(layout_problem(site, one_owner(site), NO_SETUP))
    # All are on Monday, where they help nobody.
    schedule.retime(0, schedule.consultations(0) & -1 << 16 + procedures)
    exact = ExactSeating(MipSolver(schedule))
    assert (exact.seat_everyone(), exact.impossible) == (possible, not possible)
    assert not possible or not verdict_on(site, one_owner(site), schedule, NO_SETUP).violations


@pytest.mark.parametrize(
    "size", [{"boxes": 30, "days": 1}, {"boxes": 9, "days": 2, "setup": 1, "breaks": 0.2}]
)
def test_days_that_are_filled_end_to_end_are_seated(size):
    case = planted_days(2, **size)
    layout = case.plan.preassignment
    schedule = greedy_start(layout_problem(case.hospital, layout, case.params))
    assert schedule.stranded() and ExactSeating(MipSolver(schedule)).seat_everyone()
    assert not verdict_on(case.hospital, layout, schedule, case.params).violations


def test_a_partial_plan_leaves_out_no_more_than_the_one_block_too_many():
    case = planted_days(0, boxes=10, days=2, fill=1)
    extra = doctor("Z", case.hospital.specialties[0].name, [40])
    site = replace(case.hospital, doctors=(*case.hospital.doctors, extra))
    schedule = greedy_start(layout_problem(site, case.plan.preassignment, case.params))
    ExactSeating(MipSolver(schedule)).seat_most()
    assert schedule.blocks_stranded() == 1
