"""What the hospital and the plan's rows say of one doctor, date by date."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from minga.domain import Box, Doctor, Recurrence
from minga.verifier.dates import Dates, dates_of, every, split, takes_procedures


@dataclass(frozen=True)
class AgendaBooking:
    """A row of agenda.csv, in blocks. A procedure has no box, nor has an unseated consultation."""

    day: int
    recurrence: Recurrence
    blocks: range
    is_procedure: bool
    box: Box | None


@dataclass(frozen=True)
class WrittenDay:
    """A doctor's day, on all the dates of one weekday on which it is the same."""

    day: int
    dates: Dates
    available: frozenset[int]
    closed: frozenset[int]
    """Those of the available blocks that must be consultations."""
    bookings: tuple[AgendaBooking, ...]

    @property
    def procedures(self) -> set[int]:
        """The blocks that are booked as procedures."""
        return {block for row in self.bookings if row.is_procedure for block in row.blocks}


def written_days(
    doctor: Doctor, bookings: Sequence[AgendaBooking], year: int
) -> Iterator[WrittenDay]:
    """Yield a doctor's days. Each date of a weekday that has any row is in exactly one."""
    for day in sorted({row.day for row in doctor.workdays} | {row.day for row in bookings}):
        rows = [(r, dates_of(r.recurrence, day, year)) for r in doctor.workdays if r.day == day]
        booked = [(r, dates_of(r.recurrence, day, year)) for r in bookings if r.day == day]
        for dates in split(every(day, year), (its for _, its in [*rows, *booked])):
            today = [row for row, its in rows if dates <= its]
            closed = (r.no_procedures if takes_procedures(r) else r.blocks for r in today)
            yield WrittenDay(
                day,
                dates,
                frozenset(block for row in today for block in row.blocks),
                frozenset(block for blocks in closed for block in blocks),
                tuple(row for row, its in booked if dates <= its),
            )
