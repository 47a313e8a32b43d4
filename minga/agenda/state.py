"""An agenda in the making."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from minga.results import Seat
from minga.seating.blocks import blocks_of, clear_of, hold, mask_of
from minga.seating.problem import Problem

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
            self.place(duty, boxes.get(seat.box or ""), mask_of(seat.consultations))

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

    def seats(self) -> tuple[Seat, ...]:
        hospital = self.problem.hospital
        return tuple(
            Seat(
                hospital.doctors[duty.doctor].name,
                duty.day,
                None if box is None else hospital.boxes[box].name,
                tuple(blocks_of(consultations)),
                tuple(blocks_of(duty.blocks & ~consultations)),
            )
            for duty, box, consultations in zip(
                self.problem.duties, self.box, self.consultations, strict=True
            )
        )
