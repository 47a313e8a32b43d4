"""Keeps doctors in one box all week, by exchanges that cost no value."""

import math
import random
from collections.abc import Collection

from minga.agenda.settle import release
from minga.agenda.state import Seating, Sitting
from minga.params import Params
from minga.seating.blocks import blocks_of, count_runs, mask_of
from minga.seating.problem import FORBIDDEN
from minga.valuation import Valuation

FULL_TIME = 4.0
"""A full-time doctor in one box counts as much as this many others."""


class Steadier:
    """Simulated annealing over exchanges between two boxes on one day."""

    def __init__(self, seating: Seating, params: Params) -> None:
        self._seating, self._problem = seating, seating.problem
        doctors = self._problem.hospital.doctors
        valuation = Valuation(self._problem.hospital, params)
        self._weights = [FULL_TIME if valuation.is_full_time(doctor) else 1.0 for doctor in doctors]
        self._random = random.Random(params.solver.seed)
        self._merits = [self._merit(doctor) for doctor in range(len(doctors))]

    def run(self, attempts: int, only: Collection[int] | None = None) -> None:
        """With `only`, no other duty changes its box, and none changes its procedure times."""
        seating, duties = self._seating, self._problem.duties
        movable = [i for i, d in enumerate(duties) if len(self._problem.duties_of[d.doctor]) > 1]
        movable = [duty for duty in movable if only is None or duty in only]
        merit = best = 0.0
        since_best: dict[int, Sitting] = {}
        for attempt in range(attempts if movable else 0):
            move = self._propose(self._random.choice(movable))
            if not move or (gain := self._gain(move)) < -1e-9:
                continue
            if only is not None and any(
                duty not in only or times != seating.consultations[duty]
                for duty, (_, times) in move.items()
            ):
                continue
            before = {duty: seating.sitting(duty) for duty in move}
            seating.place_all(move)
            merits = {duties[duty].doctor: self._merit(duties[duty].doctor) for duty in move}
            change = sum(new - self._merits[doctor] for doctor, new in merits.items())
            heat = 0.45 * (1 - attempt / attempts) + 0.05
            if gain > 1e-9 or change >= 0 or self._random.random() < math.exp(change / heat):
                for doctor, new in merits.items():
                    self._merits[doctor] = new
                merit += change
                for duty, sitting in before.items():
                    since_best.setdefault(duty, sitting)
                if gain > 1e-9 or merit > best + 1e-9:
                    best, since_best = merit, {}
            else:
                seating.place_all(before)
        seating.place_all(since_best)

    def _merit(self, doctor: int) -> float:
        """Mostly for having one box, and a little for each day that comes nearer to it."""
        boxes = [self._seating.box[duty] for duty in self._problem.duties_of[doctor]]
        used = [box for box in boxes if box is not None]
        away = len(used) - max(map(used.count, used), default=0)
        return self._weights[doctor] * (-0.7 - 0.3 * away if away else 0)

    def _gain(self, move: dict[int, Sitting]) -> float:
        gain = 0.0
        for duty, (box, consultations) in move.items():
            rate = 0 if box is None else self._problem.rate(duty, box)
            if rate == FORBIDDEN:
                return -math.inf
            gain += rate * consultations.bit_count() - self._seating.worth(duty)
        return gain

    def _propose(self, duty: int) -> dict[int, Sitting]:
        seating, problem, draw = self._seating, self._problem, self._random.random()
        week = problem.duties_of[problem.duties[duty].doctor]
        other = self._random.choice(week)
        box, target = seating.box[duty], seating.box[other]
        if box is None or target is None:
            return {}
        if draw < 0.2:
            return self._retime(duty, other) if problem.duties[duty].flexible else {}
        if draw < 0.35:
            target = self._random.choice(problem.classes[problem.class_of[box]])
            days = [day for day in week if seating.box[day] not in (None, target)]
            return {d: s for day in days for d, s in self._exchange(day, target).items()}
        return {} if target == box else self._exchange(duty, target)

    def _exchange(self, duty: int, target: int) -> dict[int, Sitting]:
        """Move a duty to a box. Whoever is in its way changes places with it, and so on."""
        seating, home = self._seating, self._seating.box[duty]
        day = self._problem.duties[duty].day
        move: dict[int, Sitting] = {duty: (target, seating.consultations[duty])}
        waiting = [duty]
        while waiting:
            mover = waiting.pop()
            destination, held = move[mover][0], seating.hold(mover)
            assert destination is not None
            for resident in seating.residents[day, destination]:
                if resident not in move and seating.hold(resident) & held:
                    opposite = home if destination == target else target
                    move[resident] = opposite, seating.consultations[resident]
                    waiting.append(resident)
        return move

    def _retime(self, duty: int, other: int) -> dict[int, Sitting]:
        """Deal the procedures of one or two days afresh, to their mornings or their evenings."""
        seating, duties = self._seating, self._problem.duties
        days = list(dict.fromkeys((duty, other)))
        left = sum(duties[day].length - seating.consultations[day].bit_count() for day in days)
        move: dict[int, Sitting] = {}
        for day in days:
            count = left if day == days[-1] else self._random.choice((0, left, left // 2))
            left -= count
            blocks, box = blocks_of(duties[day].blocks), seating.box[day]
            kept = mask_of(
                blocks[count:] if self._random.random() < 0.5 else blocks[: -count or None]
            )
            assert box is not None
            if not kept or not duties[day].allows(kept) or kept & ~seating.room_for(day, box):
                return {}
            move[day] = box, kept
        return move


def gather_procedures(seating: Seating) -> None:
    """Where its box has room, a day's consultations come in as few pieces as they can."""
    for index, duty in enumerate(seating.problem.duties):
        box, present = seating.box[index], seating.consultations[index]
        if box is not None and present != duty.blocks:
            room = seating.room_for(index, box)
            tidy = release(room, duty.flexible, room.bit_count() - present.bit_count())
            pieces = [count_runs(day) + count_runs(duty.blocks & ~day) for day in (present, tidy)]
            if pieces[1] < pieces[0]:
                seating.place(index, box, tidy)
