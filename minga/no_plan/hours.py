"""Small changes to one doctor-day."""

from collections.abc import Iterator
from dataclasses import dataclass

from minga.domain import Doctor, Week, Workday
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
        return case.with_hours(self.doctor.name, self.old.day, self.new)

    def describe(self, week: Week) -> str:
        """Word the change as an instruction."""
        who, old = f"{self.doctor.name} ({self.doctor.specialty})", self.old
        if self.new is None:
            return message("Drop the {day} of {who}.", day=day_name(old.day), who=who)
        times = week.times(self.new.blocks)
        return message(
            "Change the hours of {who} from {when} to {times}.",
            who=who,
            when=week.describe(old.day, old.blocks),
            times=times,
        )


def changes_to(doctor: Doctor, day: int, week: Week) -> Iterator[NewHours]:
    """Yield the changes to a doctor's day, the smallest first.

    The whole day moves, or starts later, or ends sooner. The last change drops the day.
    """
    old = next(workday for workday in doctor.workdays if workday.day == day)
    for size in range(1, week.end - week.start):
        for step in (size, -size):
            if week.start <= old.blocks[0] + step and old.blocks[-1] + step < week.end:
                yield NewHours(doctor, old, old.shifted(step), size)
        if size < len(old.blocks):
            for gone in (old.blocks[:size], old.blocks[-size:]):
                yield NewHours(doctor, old, old.without(gone), size)
    yield NewHours(doctor, old, None, week.end - week.start)
