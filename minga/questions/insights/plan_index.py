"""A plan's schedule, asked by the names of doctors and boxes."""

from collections import defaultdict
from collections.abc import Collection

from minga.domain import EVERY_WEEK, Box, Doctor, Draft, Hospital, Recurrence, Seat, hold, mask_of
from minga.params import Params
from minga.schedule import in_box, schedule_of


class PlanIndex:
    """A plan, arranged to look up who holds a box and what a box is worth to a doctor."""

    def __init__(self, hospital: Hospital, draft: Draft, params: Params) -> None:
        self.hospital, self.draft, self.params = hospital, draft, params
        self._schedule, tasks = schedule_of(hospital, draft.preassignment, draft.agenda, params)
        self._task_of = {seat.key: task for seat, task in zip(draft.agenda, tasks, strict=True)}
        self._seat_of = dict(zip(tasks, draft.agenda, strict=True))
        problem = self._schedule.problem
        self.valuation, self.ownership = problem.valuation, problem.ownership
        self._number = problem.box_numbers
        self.doctors = {doctor.name: doctor for doctor in hospital.doctors}
        self.boxes = {box.name: box for box in hospital.boxes}
        self.year = hospital.year or params.year
        self.seats = {seat.key: seat for seat in draft.agenda}
        self._owned: dict[str, list[Box]] = defaultdict(list)
        for box in hospital.boxes:
            for owner in self.ownership.owners[box.name]:
                self._owned[owner].append(box)

    def hold(self, consultations: Collection[int]) -> int:
        """Return the blocks that some consultations hold a box for, setup included, as a mask."""
        return hold(mask_of(consultations), self.params.rules.setup_blocks)

    def held(self, day: int, box: str, recurrence: Recurrence = EVERY_WEEK) -> int:
        """Return the blocks in which anyone holds a box on any of a weekday's dates, as a mask."""
        return self._schedule.held(day, self._number[box], dates=recurrence.mask(day, self.year))

    def in_the_way(self, seat: Seat, box: str) -> list[Seat]:
        """List the seats that keep one out of a box. It may have other hours than in the plan."""
        option = in_box(self._number[box], mask_of(seat.consultations))
        others = self._schedule.in_the_way(self._task_of[seat.key], option)
        return [self._seat_of[other] for other in others]

    def moves_alone(self, seat: Seat) -> bool:
        """Tell whether a seat could change box without any other of its doctor's."""
        return len(self._schedule.moving_with(self._task_of[seat.key])) == 1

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
