"""The one account of who holds what. A block is worth 80 at home, and 40 in the box next door."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from minga.domain import EVERY_DATE, Draft, Pin, Preassignment, Recurrence, Seat, Specialty, mask_of
from minga.params import Params
from minga.planning.agenda import greedy_start
from minga.schedule import (
    FORBIDDEN,
    Conflict,
    Option,
    Schedule,
    in_box,
    layout_problem,
    list_seats,
    schedule_of,
    take_seats,
)
from minga.verifier import verify_draft
from tests.brute_force_dates import DatedOracle, random_dated_hospital
from tests.build import MON, box, dated, doctor, hospital

A1, A2, A3 = range(3)
OWNERS = Preassignment({"A1": ("X",), "A2": ("Y",), "A3": ("Y",)})
EARLY, LATE = (16, 17), (18, 19)
SITE = hospital(
    [doctor("Ana", "X", EARLY), doctor("Bo", "Y", EARLY), doctor("Cy", "X", LATE)],
    [box("A1"), box("A2"), box("A3", only_for=("Y",))],
)
AGENDA = (Seat("Ana", MON, "A1", EARLY), Seat("Bo", MON, "A3", EARLY), Seat("Cy", MON, "A2", LATE))
ANA, BO, CY = range(3)


@pytest.fixture
def schedule():
    return schedule_of(SITE, OWNERS, AGENDA, Params())[0]


def test_options_are_the_allowed_boxes_with_their_gains(schedule):
    options = list(schedule.options(CY))
    assert [option.box for option in options] == [A1, A2]
    assert [schedule.gain(CY, option) for option in options] == [2 * (80 - 40), 0]


def test_a_conflict_names_who_is_in_the_way_and_the_rule(schedule):
    early, late = mask_of(EARLY), mask_of(LATE)
    assert schedule.conflicts(BO, in_box(A1, early)) == [
        Conflict("one_doctor", A1, EVERY_DATE, ANA)
    ]
    assert schedule.conflicts(CY, in_box(A1, late)) == [Conflict("setup", A1, EVERY_DATE, ANA)]
    assert [c.rule for c in schedule.conflicts(CY, in_box(A3, late))] == ["only_for", "setup"]
    assert schedule.conflicts(CY, in_box(A1, mask_of([19]))) == []


def test_a_closure_is_in_the_way_on_its_dates_until_it_is_undone(schedule):
    change = schedule.close(MON, A2, mask_of([19]), dates=0b110)
    assert schedule.conflicts(CY, schedule[CY]) == [Conflict("closure", A2, 0b110)]
    assert schedule.room_for(CY, A2) == mask_of([18])
    schedule.undo(change)
    assert schedule.conflicts(CY, schedule[CY]) == []


def test_rows_conflict_only_on_the_dates_that_they_share():
    staff = [
        dated(name, (MON, EARLY, weeks))
        for name, weeks in zip("ABC", ("odd", "even", "1st"), strict=True)
    ]
    site = hospital(staff, [box("A1")]).in_year(2027)
    schedule = Schedule(layout_problem(site, Preassignment({"A1": ("Eye",)}), Params()))
    option = in_box(A1, mask_of(EARLY))
    schedule.apply(0, option)
    shared = Recurrence("odd").mask(MON, 2027) & Recurrence("1st").mask(MON, 2027)
    assert schedule.conflicts(1, option) == []
    assert schedule.conflicts(2, option) == [Conflict("one_doctor", A1, shared, 0)]


def test_undo_takes_back_a_change_and_all_later_ones(schedule):
    schedule.apply(BO, in_box(A2, mask_of(EARLY)))
    before = list_seats(schedule)
    change = schedule.apply(CY, in_box(A1, mask_of(LATE)))
    schedule.retime(ANA, mask_of([16]))
    schedule.undo(change)
    assert list_seats(schedule) == before != AGENDA
    assert (schedule.holders(MON, A1), schedule.holders(MON, A2)) == ([ANA], [BO, CY])


def test_a_task_may_hold_several_boxes_each_of_which_counts_and_has_a_seat(schedule):
    both = Option((A1, A2), mask_of(EARLY))
    assert schedule.gain(ANA, both) == 2 * 40
    assert schedule.conflicts(ANA, both) == [Conflict("setup", A2, EVERY_DATE, CY)]
    schedule.apply(ANA, both)
    assert schedule.in_the_way(BO, in_box(A2, mask_of(EARLY))) == [CY, ANA]
    seats = list_seats(schedule)
    assert seats[:2] == (AGENDA[0], replace(AGENDA[0], box="A2"))
    take_seats(other := Schedule(schedule.problem), seats)
    assert other[ANA] == both == schedule_of(SITE, OWNERS, seats, Params())[0][ANA]


def test_new_owners_change_the_rates_and_keep_the_pins():
    site = replace(SITE, pins=(Pin("Cy", "A2", MON),), specialties=(Specialty("X"), Specialty("Y")))
    schedule = Schedule(layout_problem(site, OWNERS, Params()).box_by_box())
    before, swap = schedule.problem.rates.copy(), {"A1": ("Y",), "A2": ("X",)}
    change = schedule.set_owners(swap)
    assert schedule.problem.rates[ANA].tolist() == [40, 80, FORBIDDEN]
    assert schedule.problem.rates[CY].tolist() == [FORBIDDEN, 80, FORBIDDEN]
    schedule.undo(change)
    assert np.array_equal(schedule.problem.rates, before) and schedule.layout == OWNERS


def test_an_option_has_conflicts_exactly_if_the_verifier_refuses_it():
    outcomes = set()
    for seed in range(25):
        site, params = random_dated_hospital(seed)
        for layout, _ in DatedOracle(site, params).totals()[:1]:
            schedule, rng = greedy_start(layout_problem(site, layout, params)), Random(seed)
            for task in [] if schedule.stranded() else schedule.tasks:
                option = in_box(rng.randrange(len(site.boxes)), schedule.consultations(task))
                conflicts, gain, value = (
                    schedule.conflicts(task, option),
                    schedule.gain(task, option),
                    schedule.value(),
                )
                change = schedule.apply(task, option)
                verdict = verify_draft(site, Draft(layout, list_seats(schedule), ""), params)
                assert bool(conflicts) == bool(verdict.violations)
                assert conflicts or verdict.value.agenda == pytest.approx(value + gain)
                outcomes.add(bool(conflicts))
                schedule.undo(change)
    assert outcomes == {True, False}
