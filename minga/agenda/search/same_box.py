"""Keeps doctors in one box all week, by exchanges that cost no value."""

import math
import random
from collections.abc import Collection

from minga.agenda.problem import FORBIDDEN
from minga.agenda.seating import IndexedSeat, Seating
from minga.domain import blocks_of, mask_of
from minga.params import Params
from minga.rules import Valuation

FULL_TIME_WEIGHT = 4.0
"""A full-time doctor in one box counts as much as this many others."""


class SameBoxSearch:
    """Simulated annealing over exchanges between two boxes on one day."""

    def __init__(self, seating: Seating, params: Params) -> None:
        self._seating, self._problem = seating, seating.problem
        doctors = self._problem.hospital.doctors
        valuation = Valuation(self._problem.hospital, params)
        self._weights = [
            FULL_TIME_WEIGHT if valuation.is_full_time(doctor) else 1.0 for doctor in doctors
        ]
        self._random = random.Random(params.solver.seed)
        self._scores = [self._score(doctor) for doctor in range(len(doctors))]

    def run(self, steps: int, only: Collection[int] | None = None) -> None:
        """Try this many exchanges. With `only`, no other day moves, and none is retimed."""
        seating, doctor_days = self._seating, self._problem.doctor_days
        movable = [i for i, d in enumerate(doctor_days) if len(self._problem.week_of[d.doctor]) > 1]
        movable = [doctor_day for doctor_day in movable if only is None or doctor_day in only]
        score = best = 0.0
        since_best: dict[int, IndexedSeat] = {}
        for step in range(steps if movable else 0):
            move = self._propose(self._random.choice(movable))
            if not move or (gain := self._gain(move)) < -1e-9:
                continue
            if only is not None and any(
                doctor_day not in only or times != seating.consultations[doctor_day]
                for doctor_day, (_, times) in move.items()
            ):
                continue
            before = {doctor_day: seating.seat(doctor_day) for doctor_day in move}
            seating.place_all(move)
            scores = {doctor_days[d].doctor: self._score(doctor_days[d].doctor) for d in move}
            change = sum(new - self._scores[doctor] for doctor, new in scores.items())
            temperature = 0.45 * (1 - step / steps) + 0.05
            if gain > 1e-9 or change >= 0 or self._random.random() < math.exp(change / temperature):
                for doctor, new in scores.items():
                    self._scores[doctor] = new
                score += change
                for doctor_day, seat in before.items():
                    since_best.setdefault(doctor_day, seat)
                if gain > 1e-9 or score > best + 1e-9:
                    best, since_best = score, {}
            else:
                seating.place_all(before)
        seating.place_all(since_best)

    def _score(self, doctor: int) -> float:
        """Score a doctor's week: zero in one box, else a penalty that grows with each day away."""
        boxes = [self._seating.box[doctor_day] for doctor_day in self._problem.week_of[doctor]]
        used = [box for box in boxes if box is not None]
        away = len(used) - max(map(used.count, used), default=0)
        return self._weights[doctor] * (-0.7 - 0.3 * away if away else 0)

    def _gain(self, move: dict[int, IndexedSeat]) -> float:
        """Return what a move adds to the agenda's value, or -inf if a box is forbidden."""
        gain = 0.0
        for doctor_day, (box, consultations) in move.items():
            rate = 0 if box is None else self._problem.rate(doctor_day, box)
            if rate == FORBIDDEN:
                return -math.inf
            gain += rate * consultations.bit_count() - self._seating.seat_value(doctor_day)
        return gain

    def _propose(self, doctor_day: int) -> dict[int, IndexedSeat]:
        """Draw a move: new procedure times, a new box for the week, or another day's box."""
        seating, problem, draw = self._seating, self._problem, self._random.random()
        week = problem.week_of[problem.doctor_days[doctor_day].doctor]
        other = self._random.choice(week)
        box, target = seating.box[doctor_day], seating.box[other]
        if box is None or target is None:
            return {}
        if draw < 0.2:
            details = problem.doctor_days[doctor_day]
            other = other if problem.doctor_days[other].period == details.period else doctor_day
            return self._retime(doctor_day, other) if details.flexible else {}
        if draw < 0.35:
            target = self._random.choice(problem.classes[problem.class_of[box]])
            # One exchange a weekday, since two could claim the same box.
            days = {
                problem.doctor_days[d].day: d for d in week if seating.box[d] not in (None, target)
            }
            return {d: s for day in days.values() for d, s in self._exchange(day, target).items()}
        return {} if target == box else self._exchange(doctor_day, target)

    def _exchange(self, doctor_day: int, target: int) -> dict[int, IndexedSeat]:
        """Move a doctor-day to a box. Whoever is in its way changes places with it, and so on."""
        seating, origin = self._seating, self._seating.box[doctor_day]
        doctor_days = self._problem.doctor_days
        move: dict[int, IndexedSeat] = {doctor_day: (target, seating.consultations[doctor_day])}
        waiting = [doctor_day]
        while waiting:
            mover = waiting.pop()
            destination = move[mover][0]
            assert destination is not None
            for tied in doctor_days[mover].tied:
                if tied not in move and seating.box[tied] is not None:
                    move[tied] = destination, seating.consultations[tied]
                    waiting.append(tied)
            for occupant in seating.in_the_way(mover, destination):
                if occupant not in move:
                    opposite = origin if destination == target else target
                    move[occupant] = opposite, seating.consultations[occupant]
                    waiting.append(occupant)
        return move

    def _retime(self, doctor_day: int, other: int) -> dict[int, IndexedSeat]:
        """Share out the procedures of one or two days again, to their mornings or evenings."""
        seating, doctor_days = self._seating, self._problem.doctor_days
        days = list(dict.fromkeys((doctor_day, other)))
        left = sum(doctor_days[day].length - seating.consultations[day].bit_count() for day in days)
        move: dict[int, IndexedSeat] = {}
        for day in days:
            count = left if day == days[-1] else self._random.choice((0, left, left // 2))
            left -= count
            blocks, box = blocks_of(doctor_days[day].blocks), seating.box[day]
            kept = mask_of(
                blocks[count:] if self._random.random() < 0.5 else blocks[: -count or None]
            )
            assert box is not None
            if not kept or not doctor_days[day].allows(kept) or kept & ~seating.room_for(day, box):
                return {}
            move[day] = box, kept
        return move
