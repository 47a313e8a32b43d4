"""Small changes to one doctor-day."""

from collections.abc import Iterator
from dataclasses import dataclass

from minga.domain import Doctor, Hospital, Week, Workday
from minga.rules import Case
from minga.translation import day_name, message


@dataclass(frozen=True)
class NewHours:
    """A change to one doctor's hours on one day. With no `new`, the day is dropped."""

    doctor: Doctor
    old: Workday
    new: Workday | None
    size: int
    """In blocks."""

    def apply(self, case: Case) -> Case:
        """Return the case with this change made."""
        return case.with_hours(self.doctor.name, self.old, self.new)

    def describe(self, week: Week) -> str:
        """Word the change as an instruction."""
        who, old = f"{self.doctor.name} ({self.doctor.specialty})", self.old
        if self.new is None:
            day = day_name(old.day) + old.recurrence.in_brackets()
            return message("Drop the {day} of {who}.", day=day, who=who)
        times = week.times(self.new.blocks)
        return message(
            "Change the hours of {who} from {when} to {times}.",
            who=who,
            when=week.describe(old.day, old.blocks, old.recurrence),
            times=times,
        )


def rows_at(hospital: Hospital, doctor: Doctor, day: int, dates: int) -> list[Workday]:
    """List a doctor's rows on a weekday that occur on some date of a date mask."""
    today = (row for row in doctor.workdays if row.day == day)
    return [row for row in today if row.recurrence.mask(day, hospital.year) & dates]


def changes_to(hospital: Hospital, doctor: Doctor, old: Workday) -> Iterator[NewHours]:
    """Yield the changes to one of a doctor's rows, the smallest first.

    The whole row moves, though not onto another of theirs, or it starts later, or ends sooner. The
    last change drops it.
    """
    week, dates = hospital.week, old.recurrence.mask(old.day, hospital.year)
    met = rows_at(hospital, doctor, old.day, dates)
    taken = {block for row in met if row != old for block in row.blocks}
    for size in range(1, week.end - week.start):
        for step in (size, -size):
            new = old.shifted(step)
            if (
                week.start <= new.blocks[0]
                and new.blocks[-1] < week.end
                and taken.isdisjoint(new.blocks)
            ):
                yield NewHours(doctor, old, new, size)
        if size < len(old.blocks):
            for gone in (old.blocks[:size], old.blocks[-size:]):
                yield NewHours(doctor, old, old.without(gone), size)
    yield NewHours(doctor, old, None, week.end - week.start)
