"""A plan's diary as calendar events, which update or cancel those that were handed out before."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import cache
from typing import TypeVar

from minga.domain import Baseline, DiaryEntry, Interruptions, PlanResult, SentCalendars, SentEvent
from minga.replanning.diary import build_diary
from minga.report.calendars.lines import Properties
from minga.report.calendars.names import hospital_code
from minga.report.calendars.series import CalendarEntry, Dates, list_bookings
from minga.report.calendars.year import Year, at
from minga.report.data import ReportData
from minga.report.shifts import owners_of
from minga.translation import Translator

Personal = TypeVar("Personal", DiaryEntry, SentEvent)

_STAMP = datetime(2000, 1, 1, tzinfo=UTC)


class Events:
    """Makes a plan's calendar events, for its doctors and for everyone who was sent some."""

    def __init__(self, data: ReportData, year: Year) -> None:
        self._data, self._year, self._translate = data, year, data.translate
        self._boxes = {box.name: box for box in data.result.hospital.boxes}
        self._uneven = cache(self._uneven_dates)
        sent = _sent_before(data.result)
        self.code, self._sequence = sent.hospital_code, sent.next_sequence
        self._entries, self._sent = _by_doctor(data.diary.entries), _by_doctor(sent.events)
        present = (doctor.name for doctor in data.result.hospital.doctors)
        self.doctors = sorted({*present, *self._entries, *self._sent})

    def of(self, doctor: str) -> Iterator[Properties]:
        """Yield a doctor's events, and then their cancellations."""
        bookings, cancelled = self._bookings(doctor)
        for booking in bookings:
            yield from self._series(booking)
        for gone in cancelled:  # With no RECURRENCE-ID, it cancels every date of its UID.
            texts = {"summary": gone.summary, "status": "CANCELLED"}
            yield self._event(gone.uid, gone.first_date, gone, texts)

    def as_sent(self) -> SentCalendars:
        """Return what the next plan must know, once these events have been handed out."""
        events: list[SentEvent] = []
        for doctor in self.doctors:
            bookings, cancelled = self._bookings(doctor)
            events += [_as_sent(booking, self._translate) for booking in bookings] + cancelled
        return SentCalendars(self._year.number, self.code, self._sequence + 1, tuple(events))

    def _bookings(self, doctor: str) -> tuple[list[CalendarEntry], list[SentEvent]]:
        sent, translate = self._sent[doctor], self._translate
        bookings = list(list_bookings(self._entries[doctor], sent, self._year.number, self.code))
        live = {booking.uid for booking in bookings}
        return bookings, [
            event
            if event.cancelled
            else replace(
                event, summary=translate("Cancelled: {what}", what=event.summary), cancelled=True
            )
            for event in sent
            if event.uid not in live
        ]

    def _texts(self, booking: CalendarEntry) -> dict[str, str]:
        data, entry, translate = self._data, booking.entry, self._translate
        texts = {"summary": _summary(entry, translate)}
        lines = [f"{entry.doctor} · {entry.specialty}", data.title]
        if box := self._boxes.get(entry.box or ""):
            place = {
                translate("Box"): box.name,
                translate("Corridor"): box.corridor,
                translate("Floor"): box.floor,
            }
            texts["location"] = ", ".join(f"{key} {name}" for key, name in place.items() if name)
            if entry.dates & data.diary.in_force(entry.day):
                lines.append(f"{translate('Owner')}: {owners_of(box.name, data.result)}")
        elif entry.box:  # Only an earlier plan had it.
            texts["location"] = f"{translate('Box')} {entry.box}"
        if entry.is_displaced:
            lines.append(translate("Usually in box {box}.", box=entry.usual_box))
        texts["description"] = "\n".join(lines)
        return texts | ({"status": "TENTATIVE"} if entry.is_unseated else {})

    def _series(self, booking: CalendarEntry) -> Iterator[Properties]:
        entry, series, texts = booking.entry, booking.series, self._texts(booking)
        event = self._event(booking.uid, series.dates[0], entry, texts)
        if series.rule:
            event["rrule"] = tuple(series.rule.items())
        if series.skipped:
            event["exdate"] = tuple(at(day, entry.start) for day in series.skipped)
        yield event
        for day in self._uneven(series.dates, entry.start, entry.end):
            exception = self._event(booking.uid, day, entry, texts)
            yield exception | {"recurrence-id": at(day, entry.start)}

    def _event(
        self, uid: str, day: date, times: DiaryEntry | SentEvent, texts: dict[str, str]
    ) -> dict[str, Hashable]:
        return {
            "uid": uid,
            "dtstamp": _STAMP,
            "sequence": self._sequence,
            "dtstart": at(day, times.start),
            "dtend": at(day, times.end),
            **texts,
        }

    def _uneven_dates(self, dates: Dates, start: int, end: int) -> list[date]:
        """List the dates on which a change of the clocks makes a shift longer or shorter."""
        if self._year.dates_of_changes.isdisjoint(dates):
            return []
        in_utc = self._year.in_utc
        lengths = {day: in_utc(at(day, end)) - in_utc(at(day, start)) for day in dates}
        return [
            day
            for day, length in lengths.items()
            if length != lengths[dates[0]] and length.total_seconds() > 0
        ]


def _sent_before(result: PlanResult) -> SentCalendars:
    """Find what was handed out for the plan's year: as recorded, or else the baseline's events."""
    baseline, year = result.baseline, result.params.year
    records = (result.previous and result.previous.calendars, baseline and baseline.calendars)
    for sent in records:
        if sent and sent.year == year:
            return sent
    number = baseline.number if baseline else 0
    if not baseline or baseline.source != "publication" or _year_of(baseline, year) != year:
        return SentCalendars(year, hospital_code(result.hospital), number)
    code, translate = hospital_code(baseline.hospital), Translator(result.params.language)
    hospital = replace(baseline.hospital, interruptions=Interruptions())
    diary = build_diary(hospital, baseline, result.params)
    events = (
        _as_sent(booking, translate)
        for entries in _by_doctor(diary.entries).values()
        for booking in list_bookings(entries, (), year, code)
    )
    return SentCalendars(year, code, number, tuple(events))


def _year_of(baseline: Baseline, otherwise: int) -> int:
    return baseline.params.year if baseline.params else baseline.hospital.year or otherwise


def _as_sent(booking: CalendarEntry, translate: Translator) -> SentEvent:
    entry, first = booking.entry, booking.series.dates[0]
    summary = _summary(entry, translate)
    return SentEvent(booking.uid, entry.doctor, first, entry.start, entry.end, summary)


def _summary(entry: DiaryEntry, translate: Translator) -> str:
    if entry.box:
        return translate("Consultation in box {box}", box=entry.box)
    return translate("Consultation WITHOUT A BOX") if entry.is_unseated else translate("Procedure")


def _by_doctor(items: Iterable[Personal]) -> defaultdict[str, list[Personal]]:
    found: defaultdict[str, list[Personal]] = defaultdict(list)
    for item in items:
        found[item.doctor].append(item)
    return found
