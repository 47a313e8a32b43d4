"""A plan as a list of shifts, which each report lays out in its own way."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_

from minga.domain import (
    EVERY_WEEK,
    Baseline,
    Draft,
    Hospital,
    PlanResult,
    Recurrence,
    covering,
    date_share,
    recurrences_for,
)
from minga.replanning.changes import Arrangement, Shift
from minga.translation import join, phrase


@dataclass(frozen=True, order=True, kw_only=True)
class DoctorShift(Shift):
    """A shift with its day and its doctor. Those of one day sort by the clock."""

    day: int
    doctor: str
    specialty: str
    share: float = 1
    """Of its weekday's dates in the year, those on which it occurs."""
    weeks: str = field(default="", compare=False)
    """Those dates in words, as a message. Blank for every week."""

    @property
    def hours(self) -> float:
        """The shift's length in hours."""
        return (self.end - self.start) / 60

    @property
    def activity(self) -> str:
        """Consultation or Procedure, in English."""
        consults = self.box or self.unseated
        return phrase("Consultation") if consults else phrase("Procedure")


def list_shifts(hospital: Hospital, plan: Baseline | Draft) -> list[DoctorShift]:
    """List a plan's shifts by doctor, day and time."""
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    return [
        DoctorShift(
            **vars(shift),
            day=day,
            doctor=doctor,
            specialty=specialty_of[doctor],
            share=shift.recurrence.share(day, hospital.year),
            weeks=_describe(shift.recurrence),
        )
        for (doctor, day), shifts in Arrangement.of(hospital, plan).days.items()
        for shift in shifts
    ]


def join_dates(shifts: list[DoctorShift], year: int | None) -> list[DoctorShift]:
    """Make one of the shifts that differ only in their dates, for people to read.

    Its `weeks` and `share` cover them all, and its `recurrence` is the first one's.
    """
    if year is None:
        return shifts
    alike = defaultdict(list)
    for s in shifts:
        alike[s.doctor, s.day, s.start, s.end, s.box, s.unseated].append(s)
    return [some[0] if len(some) == 1 else _joined(some, year) for some in alike.values()]


def _joined(shifts: list[DoctorShift], year: int) -> DoctorShift:
    day, given = shifts[0].day, [shift.recurrence for shift in shifts]
    dates = reduce(or_, (recurrence.mask(day, year) for recurrence in given))
    fewest = min(given, recurrences_for(dates, day, year, given), key=len)
    if len(given) <= 3 and all(r.is_single_date for r in given):  # No rule is as plain as they are.
        fewest = given
    weeks = join("; ", map(_describe, fewest))
    return replace(shifts[0], recurrence=fewest[0], share=date_share(dates, day, year), weeks=weeks)


def _describe(recurrence: Recurrence) -> str:
    return "" if recurrence == EVERY_WEEK else recurrence.describe()


def by_box_and_day(shifts: list[DoctorShift]) -> defaultdict[tuple[str, int], list[DoctorShift]]:
    """Group consultations by box and day, in order of time. Unseated ones have the box ""."""
    found = defaultdict(list)
    for shift in sorted(shifts):
        if shift.activity == "Consultation":
            found[shift.box, shift.day].append(shift)
    return found


def days_in_use(result: PlanResult) -> list[int]:
    """List the days that the hospital opens, or on which someone works."""
    return sorted({*result.hospital.week.days, *(seat.day for seat in result.draft.agenda)})


def hours_in_use(result: PlanResult) -> range:
    """Return the hours of the clock that the week's blocks touch."""
    week = result.hospital.week
    return covering(week.start * week.block_minutes, week.end * week.block_minutes, 60)


def open_hours(result: PlanResult) -> float:
    """Return how many hours a box is open in a week."""
    week = result.hospital.week
    return len(days_in_use(result)) * week.hours(week.end - week.start)


def owners_of(box: str, result: PlanResult) -> str:
    """Name a box's owners, such as "Cardio + Derma"."""
    return " + ".join(result.draft.preassignment.owners[box])
