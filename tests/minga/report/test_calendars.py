"""The calendars are read back by vobject and dateutil, with the files' own time zone rules."""

import re
import unicodedata
from datetime import UTC, date, datetime, timedelta
from importlib.resources import files
from io import StringIO
from zoneinfo import ZoneInfo

import pytest
import vobject
from dateutil.tz import tzical

from minga.domain import Seat, Week
from minga.report.calendars import file_name, write_calendars
from minga.report.data import ReportData
from tests.build import MON, TUE
from tests.minga.report.files import planned, repairing

FRI, SAT, SUN = 4, 5, 6
ALWAYS = Week(tuple(range(7)), 0, 48)
NO_HOLIDAYS = {"country": "none"}


@pytest.fixture
def read(tmp_path):
    def read(result, doctor="ANA"):
        write_calendars(tmp_path, ReportData(result))
        text = (tmp_path / file_name(doctor)).read_bytes().decode()
        return vobject.readOne(text).contents.get("vevent", [])

    return read


def occurrences(events, folder):
    """Each start and end in UTC. A series repeats its first length, as RFC 5545 says."""
    text = (folder / "ANA.ics").read_text(encoding="utf-8")
    zone = tzical(StringIO(re.search("BEGIN:VTIMEZONE.*END:VTIMEZONE", text, re.S)[0])).get()

    def utc(moment):
        return moment.replace(tzinfo=zone).astimezone(UTC)

    found = {}
    for event in events:
        length = utc(event.dtend.value) - utc(event.dtstart.value)
        for start in event.getrruleset() or [event.recurrence_id.value]:
            found[start.date()] = utc(start), utc(start) + length
    return found


@pytest.mark.parametrize(
    "zone", ["America/Santiago", "Europe/Madrid", "Australia/Lord_Howe", "UTC"]
)
@pytest.mark.parametrize(("day", "first", "last"), [(MON, 16, 20), (SAT, 40, 48), (SUN, 3, 16)])
def test_hours_stay_right_across_summer_time(read, tmp_path, zone, day, first, last):
    seat = Seat("ANA", day, "A1", tuple(range(first, last)))
    events = read(planned([seat], week=ALWAYS, timezone=zone, holidays=NO_HOLIDAYS))
    with (files("tzdata") / "zoneinfo" / zone).open("rb") as file:
        new_year = datetime(2027, 1, 1, tzinfo=ZoneInfo.from_file(file))
    year = (new_year + timedelta(n) for n in range(365))
    assert occurrences(events, tmp_path) == {
        midnight.date(): tuple(
            (midnight + timedelta(minutes=30 * block)).astimezone(UTC) for block in (first, last)
        )
        for midnight in year
        if midnight.weekday() == day
    }


@pytest.mark.parametrize(
    ("holidays", "skipped"),
    [
        ({}, [(1, 1), (3, 26), (5, 21), (7, 16), (9, 17)]),
        ({"subdivision": "NB"}, [(1, 1), (3, 26), (5, 21), (7, 16), (8, 20), (9, 17)]),
        ({"country": "es"}, [(1, 1), (3, 26)]),
        ({"country": "none", "closed": ["2027-12-31", "2027-02-05"]}, [(2, 5), (12, 31)]),
    ],
)
def test_holidays_are_skipped(read, tmp_path, holidays, skipped):
    events = read(planned([Seat("ANA", FRI, "A1", (16,))], holidays=holidays))
    fridays = {date(2027, 1, 1) + timedelta(weeks=n) for n in range(53)}
    assert set(occurrences(events, tmp_path)) == fridays - {date(2027, *day) for day in skipped}


def test_a_weekday_that_is_always_closed_has_no_event(read):
    closed = [date(2027, 1, 4) + timedelta(weeks=n) for n in range(52)]
    assert read(planned([Seat("ANA", MON, "A1", (16,))], holidays={"closed": closed})) == []


def test_a_replan_updates_events_and_cancels_those_that_are_gone(read):
    old = planned([Seat("ANA", MON, "A1", (16, 17)), Seat("ANA", TUE, "A1", (16,))])
    new = repairing(old, planned([Seat("ANA", MON, "A2", (20, 21))]))
    before, (moved, gone) = read(old), read(new)
    assert [moved.uid.value, gone.uid.value] == [event.uid.value for event in before]
    assert (moved.summary.value, moved.dtstart.value.hour) == ("Consultation in box A2", 10)
    assert "Derma + Cardio" in moved.description.value
    assert gone.status.value == "CANCELLED"
    assert int(moved.sequence.value) > int(before[0].sequence.value)
    (next_year,) = read(planned(new.draft.agenda, year=2028))
    assert next_year.uid.value != moved.uid.value


def test_a_partial_plan_in_spanish(read):
    seats = [Seat("ANA", MON, "A1", (16,), (17,)), Seat("ANA", TUE, None, (), (), (16,))]
    events = read(planned(seats, language="es"))
    summaries = [event.summary.value for event in events]
    assert summaries == ["Consulta en box A1", "Procedimiento", "Consulta SIN BOX"]
    assert all("Plan PARCIAL 2027" in event.description.value for event in events)


@pytest.mark.parametrize("name", ["Pérez, Ana; 王\nEND:VEVENT", "王" * 90, r"A\Nunez\n\, %2C"])
def test_names_stay_text(read, tmp_path, name):
    (event,) = read(planned([Seat(name, MON, "A1", (16,))]), name)
    assert event.description.value.startswith(f"{name} · Cardio\n")
    content = (tmp_path / file_name(name)).read_bytes()
    assert max(map(len, content.split(b"\r\n"))) <= 75
    assert b"\n" not in content.replace(b"\r\n", b"")


def test_file_names_are_safe_and_distinct():
    names = ["a/b", "a\\b", "a-b", "A-B", "..", ".", "CON", "con.x", "COM1", "COM¹", "-rf"]
    names += ["José", "Jose", "jose", "JOSE", "王伟", "𠀀" * 300, "X" * 300, "X" * 301]
    chosen = [file_name(name) for name in names]
    assert len({unicodedata.normalize("NFKD", file).casefold() for file in chosen}) == len(names)
    for file in chosen:
        assert re.fullmatch(r"\w[\w-]*\.ics", file)
        assert len(file.encode()) < 200
        assert file.upper() not in ("CON.ICS", "COM1.ICS")
    assert file_name("D001") == "D001.ics"


def test_a_doctors_file_does_not_depend_on_who_else_is_there(tmp_path):
    ana = Seat("Ana", MON, "A1", (16,))
    write_calendars(tmp_path, ReportData(planned([ana, Seat("Aña", MON, "A2", (16,))])))
    first = (tmp_path / file_name("Ana")).read_bytes()
    write_calendars(tmp_path, ReportData(planned([ana])))
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        file_name("Ana"): first
    }
    assert b"DTSTAMP:20000101T000000Z" in first
