"""An agenda in the making."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from minga.results import Seat
from minga.seating.blocks import blocks_of, clear_of, hold, mask_of
from minga.seating.problem import FORBIDDEN, Problem
from minga.week import runs

Sitting = tuple[int | None, int]
"""A duty's box, and its consultation blocks. With consultations and no box, it is stranded."""


class Seating:
    """Where each duty consults, and who holds each box."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.box: list[int | None] = [None] * len(problem.duties)
        self.consultations = [duty.blocks for duty in problem.duties]
        self.residents: dict[tuple[int, int], list[int]] = defaultdict(list)
        """By day and box: the duties seated there."""

    def place(self, duty: int, box: int | None, consultations: int) -> None:
        day = self.problem.duties[duty].day
        if (before := self.box[duty]) is not None:
            self.residents[day, before].remove(duty)
        self.box[duty] = box if consultations else None
        self.consultations[duty] = consultations
        if box is not None and consultations:
            self.residents[day, box].append(duty)

    def place_all(self, sittings: Mapping[int, Sitting]) -> None:
        for duty, sitting in sittings.items():
            self.place(duty, *sitting)

    def adopt(self, seats: Iterable[Seat]) -> None:
        """Take over an agenda that has a seat for each duty, in their order."""
        boxes = {box.name: index for index, box in enumerate(self.problem.hospital.boxes)}
        for duty, seat in enumerate(seats):
            box = None if seat.unseated else boxes.get(seat.box or "")
            self.place(duty, box, mask_of(seat.consultations + seat.unseated))

    def sitting(self, duty: int) -> Sitting:
        return self.box[duty], self.consultations[duty]

    def hold(self, duty: int) -> int:
        return hold(self.consultations[duty], self.problem.setup)

    def held(self, day: int, box: int, ignoring: Iterable[int] = ()) -> int:
        blocks = 0
        for duty in self.residents[day, box]:
            if duty not in ignoring:
                blocks |= self.hold(duty)
        return blocks

    def room_for(self, duty: int, box: int, ignoring: Iterable[int] = ()) -> int:
        """The duty's blocks in which it could consult in this box."""
        details = self.problem.duties[duty]
        held = self.held(details.day, box, ignoring or (duty,))
        return details.blocks & clear_of(held, self.problem.setup)

    def stranded(self) -> list[int]:
        return [
            duty for duty, box in enumerate(self.box) if box is None and self.consultations[duty]
        ]

    def worth(self, duty: int) -> float:
        box = self.box[duty]
        if box is None:
            return 0
        return self.problem.rate(duty, box) * self.consultations[duty].bit_count()

    def value(self) -> float:
        return sum(map(self.worth, range(len(self.box))))

    def blocks_stranded(self) -> int:
        return sum(self.consultations[duty].bit_count() for duty in self.stranded())

    def seats(self) -> tuple[Seat, ...]:
        """A stranded duty with a break still gets those of its shifts that one box has room for."""
        hospital, seats = self.problem.hospital, []
        stranded = {duty: self.consultations[duty] for duty in self.stranded()}
        for index in stranded:
            self.place(index, *self._best_part(index))
        for index, duty in enumerate(self.problem.duties):
            box, consultations = self.sitting(index)
            needed = stranded.get(index, consultations)
            parts = consultations, duty.blocks & ~needed, needed & ~consultations
            name = None if box is None else hospital.boxes[box].name
            doctor = hospital.doctors[duty.doctor].name
            seats.append(Seat(doctor, duty.day, name, *(tuple(blocks_of(part)) for part in parts)))
        self.place_all({duty: (None, needed) for duty, needed in stranded.items()})
        return tuple(seats)

    def _best_part(self, duty: int) -> Sitting:
        shifts = [mask_of(range(*run)) for run in runs(blocks_of(self.consultations[duty]))]
        parts = [
            (sum(shift for shift in shifts if not shift & ~self.room_for(duty, box)), rate, box)
            for box in range(len(self.problem.hospital.boxes))
            if (rate := self.problem.rate(duty, box)) > FORBIDDEN
        ]
        part, _, box = max(parts, key=lambda p: (p[0].bit_count(), p[1]), default=(0, 0, None))
        return box, part
