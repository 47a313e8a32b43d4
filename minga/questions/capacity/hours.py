"""Adds up a plan's consultation hours by specialty, in the mean week."""

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from minga.domain import Draft, Hospital, Seat
from minga.params import Params
from minga.rules import Ownership, Valuation


class SpecialtyHours(NamedTuple):
    """One specialty's consultation hours a week: all, those at home, and those in its own boxes."""

    consulting: float
    at_home: float
    in_own_boxes: float


def hours_by_specialty(
    hospital: Hospital, draft: Draft, params: Params
) -> dict[str, SpecialtyHours]:
    """Measure every specialty in a plan."""
    valuation, ownership = Valuation(hospital, params), Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    seated: dict[str, list[Seat]] = defaultdict(list)
    at_home: dict[str, list[Seat]] = defaultdict(list)
    for seat in draft.agenda:
        doctor = doctors[seat.doctor]
        seated[doctor.specialty].append(seat)
        if seat.box and valuation.match(doctor, boxes[seat.box], ownership) == "specialty":
            at_home[doctor.specialty].append(seat)
    return {
        name: SpecialtyHours(
            _hours(hospital, seated[name]),
            _hours(hospital, at_home[name]),
            own_hours(hospital, draft, name),
        )
        for name in valuation.specialties
    }


def own_hours(hospital: Hospital, draft: Draft, specialty: str) -> float:
    """Add up a specialty's hours in the boxes that it owns, alone or with others."""
    doctors = {doctor.name for doctor in hospital.doctors if doctor.specialty == specialty}
    boxes = {box for box, owners in draft.preassignment.owners.items() if specialty in owners}
    return _hours(hospital, [s for s in draft.agenda if s.doctor in doctors and s.box in boxes])


def _hours(hospital: Hospital, seats: list[Seat]) -> float:
    blocks = (len(s.consultations) * s.recurrence.share(s.day, hospital.year) for s in seats)
    return round(hospital.week.hours(fsum(blocks)), 2)
