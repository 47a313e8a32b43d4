"""Picks a part of the agenda that the prices say could be better, and its candidates."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from minga.planning.agenda.mip.candidates import Candidate, left_stranded, with_followers
from minga.planning.agenda.mip.regrets import Regrets
from minga.schedule import Schedule

ClassDay = tuple[int, int]
"""A class of boxes on a day."""
ClassTimes = tuple[int, int]
"""A class for a task, and its consultations there."""

MOST_POOLED = 24
PROCEDURE_COST = 0.02
"""In top rates: what each procedure that is tied to a time adds to an alternative's regret."""
OTHER_DAY_LINK = 0.3
"""How strongly a doctor's procedures link their days, where an alternative links by 1."""


class Reach(NamedTuple):
    """How far a task's alternatives may be from its best. Regret and noise are in top rates."""

    most_regret: float
    noise: float
    alternatives: int

    @classmethod
    def after(cls, failures: int) -> "Reach":
        """Reach further, the more MIPs in a row have gained nothing."""
        return cls(0.25 * (1 + failures), min(0.15 * (1 + failures), 4), min(8 + failures, 20))


OTHER_RUNS_ONLY = Reach(0, 0, 0)


class Neighbourhood:
    """The pools that one MIP fills again, the tasks freed from them, and what those are offered.

    A task's alternatives are its seats in other runs of the search, and those within `reach` that
    it would least regret. They link classes and days, along which the neighbourhood grows.
    """

    def __init__(
        self,
        schedule: Schedule,
        regrets: Regrets,
        random: np.random.Generator,
        reach: Reach,
        other_runs: Sequence[Schedule] = (),
    ) -> None:
        self._schedule, self._problem, self._other_runs = schedule, schedule.problem, other_runs
        self._regrets, self._random, self._reach = regrets, random, reach
        self._most_regret = reach.most_regret * self._problem.top_rate
        self.pools: dict[ClassDay, tuple[int, ...]] = {}
        self._alternatives: dict[int, list[ClassTimes]] = {}
        """By freed task."""
        self._links: dict[ClassDay, float] = defaultdict(float)
        self._wanted = Counter[ClassDay]()
        self._size = 0

    def free(self, tasks: Iterable[int]) -> None:
        """Let the MIP seat these tasks again, with those that are tied to them."""
        for task in self._problem.with_tied(tasks):
            if task in self._alternatives:
                continue
            row = self._problem.doctor_days[task]
            found = list(dict.fromkeys(self._in_other_runs(task) + self._least_regret(task)))
            self._alternatives[task] = found
            wanted = [(box_class, row.day) for box_class, _ in found]
            self._wanted.update(wanted)
            self._size += 1 + sum(class_day in self.pools for class_day in wanted)
            for class_day in dict.fromkeys(wanted):
                self._links[class_day] += 1
            if row.flexible:
                self._size += 1
                self._link_to(self._problem.periods[row.period], OTHER_DAY_LINK)

    def grow(self, size: int, starts: Iterable[ClassDay] = ()) -> None:
        """Open pools until the model would have about this many variables.

        The most strongly linked comes next. Where none is linked, the next of `starts` does.
        """
        unopened = (class_day for class_day in starts if class_day not in self.pools)
        while self._size < size:
            if linked := [class_day for class_day in self._links if class_day not in self.pools]:
                strengths = np.array([self._links[class_day] for class_day in linked])
                self._open(
                    linked[int((strengths * (0.5 + self._random.random(len(linked)))).argmax())]
                )
            elif start := next(unopened, None):
                self._open(start)
            else:
                return

    def candidates(self) -> list[Candidate]:
        """Offer each freed task its present seat, and those of its alternatives that can be had."""
        offered = []
        for task, alternatives in self._alternatives.items():
            day = self._problem.doctor_days[task].day
            offered.append(self._present(task))
            for box_class, times in alternatives:
                if not times:
                    offered.append(Candidate(task, (), 0))
                elif (box_class, day) in self.pools:
                    offered.append(Candidate(task, self.pools[box_class, day], times))
                else:
                    offered += self._gap_in(task, box_class, times)
        return with_followers(self._schedule, offered, self._alternatives) + self._other_days()

    def _open(self, class_day: ClassDay) -> None:
        """Add a class's boxes on a day, or some of them at random, and free who is there."""
        box_class, day = class_day
        shuffled = self._random.permutation(self._problem.classes[box_class])
        self.pools[class_day] = boxes = tuple(sorted(shuffled[:MOST_POOLED].tolist()))
        self._size += self._wanted[class_day]
        self.free(task for box in boxes for task in self._schedule.holders(day, box))
        if self._most_regret and (
            visitors := self._regrets.would_come(*class_day, self._most_regret)
        ):
            self._link_to(visitors, 1 / math.sqrt(len(visitors)))

    def _link_to(self, tasks: Iterable[int], strength: float) -> None:
        """Link the classes and days in which these tasks sit."""
        for task in tasks:
            day = self._problem.doctor_days[task].day
            for box in self._schedule[task].resources:
                self._links[self._problem.class_of[box], day] += strength

    def _in_other_runs(self, task: int) -> list[ClassTimes]:
        def seat_in(run: Schedule) -> ClassTimes:
            # A day of procedures has no box, and so may stand for any class.
            return self._problem.class_of[run.box(task) or 0], run.consultations(task)

        others = [seat_in(run) for run in self._other_runs if not run[task].is_stranded]
        return [seat for seat in others if seat != seat_in(self._schedule)]

    def _least_regret(self, task: int) -> list[ClassTimes]:
        most = math.inf if self._schedule[task].is_stranded else self._most_regret
        if not self._reach.alternatives:
            return []
        patterns = self._regrets.patterns(task)
        classes, regrets = self._regrets.of_best_classes(task)
        extra = (
            self._reach.noise * self._random.random(regrets.shape)
            + PROCEDURE_COST * patterns.procedures[:, None]
        )
        ranked = np.argsort(regrets + self._problem.top_rate * extra, axis=None, kind="stable")
        best = (divmod(int(index), len(classes)) for index in ranked[: self._reach.alternatives])
        return [
            (int(classes[c]), patterns.consultations[p]) for p, c in best if regrets[p, c] < most
        ]

    def _present(self, task: int) -> Candidate:
        box, day = self._schedule.box(task), self._problem.doctor_days[task].day
        if self._schedule[task].is_stranded:
            return left_stranded(self._schedule, task)
        pool = () if box is None else self.pools.get((self._problem.class_of[box], day), ())
        boxes = pool if box in pool else self._schedule[task].resources
        return Candidate(task, boxes, self._schedule.consultations(task))

    def _gap_in(self, task: int, box_class: int, times: int) -> list[Candidate]:
        """Offer a box of a class that was not opened, if one has room at these times."""
        for box in self._problem.classes[box_class]:
            if not times & ~self._schedule.room_for(task, box):
                return [Candidate(task, (box,), times)]
        return []

    def _other_days(self) -> list[Candidate]:
        """Offer the freed doctors' other days more or fewer procedures, in their present boxes."""
        problem, schedule, offered = self._problem, self._schedule, []
        for period in sorted({problem.doctor_days[task].period for task in self._alternatives}):
            for task in problem.periods[period]:
                if problem.doctor_days[task].flexible and task not in self._alternatives:
                    offered.append(Candidate(task, *schedule[task]))
                    for box in schedule[task].resources:
                        offered.append(Candidate(task, (box,), schedule.room_for(task, box)))
        return offered
