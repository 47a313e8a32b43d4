"""A hospital with its settings, and the changed copies of it that explanations try."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from minga.domain import Box, Doctor, Hospital, Workday
from minga.params import Params

DayKey = tuple[str, int]
"""A doctor's name, and a day."""


@dataclass(frozen=True, eq=False)
class Case:
    """A hospital and its settings. Each `with_` method returns a changed copy."""

    hospital: Hospital
    params: Params

    def doctor_days(self) -> list[DayKey]:
        """List every weekday of every doctor."""
        days = ((d.name, row.day) for d in self.hospital.doctors for row in d.workdays)
        return list(dict.fromkeys(days))

    def with_tables(self, **tables: Any) -> "Case":
        """Replace some of the hospital's tables."""
        return Case(replace(self.hospital, **tables), self.params)

    def with_specialty(self, name: str, **changes: Any) -> "Case":
        """Change some fields of a specialty."""
        return self.with_tables(specialties=_changed(self.hospital.specialties, {name}, changes))

    def with_doctors(self, names: Collection[str], **changes: Any) -> "Case":
        """Change some fields of these doctors."""
        return self.with_tables(doctors=_changed(self.hospital.doctors, names, changes))

    def with_boxes(self, boxes: Collection[Box], **changes: Any) -> "Case":
        """Change some fields of these boxes."""
        names = {box.name for box in boxes}
        return self.with_tables(boxes=_changed(self.hospital.boxes, names, changes))

    def with_hours(self, name: str, row: Workday, new: Workday | None) -> "Case":
        """Give a doctor other hours, or none, on the day and dates of one of their rows."""

        def week(doctor: Doctor) -> list[Workday]:
            key = name, row.day, row.recurrence
            days = (
                new if (doctor.name, old.day, old.recurrence) == key else old
                for old in doctor.workdays
            )
            return [day for day in days if day]

        return self._staffed([_working(doctor, week(doctor)) for doctor in self.hospital.doctors])

    def only(self, doctor_days: Collection[DayKey]) -> "Case":
        """Keep only these doctor-days.

        Each doctor keeps all their procedures for the days that remain, so this only relaxes.
        """
        kept = set(doctor_days)
        return self._staffed(
            [
                _working(doctor, [day for day in doctor.workdays if (doctor.name, day.day) in kept])
                for doctor in self.hospital.doctors
            ]
        )

    def _staffed(self, doctors: list[Doctor]) -> "Case":
        """Take these doctors, less those with no hours and the pins of days that are gone."""
        case = self.with_tables(doctors=tuple(doctor for doctor in doctors if doctor.workdays))
        worked = set(case.doctor_days())
        pins = tuple(pin for pin in self.hospital.pins if (pin.doctor, pin.day) in worked)
        return case.with_tables(pins=pins)


def _changed(rows: tuple[Any, ...], names: Collection[str], changes: dict[str, Any]) -> Any:
    return tuple(replace(row, **changes) if row.name in names else row for row in rows)


def _working(doctor: Doctor, workdays: list[Workday]) -> Doctor:
    room = sum(len(day.blocks) - len(day.no_procedures) for day in workdays)
    procedures = min(doctor.procedure_blocks, room)
    return replace(doctor, workdays=tuple(workdays), procedure_blocks=procedures)
