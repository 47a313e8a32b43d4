"""A plan, indexed by who holds each box."""

from collections import defaultdict
from collections.abc import Collection

from minga.domain import Box, Doctor, Draft, Hospital, Seat, hold, mask_of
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
        self.seats = {(seat.doctor, seat.day): seat for seat in draft.agenda}
        self._holds: dict[tuple[int, str], dict[str, int]] = defaultdict(dict)
        for seat in draft.agenda:
            if seat.box is not None:
                self._holds[seat.day, seat.box][seat.doctor] = self.hold(seat.consultations)

    def hold(self, consultations: Collection[int]) -> int:
        """Return the blocks that some consultations hold a box for, setup included, as a mask."""
        return hold(mask_of(consultations), self.params.rules.setup_blocks)

    def held(self, day: int, box: str) -> int:
        """Return the blocks in which anyone holds a box on a day, as a mask."""
        return sum(self._holds[day, box].values())  # Holds never overlap.

    def in_the_way(self, seat: Seat, box: str) -> tuple[str, ...]:
        """List the other doctors whose holds on this box overlap the seat's."""
        needed = self.hold(seat.consultations)
        holds = self._holds[seat.day, box].items()
        return tuple(name for name, held in holds if name != seat.doctor and held & needed)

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
