"""A doctor's shifts as weekly events."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime
from functools import cache

from icalendar import Event

from minga.report.calendars.names import event_id
from minga.report.calendars.text import Text
from minga.report.calendars.year import Year, at
from minga.report.data import ReportData
from minga.report.shifts import DoctorShift, list_shifts, owners_of

_STAMP = datetime(2000, 1, 1, tzinfo=UTC)


class Events:
    """Makes a plan's calendar events.

    A repair's events outrank its baseline's, and cancel those that it no longer has.
    """

    def __init__(self, data: ReportData, year: Year) -> None:
        self._result = result = data.result
        self._year = year
        self._translate = data.translate
        self._title = data.title
        self._boxes = {box.name: box for box in result.hospital.boxes}
        self._dates = [year.dates(day) for day in range(result.hospital.week.length)]
        self._uneven = cache(self._uneven_dates)
        baseline = result.baseline
        if baseline and baseline.source == "tables":  # It sent out no events.
            baseline = None
        self._sequence = baseline.number if baseline else 0
        self._now = self._by_id(data.shifts)
        self._before = self._by_id(list_shifts(baseline.hospital, baseline) if baseline else [])

    def of(self, doctor: str) -> Iterator[Event]:
        """Yield a doctor's events, and then their cancellations."""
        for uid, shift in self._now[doctor].items():
            yield from self._series(uid, shift, self._texts(shift))
        for uid, shift in self._before[doctor].items():
            if uid not in self._now[doctor]:
                what = shift.sentence(self._translate)
                summary = self._translate("Cancelled: {what}", what=what)
                yield from self._series(uid, shift, {"summary": summary, "status": "CANCELLED"})

    def _by_id(self, shifts: list[DoctorShift]) -> defaultdict[str, dict[str, DoctorShift]]:
        found: defaultdict[str, dict[str, DoctorShift]] = defaultdict(dict)
        seen: Counter[tuple[str, int, str]] = Counter()
        for shift in shifts:
            kind = shift.doctor, shift.day, shift.activity
            seen[kind] += 1
            found[shift.doctor][event_id(self._year.number, *kind, seen[kind])] = shift
        return found

    def _texts(self, shift: DoctorShift) -> dict[str, str]:
        translate = self._translate
        about = f"{shift.doctor} · {shift.specialty}\n{self._title}"
        if shift.unseated:
            summary = translate("Consultation WITHOUT A BOX")
            return {"summary": summary, "description": about, "status": "TENTATIVE"}
        if not shift.box:
            return {"summary": translate("Procedure"), "description": about}
        box = self._boxes[shift.box]
        place = {
            translate("Box"): box.name,
            translate("Corridor"): box.corridor,
            translate("Floor"): box.floor,
        }
        return {
            "summary": translate("Consultation in box {box}", box=box.name),
            "location": ", ".join(f"{label} {name}" for label, name in place.items() if name),
            "description": f"{about}\n{translate('Owner')}: {owners_of(box.name, self._result)}",
        }

    def _series(self, uid: str, shift: DoctorShift, texts: dict[str, str]) -> Iterator[Event]:
        dates = self._dates[shift.day]
        if not dates:
            return
        zone = {"TZID": self._year.zone_name}
        event = self._event(uid, dates[0], shift, texts)
        event.add("rrule", {"freq": "WEEKLY", "count": len(dates)})
        if skipped := [at(day, shift.start) for day in dates if day in self._year.closed]:
            event.add("exdate", skipped, zone)
        yield event
        for day in self._uneven(shift.day, shift.start, shift.end):
            exception = self._event(uid, day, shift, texts)
            exception.add("recurrence-id", at(day, shift.start), zone)
            yield exception

    def _event(self, uid: str, day: date, shift: DoctorShift, texts: dict[str, str]) -> Event:
        event = Event()
        event.add("uid", uid)
        event.add("dtstamp", _STAMP)
        event.add("sequence", self._sequence)
        for name, minutes in (("dtstart", shift.start), ("dtend", shift.end)):
            event.add(name, at(day, minutes), {"TZID": self._year.zone_name})
        for name, text in texts.items():
            event.add(name, Text(text))
        return event

    def _uneven_dates(self, weekday: int, start: int, end: int) -> list[date]:
        """A series repeats its first length, which is wrong where the clocks change mid-shift."""
        dates, in_utc = self._dates[weekday], self._year.in_utc
        lengths = {day: in_utc(at(day, end)) - in_utc(at(day, start)) for day in dates}
        return [
            day
            for day, length in lengths.items()
            if length != lengths[dates[0]] and length.total_seconds() > 0
            if day not in self._year.closed
        ]
