"""A plan, indexed by who holds each box."""

from collections import defaultdict
from collections.abc import Collection
from functools import reduce
from operator import or_

from minga.domain import (
    EVERY_WEEK,
    Box,
    Doctor,
    Draft,
    Hospital,
    Recurrence,
    Seat,
    box_groups,
    hold,
    mask_of,
)
from minga.params import Params
from minga.rules import Ownership, Valuation


class PlanIndex:
    """A plan, arranged to look up who holds a box and what a box is worth to a doctor."""

    def __init__(self, hospital: Hospital, draft: Draft, params: Params) -> None:
        self.hospital, self.draft, self.params = hospital, draft, params
        self.valuation = Valuation(hospital, params)
        self.ownership = Ownership(hospital, draft.preassignment)
        self.doctors = {doctor.name: doctor for doctor in hospital.doctors}
        self.boxes = {box.name: box for box in hospital.boxes}
        self.year = hospital.year or params.year
        self.seats = {seat.key: seat for seat in draft.agenda}
        self._holds: dict[tuple[int, str], list[tuple[Seat, int, int]]] = defaultdict(list)
        """By day and box: each seat there, with its hold and its date mask."""
        self._owned: dict[str, list[Box]] = defaultdict(list)
        for box in hospital.boxes:
            for owner in self.ownership.owners[box.name]:
                self._owned[owner].append(box)
        for seat in draft.agenda:
            if seat.box is not None:
                dates = seat.recurrence.mask(seat.day, self.year)
                self._holds[seat.day, seat.box].append((seat, self.hold(seat.consultations), dates))

    def hold(self, consultations: Collection[int]) -> int:
        """Return the blocks that some consultations hold a box for, setup included, as a mask."""
        return hold(mask_of(consultations), self.params.rules.setup_blocks)

    def held(self, day: int, box: str, recurrence: Recurrence = EVERY_WEEK) -> int:
        """Return the blocks in which anyone holds a box on any of a weekday's dates, as a mask."""
        dates = recurrence.mask(day, self.year)
        return reduce(or_, (held for _, held, when in self._holds[day, box] if when & dates), 0)

    def in_the_way(self, seat: Seat, box: str) -> list[Seat]:
        """List the other doctors' seats whose holds on this box overlap the seat's on some date."""
        needed, dates = self.hold(seat.consultations), seat.recurrence.mask(seat.day, self.year)
        return [
            other
            for other, held, when in self._holds[seat.day, box]
            if other.doctor != seat.doctor and held & needed and when & dates
        ]

    def tied_to(self, seat: Seat) -> list[Seat]:
        """List a seat, and the others in its box that its doctor could not leave there."""
        own = [s for s, *_ in self._holds[seat.day, seat.box or ""] if s.doctor == seat.doctor]
        first, *groups = box_groups(self.doctors[seat.doctor], [seat, *own], self.year)
        return [other for other, group in zip(own, groups, strict=True) if group == first]

    def near_home(self, doctor: Doctor) -> set[str]:
        """Name the boxes in a doctor's own corridors, and those of the specialties that they like.

        A block in any other box is worth `values.other_box` to them.
        """
        corridors = {box.corridor for box in self._owned[doctor.specialty]}
        near = [self.valuation.corridors[corridor] for corridor in corridors]
        near += (self._owned[name] for name in self.valuation.rules.relations.liked_by(doctor))
        return {box.name for boxes in near for box in boxes}

    def points(self, doctor: Doctor, box: Box) -> float:
        """Return what a block in this box is worth, before the doctor's weight."""
        return self.valuation.points(doctor, box, self.ownership)

    def match(self, doctor: Doctor, box: Box) -> str:
        """Say how near home this box is for a doctor, as one of `MATCHES`."""
        return self.valuation.match(doctor, box, self.ownership)

    def forbidding_rule(self, doctor: Doctor, day: int, box: Box) -> str | None:
        """Name the first rule that keeps a doctor out of a box on a day, if any does."""
        rules = self.valuation.rules.forbidding(doctor, day, box, self.ownership)
        return rules[0].name if rules else None
