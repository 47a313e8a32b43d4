"""A plan whose owners and boxes can be changed on trial. The doctors' times stay as they are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from minga.domain import Box, Doctor, Preassignment, Seat, hold, mask_of
from minga.rules import Ownership, Valuation


@dataclass(eq=False)
class MovableSeat:
    """A doctor's consultations on one day."""

    doctor: Doctor
    day: int
    hold: int
    size: float
    """The blocks, times the doctor's weight."""
    pinned: bool
    box: Box


class Occupancy:
    """Each change returns what it gains, and can be taken back."""

    def __init__(
        self, valuation: Valuation, layout: Preassignment, agenda: Sequence[Seat], setup: int
    ) -> None:
        hospital, self.valuation, self._agenda = valuation.hospital, valuation, agenda
        self.ownership = Ownership(hospital, Preassignment(dict(layout.owners)))
        self.owners = self.ownership.owners
        self.visits: dict[tuple[str, int], MovableSeat] = {}
        self._seated: dict[str, list[MovableSeat]] = defaultdict(list)
        self._undo: list[Callable[[], None]] = []
        doctors = {doctor.name: doctor for doctor in hospital.doctors}
        boxes = {box.name: box for box in hospital.boxes}
        pinned = valuation.rules.pinned
        for seat in agenda:
            if seat.box is not None:
                doctor, key = doctors[seat.doctor], (seat.doctor, seat.day)
                held = hold(mask_of(seat.consultations), setup)
                size = valuation.weight(doctor) * len(seat.consultations)
                visit = MovableSeat(doctor, seat.day, held, size, key in pinned, boxes[seat.box])
                self.visits[key] = visit
                self._seated[seat.box].append(visit)

    def plan(self) -> tuple[Preassignment, tuple[Seat, ...]]:
        boxes = {key: visit.box.name for key, visit in self.visits.items()}
        seats = (replace(seat, box=boxes.get((seat.doctor, seat.day))) for seat in self._agenda)
        return Preassignment(dict(self.owners)), tuple(seats)

    def worth(self, visit: MovableSeat, box: Box | None = None) -> float:
        """In its present box, or in another."""
        return visit.size * self.valuation.points(visit.doctor, box or visit.box, self.ownership)

    def permits(self, visit: MovableSeat, box: Box) -> bool:
        free_to_go = box is visit.box or not visit.pinned
        return free_to_go and self.valuation.rules.permits(visit.doctor, box, self.ownership)

    def in_the_way(self, visit: MovableSeat, box: Box) -> list[MovableSeat]:
        return [
            other
            for other in self._seated[box.name]
            if other.day == visit.day and other.hold & visit.hold and other is not visit
        ]

    def around(self, box: Box) -> list[MovableSeat]:
        """The visits that a change of this box's owners can affect: those of its corridor."""
        neighbours = self.valuation.corridors[box.corridor]
        return [visit for neighbour in neighbours for visit in self._seated[neighbour.name]]

    def homes(self, specialty: str) -> list[str]:
        present = self.ownership.in_corridor
        return [name for name in self.valuation.corridors if specialty in present[name]]

    def value(self, visits: Iterable[MovableSeat]) -> float:
        return sum(map(self.worth, visits))

    def move(self, visit: MovableSeat, box: Box) -> float:
        gain, before = self.worth(visit, box) - self.worth(visit), visit.box
        self._undo.append(lambda: self._seat(visit, before))
        self._seat(visit, box)
        return gain

    def give(self, box: Box, owners: tuple[str, ...]) -> float:
        visits, before = self.around(box), self.owners[box.name]
        value = self.value(visits)
        self._undo.append(lambda: self._own(box, before))
        self._own(box, owners)
        return self.value(visits) - value

    def mark(self) -> int:
        return len(self._undo)

    def take_back(self, mark: int) -> None:
        """Undo every change since the mark."""
        while len(self._undo) > mark:
            self._undo.pop()()

    def _seat(self, visit: MovableSeat, box: Box) -> None:
        self._seated[visit.box.name].remove(visit)
        self._seated[box.name].append(visit)
        visit.box = box

    def _own(self, box: Box, owners: tuple[str, ...]) -> None:
        self.owners[box.name] = owners
        neighbours = self.valuation.corridors[box.corridor]
        present = {name for neighbour in neighbours for name in self.owners[neighbour.name]}
        self.ownership.in_corridor[box.corridor] = present
