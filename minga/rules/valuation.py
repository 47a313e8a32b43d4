"""Who may sit where, and what it is worth, as the models see it [4.23]."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from minga.domain import Box, Doctor, Hospital, Preassignment, Seat
from minga.params import Params


class Ownership:
    """A pre-assignment, indexed by corridor and by floor."""

    def __init__(self, hospital: Hospital, preassignment: Preassignment) -> None:
        self.owners = preassignment.owners
        self.in_corridor: dict[str, set[str]] = defaultdict(set)
        self.on_floor: dict[str, set[str]] = defaultdict(set)
        for box in hospital.boxes:
            self.in_corridor[box.corridor].update(self.owners[box.name])
            self.on_floor[box.floor].update(self.owners[box.name])


class Valuation:
    """A hospital's rules and values, indexed for the models."""

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self.hospital = hospital
        self.values = params.values
        self.specialties = {specialty.name: specialty for specialty in hospital.specialties}
        self.corridors: dict[str, list[Box]] = {}
        for box in sorted(hospital.boxes, key=lambda box: box.corridor):
            self.corridors.setdefault(box.corridor, []).append(box)
        self.together = self._pairs("together")
        self.apart = self._pairs("apart")
        self._liked = _partners(self.together + self._pairs("affine"))
        for first, second in self._pairs("prefers", directed=True):
            self._liked[first].add(second)
        self.together_with = _partners(self.together)
        self.apart_from = _partners(self.apart)
        self.avoids = _partners(self.apart if params.rules.apart_in_agenda else [])
        """The specialties whose corridors a specialty's doctors stay out of."""

    def _pairs(self, kind: str, directed: bool = False) -> list[tuple[str, str]]:
        pairs = [(r.first, r.second) for r in self.hospital.relations if r.kind == kind]
        return sorted({pair if directed else (min(pair), max(pair)) for pair in pairs})

    def is_full_time(self, doctor: Doctor) -> bool:
        hours = doctor.contract_hours
        return hours is not None and hours >= self.values.full_time_hours

    def weight(self, doctor: Doctor) -> float:
        roles = {"resident": self.values.resident, "non_medical": self.values.non_medical}
        contract = self.values.full_time if self.is_full_time(doctor) else 1
        return self.specialties[doctor.specialty].weight * roles.get(doctor.role, 1) * contract

    def likes(self, doctor: Doctor, specialty: str) -> bool:
        return specialty in self._liked[doctor.specialty] or specialty in doctor.affinity

    def suits(self, doctor: Doctor, box: Box) -> bool:
        """`equipment` and `only_for`: the rules that hold whoever owns the box."""
        needs_equipment = self.specialties[doctor.specialty].needs_equipment
        if needs_equipment and doctor.specialty not in box.equipped_for:
            return False
        return not box.only_for or doctor.specialty in box.only_for

    def admits(self, owner: str, doctor: Doctor) -> bool:
        """`exclusive`."""
        exclusive = self.specialties[owner].exclusive
        return not exclusive or owner == doctor.specialty or self.likes(doctor, owner)

    def may_permit(self, doctor: Doctor, box: Box, ownership: Ownership) -> bool:
        """The rules that further owners can only tighten."""
        return self.forbidding_rule(doctor, box, ownership) in (None, "stays_in_corridor")

    def permits(self, doctor: Doctor, box: Box, ownership: Ownership) -> bool:
        """Every rule on who may consult in a box, but `pin`."""
        return self.forbidding_rule(doctor, box, ownership) is None

    def forbidding_rule(self, doctor: Doctor, box: Box, ownership: Ownership) -> str | None:
        neighbours, own = ownership.in_corridor[box.corridor], self.specialties[doctor.specialty]
        if not self.suits(doctor, box):
            unequipped = own.needs_equipment and own.name not in box.equipped_for
            return "equipment" if unequipped else "only_for"
        if not all(self.admits(owner, doctor) for owner in ownership.owners[box.name]):
            return "exclusive"
        if not neighbours.isdisjoint(self.avoids[own.name]):
            return "apart"
        return "stays_in_corridor" if own.stays_in_corridor and own.name not in neighbours else None

    def box_points(self, doctor: Doctor, owners: tuple[str, ...]) -> float:
        if doctor.specialty in owners:
            return self.values.own_box
        liked = any(self.likes(doctor, owner) for owner in owners)
        return self.values.liked_box if liked else self.values.other_box

    def points(self, doctor: Doctor, box: Box, ownership: Ownership) -> float:
        """What one consultation block is worth, before the doctor's weight."""
        at_home = doctor.specialty in ownership.in_corridor[box.corridor]
        bonus = self.values.own_corridor if at_home else 0
        return self.box_points(doctor, ownership.owners[box.name]) + bonus

    def match(self, doctor: Doctor, box: Box, ownership: Ownership) -> str:
        """How near home a consultation is [6.1.3]."""
        owners = ownership.owners[box.name]
        if doctor.specialty in owners or any(self.likes(doctor, owner) for owner in owners):
            return "specialty"
        if doctor.specialty in ownership.in_corridor[box.corridor]:
            return "corridor"
        return "floor" if doctor.specialty in ownership.on_floor[box.floor] else "outlier"

    def pair_points(self, first: str, second: str) -> float:
        """What an ordered pair of boxes in one corridor is worth, by their owners."""
        if first == second:
            return self.values.same_owner
        together = second in self.together_with[first]
        return self.values.together_owners if together else self.values.other_owners

    def corridor_value(self, counts: Mapping[str, int]) -> float:
        return math.fsum(
            self.pair_points(first, second) * counts[first] * counts[second]
            for first in counts
            for second in counts
        )

    def preassignment_value(self, preassignment: Preassignment) -> float:
        return math.fsum(
            self.corridor_value(first_owners(preassignment, boxes))
            for boxes in self.corridors.values()
        )

    def agenda_ceiling(self) -> float:
        """The agenda's value if every consultation were in a box of the doctor's own specialty."""
        return (self.values.own_box + self.values.own_corridor) * math.fsum(
            self.weight(doctor)
            * (sum(len(day.blocks) for day in doctor.workdays) - doctor.procedure_blocks)
            for doctor in self.hospital.doctors
        )

    def agenda_value(self, preassignment: Preassignment, agenda: Iterable[Seat]) -> float:
        ownership = Ownership(self.hospital, preassignment)
        doctors = {doctor.name: doctor for doctor in self.hospital.doctors}
        boxes = {box.name: box for box in self.hospital.boxes}
        return math.fsum(
            self.weight(doctors[seat.doctor])
            * self.points(doctors[seat.doctor], boxes[seat.box], ownership)
            * len(seat.consultations)
            for seat in agenda
            if seat.box is not None
        )


def profile(doctor: Doctor) -> tuple[str, tuple[str, ...]]:
    """Doctors with one profile may use the same boxes, and rank them alike."""
    return doctor.specialty, doctor.affinity


def first_owners(preassignment: Preassignment, boxes: Iterable[Box]) -> Counter[str]:
    """How many of these boxes count towards each specialty's `quota`."""
    return Counter(preassignment.owners[box.name][0] for box in boxes)


def _partners(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    partners: dict[str, set[str]] = defaultdict(set)
    for first, second in pairs:
        partners[first].add(second)
        partners[second].add(first)
    return partners
