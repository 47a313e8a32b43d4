"""A plan whose owners and boxes can be changed on trial. The doctors' times stay as they are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from minga.domain import Box, Doctor, Preassignment, Seat, box_groups, hold, mask_of
from minga.rules import Ownership, Valuation


@dataclass(eq=False)
class MovableSeat:
    """A doctor's consultations on one day, whose box may change but whose times may not."""

    doctor: Doctor
    day: int
    hold: int
    """The blocks that it holds on any date."""
    dated_holds: list[tuple[int, int]]
    """For each of the seats that move as this one: its dates, and its hold."""
    size: float
    """The blocks by their share, times the doctor's weight."""
    pinned: bool
    box: Box

    def meets(self, other: "MovableSeat") -> bool:
        """Tell whether two seats on one weekday hold a block on the same date."""
        return any(
            dates & other_dates and held & other_held
            for dates, held in self.dated_holds
            for other_dates, other_held in other.dated_holds
        )


class Occupancy:
    """Who owns each box and who sits in it. Each change returns its gain, and can be undone."""

    def __init__(
        self, valuation: Valuation, layout: Preassignment, agenda: Sequence[Seat], setup: int
    ) -> None:
        hospital, self.valuation, self._agenda = valuation.hospital, valuation, agenda
        self.ownership = Ownership(hospital, Preassignment(dict(layout.owners)))
        self.owners = self.ownership.owners
        self.seats: dict[tuple[str, int], MovableSeat] = {}
        self._seated: dict[str, list[MovableSeat]] = defaultdict(list)
        self._undo_steps: list[Callable[[], None]] = []
        doctors = {doctor.name: doctor for doctor in hospital.doctors}
        boxes = {box.name: box for box in hospital.boxes}
        pinned = valuation.rules.pinned
        self._keys: list[tuple[str, int]] = []
        """For each of the agenda's seats: its doctor, and its group of seats with one box."""
        for seat in agenda:
            doctor, year = doctors[seat.doctor], hospital.year
            self._keys.append(key := (seat.doctor, box_groups(doctor, [seat], year)[0]))
            if seat.box is None:
                continue
            if key not in self.seats:
                is_pinned = (seat.doctor, seat.day) in pinned
                self.seats[key] = MovableSeat(
                    doctor, seat.day, 0, [], 0, is_pinned, boxes[seat.box]
                )
                self._seated[seat.box].append(self.seats[key])
            movable, held = self.seats[key], hold(mask_of(seat.consultations), setup)
            movable.hold |= held
            movable.dated_holds.append((seat.recurrence.mask(seat.day, year), held))
            share = seat.recurrence.share(seat.day, year)
            movable.size += valuation.weight(doctor) * len(seat.consultations) * share

    def plan(self) -> tuple[Preassignment, tuple[Seat, ...]]:
        """Return the layout and the agenda as they now stand."""
        seats = (
            replace(seat, box=seat.box and self.seats[key].box.name)
            for seat, key in zip(self._agenda, self._keys, strict=True)
        )
        return Preassignment(dict(self.owners)), tuple(seats)

    def seat_value(self, seat: MovableSeat, box: Box | None = None) -> float:
        """Return a seat's value in its present box, or in another."""
        return seat.size * self.valuation.points(seat.doctor, box or seat.box, self.ownership)

    def permits(self, seat: MovableSeat, box: Box) -> bool:
        """Tell whether the rules let a seat be in this box, under the present owners."""
        free_to_go = box is seat.box or not seat.pinned
        return free_to_go and self.valuation.rules.permits(seat.doctor, box, self.ownership)

    def in_the_way(self, seat: MovableSeat, box: Box) -> list[MovableSeat]:
        """List the seats in a box whose holds overlap this seat's."""
        return [
            other
            for other in self._seated[box.name]
            if other.day == seat.day
            and other.hold & seat.hold
            and other is not seat
            and seat.meets(other)
        ]

    def seats_in_corridor(self, box: Box) -> list[MovableSeat]:
        """List the seats in a box's corridor, which are those that its owners can affect."""
        neighbours = self.valuation.corridors[box.corridor]
        return [seat for neighbour in neighbours for seat in self._seated[neighbour.name]]

    def own_corridors(self, specialty: str) -> list[str]:
        """List the corridors in which a specialty owns a box."""
        present = self.ownership.in_corridor
        return [name for name in self.valuation.corridors if specialty in present[name]]

    def value(self, seats: Iterable[MovableSeat]) -> float:
        """Add up the value of some seats."""
        return sum(map(self.seat_value, seats))

    def move(self, seat: MovableSeat, box: Box) -> float:
        """Move a seat to a box without checking any rule, and return the gain."""
        gain, before = self.seat_value(seat, box) - self.seat_value(seat), seat.box
        self._undo_steps.append(lambda: self._seat(seat, before))
        self._seat(seat, box)
        return gain

    def set_owners(self, box: Box, owners: tuple[str, ...]) -> float:
        """Replace a box's owners without checking any rule, and return the gain."""
        seats, before = self.seats_in_corridor(box), self.owners[box.name]
        value = self.value(seats)
        self._undo_steps.append(lambda: self._own(box, before))
        self._own(box, owners)
        return self.value(seats) - value

    def mark(self) -> int:
        """Return a mark of the present state, for `undo_to`."""
        return len(self._undo_steps)

    def undo_to(self, mark: int) -> None:
        """Undo every change since the mark."""
        while len(self._undo_steps) > mark:
            self._undo_steps.pop()()

    def _seat(self, seat: MovableSeat, box: Box) -> None:
        self._seated[seat.box.name].remove(seat)
        self._seated[box.name].append(seat)
        seat.box = box

    def _own(self, box: Box, owners: tuple[str, ...]) -> None:
        self.owners[box.name] = owners
        neighbours = self.valuation.corridors[box.corridor]
        present = {name for neighbour in neighbours for name in self.owners[neighbour.name]}
        self.ownership.in_corridor[box.corridor] = present
