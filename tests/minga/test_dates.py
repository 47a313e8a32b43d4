"""Dated hospitals small enough to solve by hand. An own box is worth 80 a block."""

from datetime import date

import pytest

import minga
from minga.domain import EVERY_WEEK, Baseline, Recurrence
from minga.errors import NoPlanError
from minga.params import AgendaParams, CorridorParams, Params, SolverParams
from minga.planning.score import score
from minga.questions.insights import PlanIndex, find_openings, rank_boxes
from minga.questions.no_plan import explain
from tests.build import MON, TUE, box, dated, hospital

HOUR = (16, 17)
TO_JUNE = "every", None, date(2027, 6, 30)
FROM_JULY = "every", date(2027, 7, 1)
QUICK = Params(solver=SolverParams(effort="quick"))


def in_one_box(*recurrences, day=MON):
    doctors = [dated(f"D{n}", (day, HOUR, *dates)) for n, dates in enumerate(recurrences)]
    return hospital(doctors, [box("A1")])


def plan(site, **settings):
    return minga.plan(site, QUICK.model_copy(update=settings))


@pytest.mark.parametrize(
    ("first", "second", "share"),
    [(["odd"], ["even"], 1), (["1st|3rd"], ["2nd|last"], 48 / 52), (TO_JUNE, FROM_JULY, 1)],
)
def test_one_box_serves_doctors_who_never_meet(first, second, share):
    found = plan(in_one_box(first, second))
    assert [seat.box for seat in found.draft.agenda] == ["A1", "A1"]
    assert found.verdict.value.agenda == pytest.approx(2 * 80 * share)
    assert found.verdict.match_hours["specialty"] == pytest.approx(share)
    assert found.bounds.agenda == pytest.approx(found.verdict.value.agenda)


@pytest.mark.parametrize(
    ("first", "second", "dates"),
    [("odd", "2nd", "2027-04-12, 2027-05-10"), ("4th", "last", "2027-01-25, 2027-02-22")],
)
def test_one_box_cannot_serve_doctors_who_meet_now_and_then(first, second, dates):
    with pytest.raises(NoPlanError, match=rf"Monday 08:00–09:00 \({dates}") as refusal:
        plan(in_one_box([first], [second]))
    assert refusal.value.proven


def test_a_53rd_week_turns_a_fortnight_from_even_weeks_to_odd():
    """Mondays from 5 January 2026, in week 2, fall in even weeks until week 53 has passed."""
    site = in_one_box(["every 2 weeks", date(2026, 1, 5)], ["odd"])
    assert plan(site, year=2026).verdict.value.agenda == pytest.approx(160)
    with pytest.raises(NoPlanError, match=r"odd weeks|every 2 weeks"):
        plan(site, year=2027)


def test_a_leap_day_parts_the_fourth_tuesday_from_the_last():
    february = date(2028, 2, 1), date(2028, 2, 29)
    site = in_one_box(["4th", *february], ["last", *february], day=TUE)
    assert plan(site, year=2028).verdict.value.agenda == pytest.approx(2 * 160 / 52)


def test_a_row_keeps_its_box_even_where_changing_would_save_one():
    """Any two of the three meet, but never all: each date needs two boxes, and the year three."""
    site = in_one_box(["1st|2nd"], ["2nd|3rd"], ["1st|3rd"])
    site = hospital(site.doctors, [box("A1"), box("A2")]).in_year(2027)
    with pytest.raises(NoPlanError) as refusal:
        plan(site)
    explained = explain(refusal.value, site, QUICK)
    assert explained.proven and "A row keeps one box" in str(explained)
    assert "of the month) to " in explained.remedies[0]


def test_a_doctor_needs_no_setup_between_their_own_rows():
    site = hospital([dated("D", (MON, HOUR), (MON, (18, 19), "odd"))], [box("A1")])
    found = plan(site)
    assert found.verdict.value.agenda == found.bounds.agenda == 160 + 80


@pytest.mark.parametrize("method", ["exact", "whole"])
def test_each_period_has_its_procedures(method):
    """Until June the procedure can only fall on Monday. From July it makes way for D2."""
    first = dated("D1", (MON, HOUR), (TUE, (16, 17, 18), *FROM_JULY), procedure_blocks=1)
    site = hospital([first, dated("D2", (TUE, (19,), *FROM_JULY))], [box("A1")])
    agenda = plan(site, corridors=CorridorParams(method=method)).draft.agenda
    assert [(s.day, s.recurrence, len(s.procedures)) for s in agenda[:3]] == [
        (MON, Recurrence(*TO_JUNE), 1),
        (MON, Recurrence(*FROM_JULY), 0),
        (TUE, Recurrence(*FROM_JULY), 1),
    ]
    assert agenda[2].procedures == (18,)


def test_a_partial_plan_leaves_out_the_fewest_hours_of_the_year(tmp_path):
    """Two hours once a month are fewer than one every week."""
    doctors = [dated("D1", (MON, (16, 17, 18, 19), "1st")), dated("D2", (MON, HOUR))]
    found = plan(hospital(doctors, [box("A1")]), agenda=AgendaParams(partial=True))
    assert [(u.doctor, u.hours) for u in found.verdict.unseated] == [("D1", 2 * 12 / 52)]
    found.save(tmp_path)
    assert (tmp_path / "plan/unseated.csv").read_text("utf-8-sig").splitlines() == [
        "doctor,specialty,day,start,end,weeks,first_date,last_date",
        "D1,Eye,Mon,08:00,10:00,1st,,",
    ]


def test_doctors_who_alternate_are_the_demand_of_one():
    def demand(*recurrences):
        (quota,) = score(in_one_box(*recurrences).in_year(2027), QUICK).explanation
        return quota.peak, quota.score, quota.consultation_hours

    assert demand(["odd"], ["even"]) == demand([]) == (1, 1, 1)
    assert demand(["odd"], []) == (2, 1.5, 1.5)


def test_a_plain_plan_does_not_depend_on_the_year():
    first, second = (plan(in_one_box([]), year=year) for year in (2027, 2028))
    assert (first.hospital.year, first.draft, first.verdict) == (None, second.draft, second.verdict)


def test_a_successor_takes_the_leavers_box_and_changes_name_the_dates():
    old = plan(in_one_box([]))
    baseline = Baseline("old", old.hospital, old.draft.preassignment, old.draft.agenda)
    changes = minga.replan(in_one_box(TO_JUNE, FROM_JULY), QUICK, baseline=baseline).changes
    assert [*map(str, changes.inputs[:1] + changes.days)] == [
        "Doctor D0 changed: Monday 08:00–09:00 → 08:00–09:00 (until 2027-06-30).",
        "D0 no longer works on Monday (from 2027-07-05) (was 08:00–09:00 in box A1).",
        "D1 now works on Monday (from 2027-07-05): 08:00–09:00 in box A1.",
    ]


def test_a_new_doctor_fits_in_the_weeks_that_are_free():
    found = plan(in_one_box(["odd"]))
    index = PlanIndex(found.hospital, found.draft, found.params)
    asked = Recurrence("even"), Recurrence("2nd"), EVERY_WEEK
    assert [len(rank_boxes(index, "Eye", MON, HOUR, dates)) for dates in asked] == [1, 0, 0]
    assert [find_openings(index, ["Eye"], dates)[0].start for dates in asked] == [16, 19, 19]
