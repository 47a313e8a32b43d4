"""A hospital with its settings, and the variants of it that an explanation tries."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from minga.agenda import AgendaProblem, ownerless_problem
from minga.domain import Box, Doctor, Hospital, Workday
from minga.params import AgendaParams, CorridorParams, Params
from minga.rules import Valuation

DayKey = tuple[str, int]
"""A doctor's name, and a day."""


@dataclass(frozen=True, eq=False)
class Case:
    hospital: Hospital
    params: Params

    @staticmethod
    def of(hospital: Hospital, params: Params) -> "Case":
        """Variants are solved quickly, by the default methods: only having a plan counts."""
        name = "highs" if params.solver.name == "highs" else "auto"
        solver = params.solver.model_copy(update={"effort": "quick", "name": name})
        methods = {"solver": solver, "corridors": CorridorParams(), "agenda": AgendaParams()}
        return Case(hospital, params.model_copy(update=methods))

    def valuation(self) -> Valuation:
        return Valuation(self.hospital, self.params)

    def ownerless(self) -> AgendaProblem:
        return ownerless_problem(self.hospital, self.params)

    def shifts(self) -> list[DayKey]:
        return [
            (doctor.name, day.day) for doctor in self.hospital.doctors for day in doctor.workdays
        ]

    def having(self, **tables: Any) -> "Case":
        return Case(replace(self.hospital, **tables), self.params)

    def with_specialty(self, name: str, **changes: Any) -> "Case":
        specialties = self.hospital.specialties
        return self.having(
            specialties=tuple(replace(s, **changes) if s.name == name else s for s in specialties)
        )

    def with_boxes(self, boxes: Collection[Box], **changes: Any) -> "Case":
        names = {box.name for box in boxes}
        return self.having(
            boxes=tuple(
                replace(b, **changes) if b.name in names else b for b in self.hospital.boxes
            )
        )

    def with_hours(self, name: str, day: int, workday: Workday | None) -> "Case":
        def week(doctor: Doctor) -> list[Workday]:
            days = (
                workday if (doctor.name, old.day) == (name, day) else old for old in doctor.workdays
            )
            return [new for new in days if new]

        return self._staffed([_working(doctor, week(doctor)) for doctor in self.hospital.doctors])

    def only(self, shifts: Collection[DayKey]) -> "Case":
        """Each doctor keeps all their procedures for the days that remain, so this only relaxes."""
        kept = set(shifts)
        return self._staffed(
            [
                _working(doctor, [day for day in doctor.workdays if (doctor.name, day.day) in kept])
                for doctor in self.hospital.doctors
            ]
        )

    def _staffed(self, doctors: list[Doctor]) -> "Case":
        case = self.having(doctors=tuple(doctor for doctor in doctors if doctor.workdays))
        shifts = set(case.shifts())
        return case.having(pins=tuple(p for p in self.hospital.pins if (p.doctor, p.day) in shifts))


def _working(doctor: Doctor, workdays: list[Workday]) -> Doctor:
    room = sum(len(day.blocks) - len(day.no_procedures) for day in workdays)
    procedures = min(doctor.procedure_blocks, room)
    return replace(doctor, workdays=tuple(workdays), procedure_blocks=procedures)
