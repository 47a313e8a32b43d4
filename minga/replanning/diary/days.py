"""Each doctor's days: the seats that fall on the same dates, less what absences take."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from minga.domain import (
    Absence,
    Closure,
    Doctor,
    Hospital,
    Seat,
    date_groups,
    dates_between,
    mask_of,
)

ALL_DAY = -1
"""The mask that has every block."""


@dataclass(frozen=True, eq=False)
class DatedDay:
    """A doctor's day, on the dates of one weekday on which it is the same. Blocks are masks."""

    doctor: Doctor
    day: int
    dates: int
    box: str | None
    consultations: int
    procedures: int
    unseated: int
    absent: int
    """The blocks that absences take. The other masks still have them."""

    @property
    def seated(self) -> int:
        """The blocks in which the doctor is present, and consults in the box."""
        return self.consultations & ~self.absent


def open_dates(year: int, holidays: Collection[date], first: date) -> list[int]:
    """Give each weekday's date mask, from a first date on and without the holidays."""
    return [
        dates_between(day, year, first, date.max)
        & ~sum(dates_between(day, year, when, when) for when in holidays)
        for day in range(7)
    ]


def list_days(
    hospital: Hospital,
    agenda: Iterable[Seat],
    absences: Iterable[Absence],
    year: int,
    dates: list[int],
) -> Iterator[DatedDay]:
    """Yield the days of every doctor, on the dates that each weekday's mask allows."""
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    seats: dict[tuple[str, int], list[tuple[Seat, int]]] = defaultdict(list)
    for seat in agenda:
        mask = seat.recurrence.mask(seat.day, year) & dates[seat.day]
        seats[seat.doctor, seat.day].append((seat, mask))
    leave = defaultdict(list)
    for absence in absences:
        leave[absence.doctor].append(absence)
    for (name, day), dated in sorted(seats.items()):
        away = [when_taken(absence, day, year) for absence in leave[name]]
        for group in date_groups([mask for _, mask in dated] + [mask for mask, _ in away]):
            today = [seat for seat, mask in dated if mask & group]
            # Only a baseline that breaks `one_box_a_day` has several.
            seated = [seat for seat in today if seat.box] or today
            boxes = list(dict.fromkeys(seat.box for seat in seated))
            for box in boxes:
                there = [seat for seat in today if (seat.box or boxes[0]) == box]
                yield DatedDay(
                    doctors[name],
                    day,
                    group,
                    box,
                    mask_of(block for seat in there for block in seat.consultations),
                    mask_of(block for seat in there for block in seat.procedures),
                    mask_of(block for seat in there for block in seat.unseated),
                    blocks_taken(away, group),
                )


def when_taken(interruption: Absence | Closure, day: int, year: int) -> tuple[int, int]:
    """Give the masks of the dates and of the blocks that an absence or a closure takes."""
    dates = dates_between(day, year, interruption.first_date, interruption.last_date)
    return dates, ALL_DAY if interruption.blocks is None else mask_of(interruption.blocks)


def blocks_taken(taken: Iterable[tuple[int, int]], dates: int) -> int:
    """Unite the blocks of those results of `when_taken` that touch some dates."""
    united = 0
    for mask, blocks in taken:
        if mask & dates:
            united |= blocks
    return united
