"""Compares two plans: their inputs, their owners and each doctor's days."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from minga.domain import EVERY_WEEK, PlanResult, Recurrence, date_groups, recurrences_for
from minga.params import Params
from minga.replanning.changes.arrangement import (
    Arrangement,
    Shift,
    boxes_of,
    minutes_of,
    on_dates,
    procedures_of,
    unseated_of,
)
from minga.replanning.changes.inputs import InputChange, compare_inputs, on_day
from minga.translation import ENGLISH, Translatable, Translator, phrase

DayKind = Literal["added", "removed", "moved", "hours", "procedures", "unseated"]
Shifts = tuple[Shift, ...]


@dataclass(frozen=True)
class OwnerChange(Translatable):
    """A box whose owners differ. A box that is closed has no owners."""

    box: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    def sentence(self, translate: Translator) -> str:
        """Say from whom and to whom the box passes."""
        old, new = (" + ".join(side) or translate("no one") for side in (self.before, self.after))
        return translate("Box {box} passes from {old} to {new}.", box=self.box, old=old, new=new)


@dataclass(frozen=True)
class ChangedDay(Translatable):
    """A doctor's day whose shifts differ."""

    doctor: str
    specialty: str
    day: int
    before: tuple[Shift, ...]
    after: tuple[Shift, ...]
    doctor_unchanged: bool
    """Whether the doctor's own rows say the same in both hospitals."""
    recurrence: Recurrence = EVERY_WEEK
    """The dates on which the day differs in this way."""

    @property
    def kinds(self) -> tuple[DayKind, ...]:
        """The ways in which the day differs."""
        before, after = self.before, self.after
        if not after:
            return ("removed",)
        if not before:
            return ("added", "unseated") if unseated_of(after) else ("added",)
        tests: dict[DayKind, bool] = {
            "moved": boxes_of(before) != boxes_of(after),
            "hours": minutes_of(before) != minutes_of(after),
            "procedures": procedures_of(before) != procedures_of(after),
            "unseated": unseated_of(before) != unseated_of(after),
        }
        # A day edited into two boxes can also differ in when the doctor changes over.
        return tuple(kind for kind, differs in tests.items() if differs) or ("moved",)

    def sentence(self, translate: Translator) -> str:
        """Tell the doctor what the day now is, and what it was."""
        sides = self.before, self.after
        was, now = (describe_shifts(shifts, translate) for shifts in sides)
        old, new = (translate(" and ").join(boxes_of(shifts)) for shifts in sides)
        if not self.before:
            english = phrase("{doctor} now works {day}: {now}.")
        elif not self.after:
            english = phrase("{doctor} no longer works {day} (was {was}).")
        elif self.kinds == ("moved",) and old != new:
            english = phrase("{doctor} moves from box {old} to box {new} {day}, at the same times.")
        else:
            english = phrase("{doctor} has a new timetable {day}: {now} (was {was}).")
        day = on_day(self.day, translate) + translate.render(self.recurrence.in_brackets())
        return translate(english, doctor=self.doctor, day=day, was=was, now=now, old=old, new=new)


@dataclass(frozen=True)
class Changes:
    """Everything that differs between two plans, apart from their settings."""

    inputs: tuple[InputChange, ...]
    owners: tuple[OwnerChange, ...]
    days: tuple[ChangedDay, ...]

    def imposed(self, kind: DayKind) -> int:
        """Count the days of unchanged doctors that differ in this way."""
        return len({(d.doctor, d.day) for d in self.days if d.doctor_unchanged and kind in d.kinds})

    def count_moves(self) -> dict[str, int]:
        """Count the `boxes` whose first owner changed, and the `doctor_days` and `doctors` moved.

        Doctors whose own rows changed do not count. Nor does a box that opens or closes, or a day
        that had no box to leave.
        """
        days = [
            day
            for day in self.days
            if day.doctor_unchanged
            and "moved" in day.kinds
            and (boxes_of(day.before) or not unseated_of(day.before))
        ]
        return {
            "boxes": sum(o.before[0] != o.after[0] for o in self.owners if o.before and o.after),
            "doctor_days": len({(day.doctor, day.day) for day in days}),
            "doctors": len({day.doctor for day in days}),
        }


def describe_shifts(shifts: tuple[Shift, ...], translate: Translator = ENGLISH) -> str:
    """List a day's shifts in words."""
    return ", ".join(shift.sentence(translate) for shift in shifts)


def compare(before: Arrangement, after: Arrangement) -> Changes:
    """Find what differs between two plans, on the dates of the later one's year."""
    inputs = compare_inputs(before.hospital, after.hospital)
    owners = (
        OwnerChange(box, before.owners.get(box, ()), after.owners.get(box, ()))
        for box in sorted({*before.owners, *after.owners})
    )
    doctors = (*before.hospital.doctors, *after.hospital.doctors)
    specialty_of = {doctor.name: doctor.specialty for doctor in doctors}
    changed = {change.name for change in inputs if change.subject == "doctor"}
    year = after.hospital.year or before.hospital.year or Params().year
    days = (
        ChangedDay(
            doctor,
            specialty_of.get(doctor, ""),
            day,
            old,
            new,
            doctor in specialty_of and doctor not in changed,
            recurrence,
        )
        for doctor, day in sorted({*before.days, *after.days})
        for recurrence, old, new in _differing_dates(
            before.days.get((doctor, day), ()), after.days.get((doctor, day), ()), day, year
        )
    )
    return Changes(
        inputs,
        tuple(owner for owner in owners if owner.before != owner.after),
        tuple(days),
    )


def _differing_dates(
    before: Shifts, after: Shifts, day: int, year: int
) -> Iterator[tuple[Recurrence, Shifts, Shifts]]:
    """Yield each way in which a doctor's weekday differs between two plans, with its dates."""
    if before == after:
        return
    recurrences = sorted({shift.recurrence for shift in (*before, *after)})
    differing: dict[tuple[Shifts, Shifts], int] = {}
    for dates in date_groups(recurrence.mask(day, year) for recurrence in recurrences):
        old, new = (on_dates(shifts, day, dates, year) for shifts in (before, after))
        if old != new:
            differing[old, new] = differing.get((old, new), 0) | dates
    for (old, new), dates in differing.items():
        for recurrence in recurrences_for(dates, day, year, recurrences):
            yield recurrence, old, new


def changes_from_baseline(result: PlanResult) -> Changes | None:
    """Compare a plan with its baseline. None if it has none."""
    if result.baseline is None:
        return None
    before = Arrangement.of(result.baseline.hospital, result.baseline)
    return compare(before, Arrangement.of(result.hospital, result.draft))
