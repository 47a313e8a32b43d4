"""An agenda while it is being built: who sits where, by index and with blocks as bits."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from minga.domain import (
    EVERY_DATE,
    Recurrence,
    Seat,
    blocks_of,
    clear_of,
    hold,
    listing,
    mask_of,
    runs,
)
from minga.schedule.problem import FORBIDDEN, AgendaProblem
from minga.translation import message

IndexedSeat = tuple[int | None, int]
"""A doctor-day's box and consultation blocks. With consultations and no box, it is stranded."""


class Schedule:
    """Where each doctor-day consults, and who holds each box."""

    def __init__(self, problem: AgendaProblem) -> None:
        self.problem = problem
        self.box: list[int | None] = [None] * len(problem.doctor_days)
        self.consultations = [doctor_day.blocks for doctor_day in problem.doctor_days]
        self.occupants: dict[tuple[int, int], list[int]] = defaultdict(list)
        """By day and box: the doctor-days seated there."""

    def place(self, doctor_day: int, box: int | None, consultations: int) -> None:
        """Give a doctor-day this box and these consultations, without checking any rule."""
        day = self.problem.doctor_days[doctor_day].day
        if (before := self.box[doctor_day]) is not None:
            self.occupants[day, before].remove(doctor_day)
        self.box[doctor_day] = box if consultations else None
        self.consultations[doctor_day] = consultations
        if box is not None and consultations:
            self.occupants[day, box].append(doctor_day)

    def place_all(self, seats: Mapping[int, IndexedSeat]) -> None:
        """Give each of these doctor-days its seat."""
        for doctor_day, seat in seats.items():
            self.place(doctor_day, *seat)

    def snapshot(self) -> dict[int, IndexedSeat]:
        """Return every doctor-day's seat, for `place_all` to bring back."""
        return dict(enumerate(zip(self.box, self.consultations, strict=True)))

    def adopt(self, seats: Iterable[Seat]) -> None:
        """Take over an agenda, which has one seat for each doctor-day, in any order."""
        hospital, by_key = self.problem.hospital, {seat.key: seat for seat in seats}
        boxes = {box.name: index for index, box in enumerate(hospital.boxes)}
        for index, details in enumerate(self.problem.doctor_days if by_key else ()):
            seat = by_key[hospital.doctors[details.doctor].name, details.day, details.recurrence]
            box = None if seat.unseated else boxes.get(seat.box or "")
            self.place(index, box, mask_of(seat.consultations + seat.unseated))

    def seat(self, doctor_day: int) -> IndexedSeat:
        """Return a doctor-day's box and consultations."""
        return self.box[doctor_day], self.consultations[doctor_day]

    def hold(self, doctor_day: int) -> int:
        """Return the blocks for which a doctor-day holds its box, setup included."""
        return hold(self.consultations[doctor_day], self.problem.setup)

    def held(
        self, day: int, box: int, ignoring: Iterable[int] = (), dates: int = EVERY_DATE
    ) -> int:
        """Return the blocks in which a box is held on any of these dates, by all but some."""
        blocks, doctor_days = 0, self.problem.doctor_days
        for doctor_day in self.occupants[day, box]:
            if doctor_day not in ignoring and doctor_days[doctor_day].dates & dates:
                blocks |= self.hold(doctor_day)
        return blocks

    def room_for(self, doctor_day: int, box: int, ignoring: Iterable[int] = ()) -> int:
        """Return those of a doctor-day's blocks in which it could consult in this box.

        There are none while a doctor-day that is tied to it, and not ignored, has another box.
        """
        details, ignored = self.problem.doctor_days[doctor_day], ignoring or (doctor_day,)
        if details.tied:
            if any(self.box[d] not in (None, box) and d not in ignored for d in details.tied):
                return 0
            ignored = {*ignored, *details.tied}
        held = self.held(details.day, box, ignored, details.dates)
        return details.blocks & clear_of(held, self.problem.setup)

    def in_the_way(self, doctor_day: int, box: int) -> list[int]:
        """List the other doctors' days in a box whose holds overlap this one's on some date."""
        doctor_days, held = self.problem.doctor_days, self.hold(doctor_day)
        own = doctor_days[doctor_day]
        return [
            other
            for other in self.occupants[own.day, box]
            if self.hold(other) & held
            and doctor_days[other].dates & own.dates
            and doctor_days[other].doctor != own.doctor
        ]

    def stranded(self) -> list[int]:
        """List the doctor-days that have consultations but no box."""
        return [
            doctor_day
            for doctor_day, box in enumerate(self.box)
            if box is None and self.consultations[doctor_day]
        ]

    def seat_value(self, doctor_day: int) -> float:
        """Return what a doctor-day's seat adds to the agenda's value."""
        box = self.box[doctor_day]
        if box is None:
            return 0
        return self.problem.rate(doctor_day, box) * self.consultations[doctor_day].bit_count()

    def value(self) -> float:
        """Add up the agenda's value."""
        return sum(map(self.seat_value, range(len(self.box))))

    def blocks_stranded(self, among: Iterable[int] | None = None) -> float:
        """Count the consultation blocks that have no box, by their share, of all or of some."""
        stranded = self.stranded() if among is None else (d for d in among if self.box[d] is None)
        doctor_days = self.problem.doctor_days
        return round(
            sum(self.consultations[d].bit_count() * doctor_days[d].share for d in stranded), 9
        )

    def seats(self) -> tuple[Seat, ...]:
        """List the seats. A stranded day still gets those shifts that one box has room for."""
        hospital, seats = self.problem.hospital, []
        stranded = {doctor_day: self.consultations[doctor_day] for doctor_day in self.stranded()}
        for index in stranded:
            self.place(index, *self._partial_seat(index))
        for index, doctor_day in enumerate(self.problem.doctor_days):
            box, consultations = self.seat(index)
            needed = stranded.get(index, consultations)
            parts = consultations, doctor_day.blocks & ~needed, needed & ~consultations
            name = None if box is None else hospital.boxes[box].name
            doctor = hospital.doctors[doctor_day.doctor].name
            seated, procedures, unseated = (tuple(blocks_of(part)) for part in parts)
            seats.append(
                Seat(
                    doctor,
                    doctor_day.day,
                    name,
                    seated,
                    procedures,
                    unseated,
                    doctor_day.recurrence,
                )
            )
        self.place_all({doctor_day: (None, needed) for doctor_day, needed in stranded.items()})
        return tuple(seats)

    def _partial_seat(self, doctor_day: int) -> IndexedSeat:
        """Find the box that has room for most of a stranded day, in whole shifts."""
        shifts = [mask_of(range(*run)) for run in runs(blocks_of(self.consultations[doctor_day]))]
        parts = [
            (
                sum(shift for shift in shifts if not shift & ~self.room_for(doctor_day, box)),
                rate,
                box,
            )
            for box in range(len(self.problem.hospital.boxes))
            if (rate := self.problem.rate(doctor_day, box)) > FORBIDDEN
        ]
        part, _, box = max(parts, key=lambda p: (p[0].bit_count(), p[1]), default=(0, 0, None))
        return box, part


def describe_stranded(schedule: Schedule) -> list[str]:
    """Say who has no box and when, in at most ten sentences."""
    problem, hospital = schedule.problem, schedule.problem.hospital
    shifts: dict[tuple[int, int, Recurrence], list[str]] = defaultdict(list)
    for doctor_day in schedule.stranded():
        details = problem.doctor_days[doctor_day]
        doctor = hospital.doctors[details.doctor]
        when = details.day, schedule.consultations[doctor_day], details.recurrence
        shifts[when].append(f"{doctor.name} ({doctor.specialty})")
    return [
        message(
            "{when}: no box is left for {names}.",
            when=hospital.week.describe(day, blocks_of(blocks), recurrence),
            names=listing(names),
        )
        for (day, blocks, recurrence), names in sorted(shifts.items())[:10]
    ]
