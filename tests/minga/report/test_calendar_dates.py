"""A calendar program must end with exactly a doctor's diary."""

import random
from dataclasses import replace
from datetime import date, datetime, time
from uuid import NAMESPACE_OID, uuid5

import pytest
import vobject
from dateutil.rrule import rrulestr

from minga import Plan
from minga.domain import (
    Absence,
    Closure,
    PreviousPlan,
    Recurrence,
    Seat,
    SentCalendars,
    dates_in,
)
from minga.plan_io import write_plan
from minga.replanning.diary import diary_of
from minga.report.calendars import calendars_as_sent, read_calendars, write_calendars
from minga.report.calendars.series import list_series
from minga.report.data import ReportData
from tests.build import MON, TUE
from tests.minga.report.client import Client, diary_rows
from tests.minga.report.files import planned

FRI = 4
DOCTORS = ("ANA", "BEA", "CAI", "DAN", "EVA")


def written_diary(result, folder):
    write_plan(folder, result.hospital, result.draft, result.params, diary_of(result))
    return diary_rows(folder)


def calendars(result, folder):
    write_calendars(folder / "calendars", ReportData(result))
    return {path.name: path.read_bytes() for path in (folder / "calendars").iterdir()}


def after(old, files, new, effective=None):
    sent = read_calendars(files, DOCTORS, old.params.year)
    return replace(new, previous=PreviousPlan("old", diary_of(old), effective, sent))


def seat(doctor, day, box, *recurrence, blocks=(18, 19)):
    return Seat(doctor, day, box, blocks, recurrence=Recurrence(*recurrence))


def uids(files):
    client = Client()
    client.take(files)
    return {uid for _, uid in client.events}


@pytest.mark.parametrize("zone", ["America/Santiago", "UTC"])
@pytest.mark.parametrize("effective", [(date(2027, 4, 7), date(2027, 9, 1)), (None, None)])
def test_calendars_are_the_diary_across_two_replans(tmp_path, zone, effective):
    settings = {"timezone": zone, "holidays": {"country": "CL"}}
    seats = [
        seat("ANA", FRI, "A1", "odd"),
        seat("BEA", FRI, "A1", "even"),
        seat("ANA", TUE, "A1", "1st|3rd"),
        seat("BEA", TUE, "A1", "2nd|last"),
        seat("CAI", MON, "A1", "every", None, date(2027, 6, 30)),
        seat("DAN", MON, "A1", "every 3 weeks", date(2027, 7, 1)),
        Seat("EVA", MON, "A2", (18, 19, 22), (20, 21)),
    ]
    leave = [
        Absence("ANA", date(2027, 2, 1), date(2027, 2, 26)),
        Absence("EVA", date(2027, 10, 4), date(2027, 10, 11), (19, 20)),
    ]
    works = [Closure("A1", date(2027, 3, 1), date(2027, 3, 20))]
    first = planned(seats, absences=leave, closures=works, **settings)
    assert {entry.box for entry in diary_of(first).displaced} == {"A2", None}
    without_bea = [replace(s, box="A2") if s.day == FRI else s for s in seats if s.doctor != "BEA"]
    one_box = [seat("ANA", MON, "B9", blocks=(24, 25)), seat("BEA", FRI, "B9", "even")]
    plans = [
        planned(without_bea, absences=leave, **settings),
        planned(one_box, {"B9": ("Cardio",)}, **settings),
    ]
    every, forgetful, result = Client(), Client(), first
    files = calendars(first, tmp_path)
    every.take(files)
    forgetful.take(files)
    first_rows = written_diary(first, tmp_path)
    assert every.rows() == first_rows
    for plan, when in zip(plans, effective, strict=True):
        result = after(result, files, plan, when)
        files = calendars(result, tmp_path)
        assert read_calendars(files, DOCTORS, 2027) == calendars_as_sent(result)
        every.take(files)
        assert every.rows() == written_diary(result, tmp_path)
    forgetful.take(files)  # It missed the first replan.
    assert forgetful.rows() == every.rows()
    if effective[0]:
        past = [row for row in first_rows if row[0] < str(effective[0])]
        assert [row for row in every.rows() if row[0] < str(effective[0])] == past


@pytest.mark.parametrize(
    ("recurrence", "rules"),
    [
        (("every",), ["FREQ=WEEKLY;COUNT=53"]),
        (("even",), ["FREQ=WEEKLY;COUNT=26;INTERVAL=2"]),
        (("odd",), [None, "FREQ=WEEKLY;COUNT=26;INTERVAL=2"]),  # 1 January is in week 53.
        (("every 3 weeks", date(2027, 11, 1)), ["FREQ=WEEKLY;COUNT=3;INTERVAL=3"]),
        (("2nd|last",), [f"FREQ=MONTHLY;COUNT=12;BYDAY={n}FR" for n in (2, -1)]),
        (("4th",), ["FREQ=MONTHLY;COUNT=12;BYDAY=4FR"]),
        (("every", date(2027, 3, 5), date(2027, 3, 5)), [None]),
    ],
)
def test_a_rule_is_used_where_it_fits(tmp_path, recurrence, rules):
    result = planned([seat("ANA", FRI, "A1", *recurrence)], holidays={"country": "none"})
    events = vobject.readOne(calendars(result, tmp_path)["ANA.ics"].decode()).vevent_list
    assert [event.getChildValue("rrule") for event in events] == rules
    assert not any("exdate" in event.contents for event in events)


def test_any_dates_are_covered_exactly():
    chance = random.Random(1)
    for _ in range(300):
        day, year = chance.randrange(7), chance.choice([2026, 2027, 2028])
        weeks = chance.choice(["every", "odd", "1st|4th", "5th", "3rd|last", "4th|5th"])
        kept = chance.getrandbits(53) | chance.getrandbits(53) * chance.randrange(2)
        mask = Recurrence(weeks).mask(day, year) & kept or 1
        found = []
        for series in list_series(mask, day, year):
            rule = ";".join(f"{key}={value}" for key, value in series.rule.items())
            start = datetime.combine(series.dates[0], time())
            covered = rrulestr(rule, dtstart=start) if rule else [start]
            found += [when.date() for when in covered if when.date() not in series.skipped]
        assert sorted(found) == dates_in(mask, day, year)


@pytest.mark.parametrize("zone", ["UTC", "Etc/UTC", "GMT", "Zulu"])
def test_no_time_floats(tmp_path, zone):
    result = planned([seat("ANA", FRI, "A1")], timezone=zone, holidays={"country": "CL"})
    event = calendars(result, tmp_path)["ANA.ics"].decode().split("BEGIN:VEVENT")[1]
    lines = event.replace("\r\n ", "").splitlines()
    timed = [line for line in lines if line.startswith(("DTSTART", "DTEND", "EXDATE"))]
    assert len(timed) == 3
    for line in timed:
        assert ("TZID=" in line) != all(part.endswith("Z") for part in line.split(","))


def test_a_plan_made_in_python_carries_its_events_on(tmp_path):
    ana, bea = seat("ANA", MON, "A1"), seat("BEA", TUE, "A1")
    first, client = Plan(**vars(planned([ana, bea]))), Client()
    client.take(calendars(first, tmp_path))
    second = Plan(**vars(planned([ana])) | {"baseline": first.as_baseline()})
    third = replace(planned([replace(ana, box="A2")]), baseline=second.as_baseline())
    client.take(calendars(third, tmp_path))
    assert client.rows() == written_diary(third, tmp_path)


def test_two_hospitals_share_no_uid(tmp_path):
    here = planned([seat("ANA", MON, "A1")])
    there = planned([seat("ANA", MON, "A1")], {"A1": ("Cardio",), "B1": ("Derma",)})
    files = calendars(here, tmp_path)
    assert not uids(files) & uids(calendars(there, tmp_path))
    assert uids(calendars(after(here, files, there), tmp_path)) == uids(files)


def test_uids_with_no_hospital_code_are_those_of_the_first_release(tmp_path):
    previous = PreviousPlan("old", None, calendars=SentCalendars(2027, "", 1))
    result = replace(planned([seat("ANA", TUE, "A1")]), previous=previous)
    released = str(uuid5(NAMESPACE_OID, "minga/2027/1/Consultation/1/ANA"))
    assert uids(calendars(result, tmp_path)) == {released}


def test_the_shift_that_stays_keeps_its_uid(tmp_path):
    old = planned([seat("ANA", MON, "A1", blocks=(16, 17, 28, 29))])
    files = calendars(old, tmp_path)
    new = after(old, files, planned([seat("ANA", MON, "A2", blocks=(28, 29))]))
    morning, afternoon = read_calendars(files, DOCTORS, 2027).events
    stays, gone = calendars_as_sent(new).events
    assert (stays.uid, stays.cancelled) == (afternoon.uid, False)
    assert (gone.uid, gone.summary) == (morning.uid, "Cancelled: Consultation in box A1")
