"""What a plan is worth, as the models see it [4.23]."""

import math
from collections.abc import Iterable, Mapping

from minga.domain import Box, Doctor, Hospital, Preassignment, Seat, most_consultations
from minga.params import Params
from minga.rules.book import RuleBook
from minga.rules.ownership import Ownership, first_owners
from minga.rules.relations import partners


class Valuation:
    """A hospital's values, indexed for the models, with its `rules` at hand."""

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self.hospital, self.params = hospital, params
        self.values = params.values
        self.specialties = {specialty.name: specialty for specialty in hospital.specialties}
        self.corridors: dict[str, list[Box]] = {}
        for box in sorted(hospital.boxes, key=lambda box: box.corridor):
            self.corridors.setdefault(box.corridor, []).append(box)
        self.rules = RuleBook(hospital, params)
        self.likes = self.rules.relations.likes
        self.together = self.rules.relations.pairs("together")
        """The pairs whose boxes earn `together_owners` in one corridor."""
        self.together_with = partners(self.together)

    def is_full_time(self, doctor: Doctor) -> bool:
        """Tell whether a doctor's contract reaches `full_time_hours`."""
        hours = doctor.contract_hours
        return hours is not None and hours >= self.values.full_time_hours

    def weight(self, doctor: Doctor) -> float:
        """Give the factor on each of a doctor's consultation blocks."""
        roles = {"resident": self.values.resident, "non_medical": self.values.non_medical}
        contract = self.values.full_time if self.is_full_time(doctor) else 1
        return self.specialties[doctor.specialty].weight * roles.get(doctor.role, 1) * contract

    def box_points(self, doctor: Doctor, owners: tuple[str, ...]) -> float:
        """Give what a box's owners make a block worth to a doctor, before the corridor's bonus."""
        if doctor.specialty in owners:
            return self.values.own_box
        liked = any(self.likes(doctor, owner) for owner in owners)
        return self.values.liked_box if liked else self.values.other_box

    def points(self, doctor: Doctor, box: Box, ownership: Ownership) -> float:
        """Give what one consultation block is worth, before the doctor's weight."""
        at_home = doctor.specialty in ownership.in_corridor[box.corridor]
        bonus = self.values.own_corridor if at_home else 0
        return self.box_points(doctor, ownership.owners[box.name]) + bonus

    def match(self, doctor: Doctor, box: Box, ownership: Ownership) -> str:
        """Say how near home a consultation is: one of MATCHES [6.1.3]."""
        owners = ownership.owners[box.name]
        if doctor.specialty in owners or any(self.likes(doctor, owner) for owner in owners):
            return "specialty"
        if doctor.specialty in ownership.in_corridor[box.corridor]:
            return "corridor"
        return "floor" if doctor.specialty in ownership.on_floor[box.floor] else "outlier"

    def pair_points(self, first: str, second: str) -> float:
        """Give what an ordered pair of boxes in one corridor is worth, by their owners."""
        if first == second:
            return self.values.same_owner
        together = second in self.together_with[first]
        return self.values.together_owners if together else self.values.other_owners

    def corridor_value(self, counts: Mapping[str, int]) -> float:
        """Give the value of a corridor in which specialties own these numbers of boxes."""
        return math.fsum(
            self.pair_points(first, second) * counts[first] * counts[second]
            for first in counts
            for second in counts
        )

    def preassignment_value(self, preassignment: Preassignment) -> float:
        """Give the value of all corridors."""
        return math.fsum(
            self.corridor_value(first_owners(preassignment, boxes))
            for boxes in self.corridors.values()
        )

    def agenda_ceiling(self) -> float:
        """Give the agenda's value if every doctor were always in their own specialty's box."""
        return (self.values.own_box + self.values.own_corridor) * math.fsum(
            self.weight(doctor) * most_consultations(doctor, self.hospital.year)
            for doctor in self.hospital.doctors
        )

    def agenda_value(self, preassignment: Preassignment, agenda: Iterable[Seat]) -> float:
        """Give the value of all consultations."""
        ownership = Ownership(self.hospital, preassignment)
        doctors = {doctor.name: doctor for doctor in self.hospital.doctors}
        boxes = {box.name: box for box in self.hospital.boxes}
        return math.fsum(
            self.weight(doctors[seat.doctor])
            * self.points(doctors[seat.doctor], boxes[seat.box], ownership)
            * len(seat.consultations)
            * seat.recurrence.share(seat.day, self.hospital.year)
            for seat in agenda
            if seat.box is not None
        )
