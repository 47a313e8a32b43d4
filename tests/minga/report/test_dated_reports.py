"""The page, the workbook and the door sheets of a plan with dates."""

from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest

from minga.domain import Absence, Closure, PreviousPlan, Recurrence, Seat, clock
from minga.replanning.diary import diary_of
from minga.report import ReportData, describe_summary, write_report
from minga.report.doors import render_doors
from minga.report.page import any_date, occupancy, render_page, specialties, week, year
from minga.report.workbook import write_workbook
from tests.build import MON, TUE
from tests.minga.report.files import planned

MORNING = (18, 19, 20, 21)
ODD, EVEN = Recurrence("odd"), Recurrence("even")
OWNERS = {"A1": ("Cardio",), "A2": ("Derma",), "A3": ("Derma",)}
SEATS = (
    Seat("ANA", MON, "A1", MORNING, recurrence=ODD),
    Seat("BEA", MON, "A1", MORNING, recurrence=EVEN),
    Seat("CAI", MON, "A2", (20, 21), (22, 23)),
    Seat("DAN", TUE, "A1", MORNING, recurrence=Recurrence("1st|3rd", date(2027, 3, 1))),
)
LEAVE = [
    Absence("CAI", date(2027, 2, 1), date(2027, 2, 14)),
    Absence("ANA", date(2027, 6, 7), date(2027, 6, 7), (18,)),
]
WORKS = [  # They overlap on 8 March, and on the 15th leave one box for two doctors.
    Closure("A1", date(2027, 3, 1), date(2027, 3, 15)),
    Closure("A1", date(2027, 3, 8), date(2027, 3, 8), (18, 19)),
    Closure("A3", date(2027, 3, 15), date(2027, 3, 15)),
]
HOLIDAY = {"country": "none", "closed": ["2027-01-04"]}


def dated(**settings):
    return planned(SEATS, OWNERS, absences=LEAVE, closures=WORKS, holidays=HOLIDAY, **settings)


@pytest.fixture(scope="module")
def data():
    return ReportData(dated())


def test_hours_and_occupancy_count_by_share():
    data = ReportData(planned(SEATS[:2], OWNERS))  # Between them, two hours every Monday.
    cardio = specialties.list_figures(data.result)[0]
    assert (cardio.hours, cardio.match_hours["specialty"]) == (2, 2)
    assert (max(cardio.at_once), cardio.crowded_hours) == (1, 0)
    monday = occupancy.corridor_occupancy(data.result, data.shifts)[MON]["A"]
    assert monday[:4] == pytest.approx([0, 1 / 3, 1 / 3, 0])
    crowded = planned([SEATS[0], SEATS[2]], OWNERS)  # They meet for an hour, in odd weeks.
    cardio = specialties.list_figures(crowded)[0]
    assert (max(cardio.at_once), cardio.crowded_hours) == (2, 0.5)


def test_use_by_month_and_the_tightest_dates(data):
    dates = year.list_dates(data)
    january, february, march, *_ = year.list_months(dates, "es")
    # January has 21 weekdays, less the holiday. Three Mondays are left, of three hours each.
    assert (january.name, len(january.dates)) == ("Enero", 20)
    assert (january.hours("used"), january.hours("open")) == (9, 20 * 3 * 10)
    assert (february.hours("used"), february.hours("released")) == (4 * 3 - 2, 2)
    assert march.hours("closed") == (11 + 1) * 10
    first, second, *_ = year.tightest_dates(dates, data.diary)
    assert [(u.when, clock(u.busiest), u.spare) for u in first] == [
        (date(2027, 3, 15), "10:00", -1)
    ]
    assert [(use.when.day, use.spare) for use in second] == [(1, 0), (8, 0)]


def test_a_plain_hospital_stores_no_rows_of_its_diary():
    plain = ReportData(planned([SEATS[2]]))
    rows = week.list_rows(plain.result, plain.shifts, plain.translate)
    stored = any_date.list_exceptions(plain, rows)
    assert (stored["bars"], stored["others"]) == ({}, [])
    assert stored["holidays"]


def test_shifts_that_differ_only_in_their_dates_are_shown_as_one():
    days = [date(2027, 3, 1), date(2027, 3, 22)]
    seats = [Seat("ANA", MON, "A1", MORNING, recurrence=Recurrence.on(day)) for day in days]
    seats += [Seat("BEA", TUE, "A1", MORNING, recurrence=weeks) for weeks in (EVEN, ODD)]
    shifts = ReportData(planned(seats)).joined_shifts
    assert [(s.weeks, s.share) for s in shifts] == [("2027-03-01; 2027-03-22", 2 / 52), ("", 1)]


def test_the_workbook_shows_both_who_alternate(data, tmp_path):
    write_workbook(tmp_path / "plan.xlsx", data)
    heading, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Monday"].values
    cells = [[row[heading.index(name)] for name in ("Box", "Weeks", "09:00")] for row in rows]
    assert cells[:3] == [
        ["A1", "even weeks", "BEA"],
        ["A1", "odd weeks", "ANA"],
        ["A2", "every week", None],
    ]


def test_a_closure_alone_makes_a_plain_plan_partial(tmp_path):
    works = [Closure("A1", date(2027, 3, 1), date(2027, 3, 8))]
    result = planned([Seat("ANA", MON, "A1", MORNING)], {"A1": ("Cardio",)}, closures=works)
    write_report(tmp_path, result)
    _, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["No box"].values
    assert [(row[0], row[-1]) for row in rows] == [("ANA", "2027-03-01"), ("ANA", "2027-03-08")]
    assert "ANA, Mon 09:00–11:00 (2027-03-08)" in describe_summary(ReportData(result).summary)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "without a box: 2027-03-01, 2027-03-08." in page
    assert 'id="unseated"' not in page


def test_the_week_and_the_door_show_both_who_alternate(visit):
    data = ReportData(dated(language="es"))
    page = visit(render_page(data))
    rows = page.locator("#grid table").first.locator("tbody tr")
    assert [" ".join(text.split()) for text in rows.all_inner_texts()[:2]] == [
        "A1 Cardio semanas pares BEA",
        "A1 Cardio semanas impares ANA",
    ]
    assert page.inner_text("#seated b") == "No"
    assert "2027-03-15" in page.inner_text("#attention")
    door = visit(render_doors(data)).locator(".door").first
    assert [" ".join(text.split()) for text in door.locator("li").all_inner_texts()] == [
        "09:00–11:00 BEA semanas pares",
        "09:00–11:00 ANA semanas impares",
        "09:00–11:00 DAN 1.º y 3.º del mes, desde el 2027-03-01",
    ]


SHOWN = """(dates) => dates.map((date) => {
  const field = document.getElementById("date");
  field.value = date;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  const all = (selector) => document.getElementById("on-date").hidden
    ? [] : Array.from(document.querySelectorAll(selector));
  return [
    all("#date-grid td span:not(.released, .closed)").map(
      (bar) => `${bar.closest("tr").cells[0].textContent} ${bar.title}`).sort(),
    all("#free-boxes li").map((item) => item.textContent),
  ];
})"""


def test_the_picker_shows_the_diary_on_every_date(visit, data):
    owners = {"A2": ("Cardio",), "A3": ("Derma",)}  # From July, A1 is gone.
    later = planned([replace(SEATS[0], box="A3"), SEATS[2]], owners, holidays=HOLIDAY)
    later = replace(later, previous=PreviousPlan("first", data.diary, date(2027, 7, 1)))
    for result in (data.result, later):
        diary, page = diary_of(result), visit(render_page(ReportData(result)))
        page.select_option("#from", label="08:00")
        page.select_option("#until", label="10:00")
        dates = [date(2027, 1, 1) + timedelta(n) for n in range(365)]
        for when, shown in zip(dates, page.evaluate(SHOWN, [*map(str, dates)]), strict=True):
            rows = [
                f"{e.box or ('No box' if e.is_unseated else 'Procedure')} "
                f"{clock(e.start)}–{clock(e.end)} · {e.doctor} · Cardio"
                for e in diary.on(when)
            ]
            free = diary.free_boxes(when, 480, 600) if when.weekday() < 5 else []
            assert shown == [sorted(rows), free], when


def test_the_picker_names_what_leave_and_closures_do(visit, data):
    page = visit(render_page(data))
    page.fill("#date", "2027-02-01")
    assert page.locator("#free-boxes .released").all_inner_texts() == ["A2"]
    assert "10:00–11:00 · CAI · A2" in page.inner_text("#on-leave")
    page.click("#tightest a[data-date='2027-03-01']")
    assert page.inner_text("#date-name") == "Monday, March 1, 2027"
    assert page.locator("#closed-boxes li").all_inner_texts() == ["A1 · all day"]
    assert page.locator("#displaced li").all_inner_texts() == ["09:00–11:00 · ANA: A1 → A3"]
    page.fill("#date", "2027-01-05")
    page.get_by_label("The day before").click()
    assert "A holiday" in page.inner_text("#date-name")
    page.fill("#date", "2028-01-05")
    assert page.inner_text("#date-name") == "Choose a date in 2027."
    assert not page.is_visible("#on-date")
