"""Finds boxes for the doctors whose own is closed, date by date (the rule `closure`)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property

from minga.domain import (
    MATCHES,
    Closure,
    Diary,
    Hospital,
    Preassignment,
    blocks_of,
    dates_between,
    hold,
    listing,
    weekday_dates,
)
from minga.errors import ClosureError
from minga.params import Params
from minga.replanning.diary.days import DatedDay, blocks_taken, when_taken
from minga.replanning.diary.reseating import Choices, Cost, Option, Place, choose
from minga.replanning.diary.whole_date import Need, seat_date
from minga.rules import Ownership, Valuation
from minga.solvers import FREE_CPLEX_LIMIT
from minga.translation import message

MOST_DATES_TOLD = 5
"""After this many dates that leave someone with no box, the later ones are not tried."""


class Displacement:
    """Seats the displaced of one standing plan. Procedures keep their times."""

    def __init__(
        self,
        hospital: Hospital,
        layout: Preassignment,
        params: Params,
        year: int,
        earlier: Diary | None = None,
    ) -> None:
        self._hospital, self._layout, self._params = hospital, layout, params
        self._year, self._setup = year, params.rules.setup_blocks
        self._told = {
            (entry.doctor, when): entry.box
            for entry in (earlier.displaced if earlier else ())
            if earlier and entry.box
            for when in earlier.dates_of(entry)
        }
        self._ranked: dict[tuple[str, int, str | None], dict[str, float]] = {}
        self._solved: dict[Choices, tuple[list[Option], bool]] = {}
        self._solved_exactly: dict[tuple[Need, ...], tuple[list[str], bool]] = {}

    def solve(
        self, days: Sequence[DatedDay], closures: Sequence[Closure]
    ) -> dict[DatedDay, dict[Place, int]]:
        """Give each day that must change its other places, each with its date mask.

        Raises ClosureError if someone is left with no box, unless partial plans are allowed.
        """
        places: dict[DatedDay, dict[Place, int]] = defaultdict(lambda: defaultdict(int))
        facts: dict[date, list[str]] = {}
        proven = False
        for when, closed in self._closed_dates(closures):
            bit = dates_between(when.weekday(), self._year, when, when)
            present = [d for d in days if d.day == when.weekday() and d.dates & bit and d.seated]
            chosen, is_proven = self._seat(when, present, closed)
            for day, option in chosen.items():
                if option.place != (day.box, day.seated):
                    places[day][option.place] |= bit
                if option.cost.unseated_blocks and not self._params.agenda.partial:
                    facts.setdefault(when, []).append(self._why_unseated(when, day, closed))
                    proven |= is_proven
            if len(facts) == MOST_DATES_TOLD:
                break
        if facts:
            raise ClosureError((fact for own in facts.values() for fact in own), proven, ())
        return places

    def _closed_dates(self, closures: Sequence[Closure]) -> Iterator[tuple[date, dict[str, int]]]:
        """Yield each date that has a closure, in order, with the closed blocks of its boxes."""
        for when in sorted(when for day in range(7) for when in weekday_dates(day, self._year)):
            taken = defaultdict(list)
            for closure in closures:
                if closure.covers(when):
                    taken[closure.box].append(when_taken(closure, when.weekday(), self._year))
            if taken:
                yield when, {box: blocks_taken(own, -1) for box, own in taken.items()}

    def _seat(
        self, when: date, present: Sequence[DatedDay], closed: Mapping[str, int]
    ) -> tuple[dict[DatedDay, Option], bool]:
        """Seat the displaced in free boxes. Failing that, let those in their way move, and so on.

        Moving n others involves only those within n such steps, so the result is the best of all.
        Where one step does not do and the model grows large, the date is solved as a stranded day.
        """
        movable, known = [day for day in present if _is_displaced(day, closed)], list[Place]()
        steps, tried_exactly = 0, False
        choices = self._choices(when, present, closed, movable)
        while True:
            chosen, proven = self._choose(choices, known)
            result = dict(zip(movable, chosen, strict=True))
            seats_all = not any(option.cost.unseated_blocks for option in chosen)
            is_best = seats_all and sum(option.cost.others_moved for option in chosen) <= steps
            fixed = [day for day in present if day not in movable]
            if is_best or not (in_the_way := self._in_the_way(movable, fixed)):
                return result, proven
            movable, known, steps = movable + in_the_way, [o.place for o in chosen], steps + 1
            choices = self._choices(when, present, closed, movable)
            is_large = sum(map(len, choices)) > FREE_CPLEX_LIMIT
            if is_large and not (seats_all or tried_exactly) and steps > 1:
                places, impossible = self._seat_exactly(present, closed)
                if places:
                    choices = self._choices(when, present, closed, list(places))
                    chosen, _ = self._choose(choices, list(places.values()))
                    return dict(zip(places, chosen, strict=True)), True
                if impossible and not self._params.agenda.partial:
                    return result, True
                tried_exactly = True

    def _choices(
        self,
        when: date,
        present: Sequence[DatedDay],
        closed: Mapping[str, int],
        movable: Sequence[DatedDay],
    ) -> Choices:
        """List the options of some doctors, around the others."""
        held: dict[str | None, int] = defaultdict(int)
        for day in present:
            if day not in movable:
                held[day.box] |= hold(day.seated, self._setup)
        return tuple(self._options(when, day, closed, held) for day in movable)

    def _choose(self, choices: Choices, known: Sequence[Place]) -> tuple[list[Option], bool]:
        if choices not in self._solved:
            self._solved[choices] = choose(choices, self._params, known)
        return self._solved[choices]

    def _seat_exactly(
        self, present: Sequence[DatedDay], closed: Mapping[str, int]
    ) -> tuple[dict[DatedDay, Place], bool]:
        """Give the new places of those who move on a date, and tell if none are proven to exist."""
        needs = tuple(
            Need(day.seated, None if _is_displaced(day, closed) else day.box, open_boxes)
            for day in present
            for open_boxes in [
                tuple(box for box in self._boxes_for(day) if not closed.get(box, 0) & day.seated)
            ]
        )
        if needs not in self._solved_exactly:
            self._solved_exactly[needs] = seat_date(self._hospital, needs, self._params)
        boxes, impossible = self._solved_exactly[needs]
        places = {day: Place(box, day.seated) for day, box in zip(present, boxes, strict=False)}
        return {day: place for day, place in places.items() if place.box != day.box}, impossible

    def _in_the_way(self, movable: Sequence[DatedDay], fixed: Sequence[DatedDay]) -> list[DatedDay]:
        wanted: dict[str | None, int] = defaultdict(int)
        for day in movable:
            held = hold(day.seated, self._setup)
            for box in self._boxes_for(day):
                wanted[box] |= held
        return [day for day in fixed if wanted[day.box] & hold(day.seated, self._setup)]

    def _options(
        self, when: date, day: DatedDay, closed: Mapping[str, int], held: Mapping[str | None, int]
    ) -> tuple[Option, ...]:
        """List a doctor's places, the cheapest first. Only the displaced may go without a box."""
        ranked, seated = self._boxes_for(day), day.seated
        is_displaced, told = _is_displaced(day, closed), self._told.get((day.doctor.name, when))
        places = [Place(box, seated) for box in ranked if not closed.get(box, 0) & seated]
        if is_displaced and day.box and (still_open := seated & ~closed[day.box]):
            places.append(Place(day.box, still_open))
        places = [p for p in places if not held.get(p.box, 0) & hold(p.blocks, self._setup)]
        places += [Place(None, 0)] * is_displaced
        best = max(ranked.values()) * seated.bit_count()
        options = (
            Option(
                place,
                Cost(
                    unseated_blocks=(seated & ~place.blocks).bit_count(),
                    others_moved=not is_displaced and place.box != day.box,
                    told_otherwise=told is not None and place.box != told,
                    value_lost=best - ranked.get(place.box or "", 0) * place.blocks.bit_count(),
                ),
            )
            for place in places
        )
        return tuple(sorted(options, key=lambda option: option.cost))

    def _boxes_for(self, day: DatedDay) -> dict[str, float]:
        """Give a block's value in each box that the rules allow, the nearest to home first."""
        if (key := (day.doctor.name, day.day, day.box)) not in self._ranked:
            doctor, valuation, ownership = day.doctor, self._valuation, self._ownership
            pinned = valuation.rules.pinned.get((doctor.name, day.day))
            usual = next(box for box in self._hospital.boxes if box.name == day.box)
            boxes = [
                box
                for box in self._hospital.boxes
                if box is usual or (not pinned and valuation.rules.permits(doctor, box, ownership))
            ]
            boxes.sort(
                key=lambda box: (
                    MATCHES.index(valuation.match(doctor, box, ownership)),
                    box.corridor != usual.corridor,
                    box.floor != usual.floor,
                )
            )
            weight = valuation.weight(doctor)
            self._ranked[key] = {
                box.name: weight * valuation.points(doctor, box, ownership) for box in boxes
            }
        return self._ranked[key]

    def _why_unseated(self, when: date, day: DatedDay, closed: Mapping[str, int]) -> str:
        fact = message(
            "On {date}, {doctor} ({specialty}) has no box on {when}, as {box} is closed (closure).",
            date=str(when),
            doctor=day.doctor.name,
            specialty=day.doctor.specialty,
            when=self._hospital.week.describe(day.day, blocks_of(day.seated)),
            box=day.box,
        )
        others = [box for box in self._boxes_for(day) if not closed.get(box, 0) & day.seated]
        if (day.doctor.name, day.day) in self._valuation.rules.pinned:
            return fact + " " + message("The doctor is pinned to it (pin).")
        if not others:
            return fact + " " + message("The rules allow them no other box that is open.")
        taken = message("Others need those that they may use: {boxes}.", boxes=listing(others))
        return fact + " " + taken

    @cached_property
    def _valuation(self) -> Valuation:
        return Valuation(self._hospital, self._params)

    @cached_property
    def _ownership(self) -> Ownership:
        return Ownership(self._hospital, self._layout)


def _is_displaced(day: DatedDay, closed: Mapping[str, int]) -> bool:
    return bool(closed.get(day.box or "", 0) & day.seated)
