"""Finds boxes for the doctors whose own is closed, date by date (the rule `closure`)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from minga.domain import (
    Closure,
    Diary,
    Hospital,
    Preassignment,
    blocks_of,
    dates_between,
    weekday_dates,
)
from minga.errors import ClosureError
from minga.params import Params
from minga.replanning.diary.closed_date import ClosedDate
from minga.replanning.diary.days import DatedDay, blocks_taken, when_taken
from minga.schedule import DoctorDay, Option, layout_problem
from minga.translation import listing, message

MOST_DATES_TOLD = 5
"""After this many dates that leave someone with no box, the later ones are not tried."""


class Place(NamedTuple):
    """A box, and the mask of the blocks in which a doctor consults there."""

    box: str | None
    blocks: int


class _DateSeated(NamedTuple):
    """The places of those present on a date, in their order."""

    places: list[Place]
    open_boxes: dict[int, list[int]]
    """For each who lacks a box for some blocks: those that they may use."""
    proven: bool
    """Whether it is proven that no way leaves fewer blocks without a box."""


class Displacement:
    """Seats the displaced of one standing plan, whose days are given."""

    def __init__(
        self,
        hospital: Hospital,
        layout: Preassignment,
        days: Sequence[DatedDay],
        params: Params,
        earlier: Diary | None = None,
    ) -> None:
        self._hospital, self._params, self._year = hospital, params, hospital.year or params.year
        self._days = [day for day in days if day.seated]
        doctors = {doctor.name: number for number, doctor in enumerate(hospital.doctors)}
        rows = [DoctorDay(doctors[d.doctor.name], d.day, d.seated, 0, 0, 0, 0) for d in self._days]
        self._problem = layout_problem(hospital, layout, params, rows)
        self._usual = [self._problem.box_numbers[day.box or ""] for day in self._days]
        self._told = {
            (entry.doctor, when): self._problem.box_numbers.get(entry.box)
            for entry in (earlier.displaced if earlier else ())
            if earlier and entry.box
            for when in earlier.dates_of(entry)
        }
        self._solved: dict[Hashable, _DateSeated] = {}

    def solve(self, closures: Sequence[Closure]) -> dict[DatedDay, dict[Place, int]]:
        """Give each day that must change its other places, each with its date mask.

        Raises ClosureError if someone is left with no box, unless partial plans are allowed.
        """
        places: dict[DatedDay, dict[Place, int]] = defaultdict(lambda: defaultdict(int))
        facts: dict[date, list[str]] = {}
        proven = False
        for when, closed in self._closed_dates(closures):
            weekday, bit = when.weekday(), dates_between(when.weekday(), self._year, when, when)
            present = [n for n, d in enumerate(self._days) if d.day == weekday and d.dates & bit]
            if not any(closed.get(self._usual[n], 0) & self._days[n].seated for n in present):
                continue
            seated = self._seat(when, present, closed)
            for task, day in enumerate(self._days[n] for n in present):
                place = seated.places[task]
                if place != (day.box, day.seated):
                    places[day][place] |= bit
                if task in seated.open_boxes and not self._params.agenda.partial:
                    why = self._why_unseated(when, day, seated.open_boxes[task])
                    facts.setdefault(when, []).append(why)
                    proven |= seated.proven
            if len(facts) == MOST_DATES_TOLD:
                break
        if facts:
            raise ClosureError((fact for some in facts.values() for fact in some), proven, ())
        return places

    def _closed_dates(self, closures: Sequence[Closure]) -> Iterator[tuple[date, dict[int, int]]]:
        """Yield each date that has a closure, in order, with the closed blocks of its boxes."""
        for when in sorted(when for day in range(7) for when in weekday_dates(day, self._year)):
            taken = defaultdict(list)
            for closure in closures:
                if closure.covers(when):
                    taken[closure.box].append(when_taken(closure, when.weekday(), self._year))
            if taken:
                yield (
                    when,
                    {
                        self._problem.box_numbers[box]: blocks_taken(some, -1)
                        for box, some in taken.items()
                    },
                )

    def _seat(self, when: date, present: Sequence[int], closed: Mapping[int, int]) -> _DateSeated:
        """Seat one date, unless one just like it has been."""
        told = [self._told.get((self._days[n].doctor.name, when)) for n in present]
        key = tuple(present), tuple(told), tuple(closed.items())
        if key not in self._solved:
            usual = [self._usual[n] for n in present]
            closed_date = ClosedDate(self._problem.only(present), usual, told, closed)
            proven, schedule = closed_date.seat(), closed_date.schedule
            places = [self._place(schedule[task]) for task in schedule.tasks]
            lacking = [t for t, n in enumerate(present) if places[t].blocks != self._days[n].seated]
            open_boxes = {task: closed_date.open_boxes(task) for task in lacking}
            self._solved[key] = _DateSeated(places, open_boxes, proven)
        return self._solved[key]

    def _place(self, option: Option) -> Place:
        if option.box is None:
            return Place(None, 0)
        return Place(self._hospital.boxes[option.box].name, option.consultations)

    def _why_unseated(self, when: date, day: DatedDay, open_boxes: Sequence[int]) -> str:
        fact = message(
            "On {date}, {doctor} ({specialty}) has no box on {when}, as {box} is closed (closure).",
            date=str(when),
            doctor=day.doctor.name,
            specialty=day.doctor.specialty,
            when=self._hospital.week.describe(day.day, blocks_of(day.seated)),
            box=day.box,
        )
        others = [self._hospital.boxes[box].name for box in open_boxes]
        if (day.doctor.name, day.day) in self._problem.valuation.rules.pinned:
            return fact + " " + message("The doctor is pinned to it (pin).")
        if not others:
            return fact + " " + message("The rules allow them no other box that is open.")
        taken = message("Others need those that they may use: {boxes}.", boxes=listing(others))
        return fact + " " + taken
