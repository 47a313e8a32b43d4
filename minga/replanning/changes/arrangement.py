"""A plan in clock times, so that plans with other block lengths, or edited by hand, compare."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from minga.domain import EVERY_WEEK, Baseline, Draft, Hospital, Recurrence, clock
from minga.plan_io.rows import PROCEDURE, AgendaRow, read_rows, rows_of
from minga.rules import DayKey
from minga.translation import Described, message


@dataclass(frozen=True, order=True)
class Shift(Described):
    """An unbroken run of a doctor's hours in one place, in minutes from midnight.

    A procedure has no box, nor has an unseated shift.
    """

    start: int
    end: int
    box: str = ""
    unseated: bool = False
    recurrence: Recurrence = EVERY_WEEK

    @property
    def times(self) -> str:
        """The start and end, such as 09:00–11:30."""
        return f"{clock(self.start)}–{clock(self.end)}"

    def as_message(self) -> str:
        """Say when and where the shift is."""
        if self.unseated:
            return message("{times} without a box", times=self.times)
        if self.box:
            return message("{times} in box {box}", times=self.times, box=self.box)
        return message("{times} procedures", times=self.times)


@dataclass(frozen=True)
class Arrangement:
    """A plan as each box's owners and each doctor's shifts."""

    hospital: Hospital
    owners: dict[str, tuple[str, ...]]
    days: dict[DayKey, tuple[Shift, ...]]
    """Each doctor's weekday, as its shifts in order. Not all need occur on one date."""

    @property
    def partial(self) -> bool:
        """Whether some consultations have no box."""
        return any(shift.unseated for day in self.days.values() for shift in day)

    @classmethod
    def of(cls, hospital: Hospital, plan: Baseline | Draft) -> Self:
        """Turn a plan's seats into shifts."""
        return cls(hospital, plan.preassignment.owners, shifts_of(rows_of(hospital, plan).agenda))


def read_arrangement(folder: Path, hospital: Hospital) -> Arrangement:
    """Read a plan's files, whether or not they keep the rules. Raises InputError if unreadable."""
    rows = read_rows(folder, hospital)
    owners: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for owned in rows.owners:
        owners[owned.box] += (owned.specialty,)
    agenda = (replace(row, box="") if row.activity == PROCEDURE else row for row in rows.agenda)
    return Arrangement(hospital, dict(owners), shifts_of(agenda))


def shifts_of(rows: Iterable[AgendaRow]) -> dict[DayKey, tuple[Shift, ...]]:
    """Turn rows into each doctor's shifts, by day."""
    return _by_day(
        ((row.doctor, row.day), Shift(row.start, row.end, row.box, row.is_unseated, row.recurrence))
        for row in rows
    )


def _by_day(shifts: Iterable[tuple[DayKey, Shift]]) -> dict[DayKey, tuple[Shift, ...]]:
    """Group shifts by doctor and day, joining those that touch in one place on the same dates."""
    days: dict[DayKey, list[Shift]] = defaultdict(list)
    for doctor_day, shift in sorted(shifts):
        day = days[doctor_day]
        last = next(
            (n for n in reversed(range(len(day))) if day[n].recurrence == shift.recurrence), None
        )
        if last is not None and _joins(day[last], shift):
            day[last] = replace(day[last], end=max(day[last].end, shift.end))
        else:
            day.append(shift)
    return {doctor_day: tuple(day) for doctor_day, day in days.items()}


def on_dates(shifts: Iterable[Shift], day: int, dates: int, year: int) -> tuple[Shift, ...]:
    """Return a weekday's shifts as they are on the dates of a date mask, with no recurrence."""
    occurring = (s for s in shifts if s.recurrence.mask(day, year) & dates)
    key = "", day
    return _by_day((key, replace(s, recurrence=EVERY_WEEK)) for s in occurring).get(key, ())


def _joins(first: Shift, second: Shift) -> bool:
    same_place = (first.box, first.unseated) == (second.box, second.unseated)
    return same_place and first.end >= second.start


def boxes_of(day: Iterable[Shift]) -> tuple[str, ...]:
    """List a day's boxes: at most one, unless the plan was edited by hand."""
    return tuple(dict.fromkeys(shift.box for shift in day if shift.box))


def minutes_of(day: Iterable[Shift]) -> set[int]:
    """Return the minutes that a day's shifts cover."""
    return {minute for shift in day for minute in range(shift.start, shift.end)}


def procedures_of(day: Iterable[Shift]) -> set[int]:
    """Return the minutes of a day's procedures."""
    return minutes_of(shift for shift in day if not (shift.box or shift.unseated))


def unseated_of(day: Iterable[Shift]) -> set[int]:
    """Return the minutes of a day's consultations that have no box."""
    return minutes_of(shift for shift in day if shift.unseated)
