from dataclasses import replace
from datetime import date

import pytest

from minga.domain import Recurrence, list_periods
from minga.errors import InputError
from minga.params import Params
from minga.verifier import verify_plan
from minga.verifier.dates import dates_of, periods_of
from tests import brute_force_dates
from tests.build import MON, TUE, box, dated, hospital

SITE = hospital(
    [
        dated("Ana", (MON, (16, 17)), (MON, (18, 19), "odd"), procedure_blocks=1),
        dated("Bo", (MON, (19, 20), "even", date(2027, 3, 1), date(2027, 11, 8))),
    ],
    [box("A1"), box("A2")],
).in_year(2027)
AGENDA = """\
doctor,day,start,end,activity,box,weeks,first_date,last_date
Ana,Mon,08:00,08:30,procedure,,every,,
Ana,Mon,08:30,09:00,consultation,A1,,,
Ana,Mon,09:00,10:00,consultation,A1,odd,,
Bo,Mon,09:30,10:30,consultation,A1,even,2027-03-01,2027-11-08
"""


def verify(folder, *edits, site=SITE):
    agenda = AGENDA
    for old, new in edits:
        assert old in agenda
        agenda = agenda.replace(old, new)
    (folder / "agenda.csv").write_text(agenda, encoding="utf-8")
    (folder / "preassignment.csv").write_text("box,specialty\nA1,Eye\nA2,Eye\n", encoding="utf-8")
    return verify_plan(folder, site, Params())


def test_blocks_count_by_their_share_of_the_dates(tmp_path):
    """Bo has the even weeks from 10 to 44, which are 18."""
    verdict = verify(tmp_path)
    assert verdict.violations == ()
    assert verdict.value.agenda == pytest.approx(80 * (1 + 2 * 26 / 52 + 2 * 18 / 52))


@pytest.mark.parametrize(
    ("old", "new", "violation"),
    [
        (
            "even,",
            "every,",
            "one_doctor: Ana and Bo are both in box A1 on Monday 09:30–10:00 (2027-03-01,",
        ),
        (
            "2027-11-08",
            "2027-10-31",
            "has no consultation or procedure on Monday 09:30–10:30 (2027-11-01).",
        ),
        ("2027-11-08", "", "Bo is booked but not available on Monday 09:30–10:30 (2027-11-15, "),
        ("A1,odd", "A2,odd", "one_box_a_day: Ana uses boxes A1 and A2 on Monday."),
        (
            "A1,even,2027-03-01,2027-11-08",
            "A1,even,2027-03-01,2027-06-30\nBo,Mon,09:30,10:30,consultation,A2,even,2027-07-01,2027-11-08",
            "A row keeps one box on all its dates",
        ),
        (
            "consultation,A1,odd",
            "procedure,,odd",
            "(2027-01-04, 2027-01-18, 2027-02-01 and 23 more), which is for",
        ),
        ("procedure,,every", "procedure,,odd", "Ana has 0 procedure blocks in the week"),
        ("2027-03-01,2027-11-08", "2026-03-01,2026-11-08", "row 5: it has no date in 2027."),
    ],
)
def test_a_fault_on_some_dates_is_found(tmp_path, old, new, violation):
    assert violation in "\n".join(map(str, verify(tmp_path, (old, new)).violations))


@pytest.mark.parametrize(
    "saved",
    ["01-03-2027,08-11-2027", "3/1/2027,11/8/2027", "1.3.27,8.11.27", "46447,2027-11-08 00:00:00"],
)
def test_dates_are_read_as_a_spreadsheet_saves_them(tmp_path, saved):
    assert verify(tmp_path, ("2027-03-01,2027-11-08", saved)) == verify(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("2027-03-01,2027-11-08", "4/5/2027,", "may have the day or the month first"),
        ("2027-03-01", "2027-02-30", "is not a date"),
        ("even", "often", "weeks cannot be 'often'"),
        ("2027-03-01", "2027-12-01", "last_date comes before first_date"),
    ],
)
def test_an_unreadable_cell_is_refused_by_row(tmp_path, old, new, advice):
    with pytest.raises(InputError, match=f"(?s)row 5.*{advice}"):
        verify(tmp_path, (old, new))


@pytest.mark.parametrize("year", brute_force_dates.YEARS)
def test_three_calendars_agree(year):
    kinds = [
        *map(Recurrence, brute_force_dates.WEEKS),
        Recurrence("every 3 weeks", date(2025, 12, 9)),
    ]
    for recurrence in [*kinds, *(replace(kind, last_date=date(year, 9, 9)) for kind in kinds)]:
        for day in (3, 4):
            own = dates_of(recurrence, day, year)
            assert own == set(recurrence.dates(day, year))
            assert own == brute_force_dates.dates_of(recurrence, day, year)


def test_the_verifier_and_the_planner_cut_the_year_alike():
    for gap in range(-9, 10):
        ends, begins = date(2027, 6, 15), date(2027, 6, 15 + gap)
        rows = (MON, (16,), "every", None, ends), (TUE, (16,), "every", begins), (4, (16,))
        doctor = dated("D", *rows, procedure_blocks=1)
        fridays = [
            Recurrence("every", *period).dates(4, 2027) for period in periods_of(doctor, 2027)
        ]
        planned = [
            r for period in list_periods(doctor, 2027) for r in period.workdays if r.day == 4
        ]
        assert [row.recurrence.dates(4, 2027) for row in planned] == [*filter(None, fridays)]
