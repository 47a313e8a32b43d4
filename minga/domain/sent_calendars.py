"""The calendar events already given to doctors, which later calendars update or cancel."""

from dataclasses import dataclass

from minga.domain.recurrence import IsoDate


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
