"""Compares two plans: their inputs, their owners and each doctor's days."""

from dataclasses import dataclass
from typing import Literal

from minga.changes.arrangement import (
    Arrangement,
    Spell,
    boxes_of,
    minutes_of,
    procedures_of,
    unseated_of,
)
from minga.changes.inputs import InputChange, compare_inputs
from minga.week import DAY_NAMES

DayKind = Literal["added", "removed", "moved", "hours", "procedures", "unseated"]


@dataclass(frozen=True)
class OwnerChange:
    """A box that is closed has no owners."""

    box: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    def __str__(self) -> str:
        before, after = (" + ".join(owners) or "no one" for owners in (self.before, self.after))
        return f"Box {self.box} passes from {before} to {after}."


@dataclass(frozen=True)
class DayChange:
    doctor: str
    specialty: str
    day: int
    before: tuple[Spell, ...]
    after: tuple[Spell, ...]
    doctor_unchanged: bool
    """Whether the doctor's own rows say the same in both hospitals."""

    @property
    def kinds(self) -> tuple[DayKind, ...]:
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

    def __str__(self) -> str:
        day = DAY_NAMES[self.day]
        if not self.before:
            return f"{self.doctor} now works on {day}: {timetable(self.after)}."
        if not self.after:
            return f"{self.doctor} no longer works on {day} (was {timetable(self.before)})."
        old, new = (" and ".join(boxes_of(spells)) for spells in (self.before, self.after))
        if self.kinds == ("moved",) and old != new:
            return f"{self.doctor} moves from box {old} to box {new} on {day}, at the same times."
        return (
            f"{self.doctor} has a new timetable on {day}: {timetable(self.after)} "
            f"(was {timetable(self.before)})."
        )


@dataclass(frozen=True)
class Changes:
    inputs: tuple[InputChange, ...]
    owners: tuple[OwnerChange, ...]
    days: tuple[DayChange, ...]

    def imposed(self, kind: DayKind) -> int:
        """How many days of unchanged doctors differ in this way."""
        return sum(day.doctor_unchanged and kind in day.kinds for day in self.days)


def timetable(spells: tuple[Spell, ...]) -> str:
    return ", ".join(map(str, spells))


def compare(before: Arrangement, after: Arrangement) -> Changes:
    inputs = compare_inputs(before.hospital, after.hospital)
    owners = (
        OwnerChange(box, before.owners.get(box, ()), after.owners.get(box, ()))
        for box in sorted({*before.owners, *after.owners})
    )
    doctors = (*before.hospital.doctors, *after.hospital.doctors)
    specialty_of = {doctor.name: doctor.specialty for doctor in doctors}
    changed = {change.name for change in inputs if change.subject == "doctor"}
    days = (
        DayChange(
            doctor,
            specialty_of.get(doctor, ""),
            day,
            before.days.get((doctor, day), ()),
            after.days.get((doctor, day), ()),
            doctor in specialty_of and doctor not in changed,
        )
        for doctor, day in sorted({*before.days, *after.days})
    )
    return Changes(
        inputs,
        tuple(owner for owner in owners if owner.before != owner.after),
        tuple(day for day in days if day.before != day.after),
    )
