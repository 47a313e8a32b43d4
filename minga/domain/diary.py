"""Who is where on each date of the year, and the calendar events that told the doctors so.

A diary is kept by weekday, with date masks (see `Recurrence.mask`), so it is hardly larger than the
standing plan. Times are minutes from midnight, since its past may have had other blocks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, TypeVar

from minga.domain.recurrence import IsoDate, dates_in, weekday_dates

Activity = Literal["consultation", "procedure"]


@dataclass(frozen=True)
class SentEvent:
    """An event that was handed out, by its first occurrence. Times are minutes from midnight."""

    uid: str
    doctor: str
    first_date: IsoDate
    start: int
    end: int
    summary: str
    cancelled: bool = False


@dataclass(frozen=True)
class SentCalendars:
    """Every event that was handed out for a year, those since cancelled too."""

    year: int
    hospital_code: str
    """What sets its UIDs apart from another hospital's. The first release's have none."""
    next_sequence: int
    """A SEQUENCE number higher than that of any of the events."""
    events: tuple[SentEvent, ...] = ()


@dataclass(frozen=True)
class DiaryEntry:
    """A doctor's unbroken run of one activity, on some dates of one weekday."""

    doctor: str
    specialty: str
    day: int
    start: int
    end: int
    activity: Activity
    box: str | None
    """A procedure has none, nor has a consultation that is unseated."""
    usual_box: str | None
    """The box of the standing plan. It differs from `box` where a closure displaced the doctor."""
    dates: int
    """A date mask. `Diary.dates_of` lists its dates."""

    @property
    def is_displaced(self) -> bool:
        """Whether a closure took it out of its usual box, to another or to none."""
        return self.box != self.usual_box

    @property
    def is_unseated(self) -> bool:
        """Whether it is a consultation with no box."""
        return self.activity == "consultation" and self.box is None


@dataclass(frozen=True)
class ClosedBox:
    """A time at which a box is closed, on some dates of one weekday. All day is 0 to 1440."""

    box: str
    day: int
    start: int
    end: int
    dates: int


@dataclass(frozen=True)
class Building:
    """The boxes that exist from a date on, and the time to set one up between doctors."""

    first_date: IsoDate
    boxes: tuple[str, ...]
    setup_minutes: int


Dated = TypeVar("Dated", DiaryEntry, ClosedBox)


@dataclass(frozen=True)
class Diary:
    """The standing plan laid over a year, less holidays and absences, and around closures."""

    year: int
    entries: tuple[DiaryEntry, ...]
    """What takes place: the rows of diary.csv. They are sorted by doctor, day and time."""
    absent: tuple[DiaryEntry, ...] = ()
    """What absences cancel, each with the box that it releases."""
    closed: tuple[ClosedBox, ...] = ()
    holidays: tuple[IsoDate, ...] = ()
    buildings: tuple[Building, ...] = ()
    """In order of date. There are several only where an earlier plan had other boxes or setup."""
    effective: IsoDate | None = None
    """From when this plan holds. Everything before that date is the previous plan's."""

    @property
    def displaced(self) -> list[DiaryEntry]:
        """The consultations that a closure took out of their usual box."""
        return [entry for entry in self.entries if entry.is_displaced]

    @property
    def unseated(self) -> list[DiaryEntry]:
        """The consultations that have no box, in the standing plan or because of a closure."""
        return [entry for entry in self.entries if entry.is_unseated]

    def dates(self) -> Iterator[date]:
        """Yield every date of the year, holidays included."""
        days = (date(self.year, 1, 1) + timedelta(n) for n in range(366))
        return (when for when in days if when.year == self.year)

    def dates_of(self, item: DiaryEntry | ClosedBox) -> list[date]:
        """List the dates of an entry or of a closed box."""
        return dates_in(item.dates, item.day, self.year)

    def in_force(self, day: int) -> int:
        """Return the date mask of a weekday's dates from the effective date on."""
        return dates_between(day, self.year, self.effective or date.min, date.max)

    def on(self, when: date) -> list[DiaryEntry]:
        """List what takes place on a date, by doctor and time."""
        return self._on(self._by_day[when.weekday()], when)

    def absent_on(self, when: date) -> list[DiaryEntry]:
        """List what absences cancel on a date."""
        return self._on(self.absent, when)

    def closed_on(self, when: date) -> list[ClosedBox]:
        """List the boxes that are closed on a date, for all of it or a part."""
        return self._on(self.closed, when)

    def building_on(self, when: date) -> Building:
        """Return the boxes that exist on a date. Before the first plan there are none."""
        begun = [building for building in self.buildings if building.first_date <= when]
        return begun[-1] if begun else Building(when, (), 0)

    def free_boxes(self, when: date, start: int, end: int) -> list[str]:
        """List the boxes that are open and unused between two times, setup allowed for."""
        if when in self.holidays:
            return []
        building = self.building_on(when)
        setup = building.setup_minutes
        taken = {e.box for e in self.on(when) if e.start < end + setup and start < e.end + setup}
        taken |= {c.box for c in self.closed_on(when) if c.start < end and start < c.end}
        return [box for box in building.boxes if box not in taken]

    @cached_property
    def _by_day(self) -> list[tuple[DiaryEntry, ...]]:
        return [tuple(entry for entry in self.entries if entry.day == day) for day in range(7)]

    def _on(self, items: tuple[Dated, ...], when: date) -> list[Dated]:
        day = when.weekday()
        bit = dates_between(day, self.year, when, when)
        return [item for item in items if item.day == day and item.dates & bit]


@dataclass(frozen=True)
class PreviousPlan:
    """The plan that people worked by until this one. Most often it is the baseline.

    It is stored apart from the baseline, since no search reads it, and a plan for a blank building
    may have one too. A field that is added needs a default, for those already stored.
    """

    name: str
    diary: Diary | None
    """None where nothing is known of the time before `effective`."""
    effective: IsoDate | None = None
    """When the new plan takes over. With no date, it covers the whole year."""
    calendars: SentCalendars | None = None
    """What the year's published plans handed out, whichever of them this one is."""


def dates_between(day: int, year: int, first: date, last: date) -> int:
    """Return the date mask of a weekday's dates from one date to another, both included."""
    dates = weekday_dates(day, year)
    begin = max(-((dates[0] - first).days // 7), 0)
    end = min((last - dates[0]).days // 7 + 1, len(dates))
    return (1 << end) - (1 << begin) if begin < end else 0
