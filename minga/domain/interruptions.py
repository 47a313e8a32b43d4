"""Absences and closures. They stand apart from the hospital, so that a new one reruns no search."""

from dataclasses import dataclass
from datetime import date

from minga.domain.recurrence import IsoDate


@dataclass(frozen=True)
class Absence:
    """A doctor's leave, from its first date to its last, both included."""

    doctor: str
    first_date: IsoDate
    last_date: IsoDate
    blocks: tuple[int, ...] | None = None
    """The blocks that it takes from each of those dates, or None for the whole day."""

    def covers(self, when: date) -> bool:
        """Tell whether it takes any part of a date."""
        return self.first_date <= when <= self.last_date


@dataclass(frozen=True)
class Closure:
    """A box's closing, from its first date to its last. A closed corridor has one for each box."""

    box: str
    first_date: IsoDate
    last_date: IsoDate
    blocks: tuple[int, ...] | None = None
    """The blocks that it takes from each of those dates, or None for the whole day."""

    def covers(self, when: date) -> bool:
        """Tell whether it takes any part of a date."""
        return self.first_date <= when <= self.last_date


@dataclass(frozen=True)
class Interruptions:
    """What the diary takes out of the standing plan, besides holidays."""

    absences: tuple[Absence, ...] = ()
    closures: tuple[Closure, ...] = ()
