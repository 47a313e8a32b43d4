"""Names and times, as messages give them."""

from collections.abc import Iterable, Sequence

from minga.domain.hospital import Doctor, Hospital
from minga.domain.recurrence import date_share, dates_in
from minga.translation import listing


def describe_time(hospital: Hospital, day: int, blocks: Iterable[int], dates: int) -> str:
    """Write some blocks on the dates of a date mask: as a row's weeks, or by the first dates."""
    week, year = hospital.week, hospital.year
    if year is None or date_share(dates, day, year) == 1:
        return week.describe(day, blocks)
    for row in (row for doctor in hospital.doctors for row in doctor.workdays):
        if row.day == day and row.recurrence.mask(day, year) == dates:
            return week.describe(day, blocks, row.recurrence)
    listed = listing([str(when) for when in dates_in(dates, day, year)], 3)
    return week.describe(day, blocks) + " (" + listed + ")"


def name_doctors(doctors: Sequence[Doctor]) -> str:
    """List doctors, with their specialties in brackets."""
    specialties = sorted({doctor.specialty for doctor in doctors})
    return listing([doctor.name for doctor in doctors]) + " (" + listing(specialties, 3) + ")"
