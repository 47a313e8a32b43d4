"""A plan as a list of shifts, which each report lays out in its own way."""

from collections import defaultdict
from dataclasses import dataclass
from math import ceil

from minga.analysis.changes import Arrangement, Shift
from minga.domain import Baseline, Draft, Hospital, PlanResult
from minga.translation import phrase


@dataclass(frozen=True, order=True, kw_only=True)
class DoctorShift(Shift):
    """A shift with its day and its doctor. Those of one day sort by the clock."""

    day: int
    doctor: str
    specialty: str

    @property
    def hours(self) -> float:
        """The shift's length in hours."""
        return (self.end - self.start) / 60

    @property
    def activity(self) -> str:
        """Consultation or Procedure, in English. Calendars' event ids depend on these words."""
        consults = self.box or self.unseated
        return phrase("Consultation") if consults else phrase("Procedure")


def list_shifts(hospital: Hospital, plan: Baseline | Draft) -> list[DoctorShift]:
    """List a plan's shifts by doctor, day and time."""
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    return [
        DoctorShift(**vars(shift), day=day, doctor=doctor, specialty=specialty_of[doctor])
        for (doctor, day), shifts in Arrangement.of(hospital, plan).days.items()
        for shift in shifts
    ]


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
    return range(int(week.hours(week.start)), ceil(week.hours(week.end)))


def open_hours(result: PlanResult) -> float:
    """Return how many hours a box is open in a week."""
    week = result.hospital.week
    return len(days_in_use(result)) * week.hours(week.end - week.start)


def owners_of(box: str, result: PlanResult) -> str:
    """Name a box's owners, such as "Cardio + Derma"."""
    return " + ".join(result.draft.preassignment.owners[box])
