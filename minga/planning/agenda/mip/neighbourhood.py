"""Picks a part of the agenda that the prices say could be better, and its offered."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

import numpy as np

from minga.domain import EVERY_DATE, span
from minga.planning.agenda.mip.candidates import (
    Candidate,
    at_any_times,
    left_stranded,
    with_followers,
)
from minga.planning.agenda.mip.regrets import Regrets
from minga.schedule import Floats, Schedule

ClassDay = tuple[int, int]
"""A class of boxes on a day."""
ClassBoxes = tuple[int, tuple[int, ...]]
"""A class, and one of its boxes or a pool of them."""
MOST_POOLED = 24
NOISE = 0.2


class Neighbourhood:
    """The boxes that one small MIP fills again, and the doctor-days freed from them.

    It grows from one class and day to those where its doctors would rather be.
    """

    def __init__(
        self, schedule: Schedule, regrets: Regrets, random: np.random.Generator, losses: Floats
    ) -> None:
        self._schedule, self._problem = schedule, schedule.problem
        self._regrets, self._random, self._losses = regrets, random, losses
        self.opened: dict[ClassDay, list[int]] = {}
        self.freed: list[int] = []

    def open(self, class_day: ClassDay, most_boxes: int = MOST_POOLED) -> None:
        """Add a class's boxes on a day, at most `most_boxes` at random, and free who is there."""
        box_class, day = class_day
        shuffled = self._random.permutation(self._problem.classes[box_class])
        boxes = sorted(shuffled[:most_boxes].tolist())
        self.opened[class_day] = boxes
        self.free(d for box in boxes for d in self._schedule.holders(day, box))

    def free(self, doctor_days: Iterable[int]) -> None:
        """Let the MIP seat these doctor-days again, with those that are tied to them."""
        self.freed = list(dict.fromkeys(self.freed + self._problem.with_tied(doctor_days)))

    def grow(self, doctor_days: int, most_boxes: int = MOST_POOLED) -> None:
        """Open classes that suit the freed doctors, until about `doctor_days` are freed."""
        problem, random = self._problem, self._random
        for _ in range(3 * doctor_days):
            if len(self.freed) >= doctor_days or not self.freed:
                return
            doctor_day = self.freed[random.integers(len(self.freed))]
            period = problem.doctor_days[doctor_day].period
            if problem.procedures(period) and random.random() < 0.1:
                doctor_day = int(random.choice(problem.periods[period]))
            day = problem.doctor_days[doctor_day].day
            cost = self._regrets.of_classes(doctor_day) - 0.5 * self._losses[:, day]
            cost += self._noise(len(cost))
            cost[[box_class for box_class, other in self.opened if other == day]] = np.inf
            box_class = int(cost.argmin())
            if cost[box_class] < problem.top_rate * (0.5 + 2 * random.exponential()):
                self.open((box_class, day), most_boxes)

    def open_sources(self, class_day: ClassDay) -> None:
        """Open the present classes of the three doctors who would least regret moving here."""
        problem = self._problem
        candidates = [
            (self._regrets.of_classes(doctor_day)[class_day[0]], problem.class_of[box])
            for doctor_day in problem.on_day[class_day[1]]
            if (box := self._schedule.box(doctor_day)) is not None
            and problem.class_of[box] != class_day[0]
        ]
        regrets = np.array([regret for regret, _ in candidates]) + self._noise(len(candidates))
        for index in np.argsort(regrets, kind="stable")[:3]:
            if (other := (candidates[index][1], class_day[1])) not in self.opened:
                self.open(other)

    def least_regret(self, most: int) -> list[Candidate]:
        """List the present seats as offered, and the `most` others with the least regret."""
        pools = self._pools()
        offered = [self._present(doctor_day, pools) for doctor_day in self.freed]
        scores, candidates = [], []
        for doctor_day in self.freed:
            here = pools[self._problem.doctor_days[doctor_day].day]
            if here:
                ranked = self._rank(doctor_day, here)
                scores += [score for score, _ in ranked]
                candidates += [option for _, option in ranked]
        offered += [candidates[index] for index in np.argsort(scores, kind="stable")[:most]]
        offered += [option for d in self.freed for option in self._gap_elsewhere(d)]
        offered = with_followers(self._schedule, offered, set(self.freed))
        return list(dict.fromkeys(offered + self._other_days()))

    def every_way(self) -> list[Candidate]:
        """List every way to seat the freed doctor-days in the opened boxes."""
        offered, freed = [], set(self.freed)
        for doctor_day in self.freed:
            day = self._problem.doctor_days[doctor_day].day
            boxes = [box for (_, when), some in self.opened.items() if when == day for box in some]
            offered += at_any_times(self._schedule, doctor_day, boxes, freed)
            offered += self._gap_elsewhere(doctor_day)
            if (box := self._schedule.box(doctor_day)) is None:
                offered.append(left_stranded(self._schedule, doctor_day))
            elif box not in boxes:
                offered.append(
                    Candidate(doctor_day, (box,), self._schedule.consultations(doctor_day))
                )
        offered = with_followers(self._schedule, offered, freed)
        return list(dict.fromkeys(offered + self._other_days()))

    def _noise(self, shape: int | tuple[int, ...]) -> Floats:
        return self._random.random(shape) * NOISE * self._problem.top_rate

    def _pools(self) -> dict[int, list[ClassBoxes]]:
        """Group the opened boxes into pools, by day.

        A box stands alone if it is used during someone's break, has tied rows, or has a row that
        another could alternate with. Now and then so do others.
        """
        pools: dict[int, list[ClassBoxes]] = defaultdict(list)
        singles = self._random.choice([0, 0, 0, 1, 3])
        for (box_class, day), boxes in self.opened.items():
            alone = {box for box in boxes if self._stands_alone(day, box)}
            alone |= set(self._random.permutation(boxes)[:singles].tolist())
            pool = tuple(box for box in boxes if box not in alone)
            pools[day] += [(box_class, (box,)) for box in sorted(alone)]
            if pool:
                pools[day].append((box_class, pool))
        return pools

    def _stands_alone(self, day: int, box: int) -> bool:
        occupants, doctor_days = self._schedule.holders(day, box), self._problem.doctor_days
        for row in (doctor_days[d] for d in occupants):
            freed = (doctor_days[d] for d in self.freed if row.dates != EVERY_DATE)
            if row.tied or any(other.day == day and not other.dates & row.dates for other in freed):
                return True
        spans = [span(self._schedule.hold(d)) for d in occupants]
        return any(first & second for first, second in combinations(spans, 2))

    def _present(self, doctor_day: int, pools: dict[int, list[ClassBoxes]]) -> Candidate:
        box, day = self._schedule.box(doctor_day), self._problem.doctor_days[doctor_day].day
        if box is None:
            return left_stranded(self._schedule, doctor_day)
        boxes = next((boxes for _, boxes in pools[day] if box in boxes), (box,))
        return Candidate(doctor_day, boxes, self._schedule.consultations(doctor_day))

    def _rank(self, doctor_day: int, pools: list[ClassBoxes]) -> list[tuple[float, Candidate]]:
        """List a doctor-day's best offered in these pools, each with a score: lower is better."""
        patterns, top_rate = self._regrets.patterns(doctor_day), self._problem.top_rate
        classes = np.array([box_class for box_class, _ in pools])
        scores = self._regrets.of_patterns(doctor_day, classes)
        pooled = 0 if self._problem.doctor_days[doctor_day].tied else patterns.at_ends
        scores[pooled:, [len(boxes) > 1 for _, boxes in pools]] = np.inf
        scores += self._noise(scores.shape) + 0.05 * top_rate * patterns.procedures[:, None]
        best = np.argsort(scores, axis=None, kind="stable")[:40]
        rows, columns = np.unravel_index(best, scores.shape)
        # A rising handicap shares the offered out among the doctor-days.
        ranked = scores[rows, columns] + 0.05 * top_rate * np.arange(len(best))
        if self._schedule.box(doctor_day) is None:
            ranked -= ranked[0] if np.isfinite(ranked[0]) else 0
        return [
            (score, Candidate(doctor_day, pools[column][1] if mask else (), mask))
            for score, row, column in zip(ranked, rows, columns, strict=True)
            if np.isfinite(score)
            for mask in [patterns.consultations[row]]
        ]

    def _gap_elsewhere(self, doctor_day: int) -> list[Candidate]:
        """Offer a gap that the doctor-day fits into, in a box that was not opened."""
        problem, details = self._problem, self._problem.doctor_days[doctor_day]
        regrets = self._regrets.of_classes(doctor_day)
        regrets = regrets + self._noise(len(regrets))
        ignored = {*self.freed}
        for box_class in np.argsort(regrets, kind="stable")[:8].tolist():
            if np.isfinite(regrets[box_class]) and (box_class, details.day) not in self.opened:
                rooms = {
                    b: self._schedule.room_for(doctor_day, b, ignored)
                    for b in problem.classes[box_class]
                }
                box = max(rooms, key=lambda box: rooms[box].bit_count())
                if rooms[box] and details.allows(rooms[box]):
                    return [Candidate(doctor_day, (box,), rooms[box])]
        return []

    def _other_days(self) -> list[Candidate]:
        """Offer the freed doctors' other days more or fewer procedures, in their present boxes."""
        problem, schedule = self._problem, self._schedule
        periods = sorted({problem.doctor_days[doctor_day].period for doctor_day in self.freed})
        others = [
            doctor_day
            for period in periods
            for doctor_day in problem.periods[period]
            if problem.doctor_days[doctor_day].flexible and doctor_day not in self.freed
        ]
        offered = []
        for doctor_day in others:
            box, present = schedule.box(doctor_day), schedule.consultations(doctor_day)
            if box is None:
                offered.append(Candidate(doctor_day, (), present))
                offered += [] if present else self._gap_elsewhere(doctor_day)
            else:
                widest = schedule.room_for(doctor_day, box)
                offered.append(Candidate(doctor_day, (box,), widest))
                offered.append(Candidate(doctor_day, (box,), present))
        return offered
