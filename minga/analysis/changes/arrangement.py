"""A plan in clock times, so that plans with other block lengths, or edited by hand, compare."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from minga.domain import Baseline, Draft, Hospital, clock, runs
from minga.translation import Translatable, Translator

DayKey = tuple[str, int]


@dataclass(frozen=True, order=True)
class Shift(Translatable):
    """An unbroken run of a doctor's hours in one place, in minutes from midnight.

    A procedure has no box, nor has an unseated shift.
    """

    start: int
    end: int
    box: str = ""
    unseated: bool = False

    @property
    def times(self) -> str:
        """The start and end, such as 09:00–11:30."""
        return f"{clock(self.start)}–{clock(self.end)}"

    def sentence(self, translate: Translator) -> str:
        """Say when and where the shift is."""
        if self.unseated:
            return translate("{times} without a box", times=self.times)
        if self.box:
            return translate("{times} in box {box}", times=self.times, box=self.box)
        return translate("{times} procedures", times=self.times)


@dataclass(frozen=True)
class Arrangement:
    """A plan as each box's owners and each doctor's shifts."""

    hospital: Hospital
    owners: dict[str, tuple[str, ...]]
    days: dict[DayKey, tuple[Shift, ...]]
    """Each doctor's day, as its shifts in order."""

    @property
    def partial(self) -> bool:
        """Whether some consultations have no box."""
        return any(shift.unseated for day in self.days.values() for shift in day)

    @classmethod
    def of(cls, hospital: Hospital, plan: Baseline | Draft) -> Self:
        """Turn a plan's seats into shifts."""
        length = hospital.week.block_minutes
        shifts = (
            ((seat.doctor, seat.day), Shift(start * length, end * length, box, unseated))
            for seat in plan.agenda
            for blocks, box, unseated in (
                (seat.consultations, seat.box or "", False),
                (seat.procedures, "", False),
                (seat.unseated, "", True),
            )
            for start, end in runs(blocks)
        )
        return cls(hospital, plan.preassignment.owners, by_day(shifts))


def by_day(shifts: Iterable[tuple[DayKey, Shift]]) -> dict[DayKey, tuple[Shift, ...]]:
    """Group shifts by doctor and day, joining those that touch in one place."""
    days: dict[DayKey, list[Shift]] = defaultdict(list)
    for doctor_day, shift in sorted(shifts):
        day = days[doctor_day]
        place = shift.box, shift.unseated
        if day and (day[-1].box, day[-1].unseated) == place and day[-1].end >= shift.start:
            day[-1] = Shift(day[-1].start, max(day[-1].end, shift.end), *place)
        else:
            day.append(shift)
    return {doctor_day: tuple(day) for doctor_day, day in days.items()}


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
