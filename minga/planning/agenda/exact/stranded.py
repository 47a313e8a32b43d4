"""Seats stranded doctor-days by solving their days exactly, or proves that it cannot be done.

A day is solved in ever more of its boxes, so that the size of the rest does not matter. It may
take procedures from its doctors' other days, so a day that has no solution proves that the week
has none.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from minga.planning.agenda.exact.part import Part
from minga.planning.agenda.exact.solve import PartResult, PartSolver
from minga.planning.agenda.mip.objectives import AnySeats
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.procedures import settle_procedures, spare_procedures
from minga.schedule import FORBIDDEN
from minga.solvers import BUDGETS

FIRST_BOXES, GROWTH = 32, 4
"""A day is solved in this many boxes first, and then in so many times more."""
ROUNDS = 4
"""How often the days may take procedures from each other, before the week is solved as one."""


class ExactSeating:
    """Seats the stranded doctor-days of a schedule, without regard to value.

    It keeps as many doctor-days as it can in their `old_boxes`, if it is given any.
    """

    def __init__(
        self, mips: MipSolver, old_boxes: Mapping[int, Collection[int | None]] | None = None
    ) -> None:
        self._schedule, self._problem = mips.schedule, mips.schedule.problem
        self._old_boxes, budget = old_boxes or {}, BUDGETS[self._problem.params.solver.effort]
        self._solver = PartSolver(mips, budget.nodes, budget.seating_variables)
        self._improver = PartSolver(mips, budget.nodes, budget.closing_variables)
        self._given_up: list[int] = []
        self.impossible = False
        """Proven to have no agenda."""

    def seat_everyone(self) -> bool:
        """Seat everyone, or stop at the first day that fails. It never leaves more stranded."""
        return self._seat_days(give_up=True)

    def seat_most(self) -> None:
        """Seat every day that can be, and leave as few blocks as it can stranded on the others."""
        self._seat_days(give_up=False)
        schedule, seen = self._schedule, set[int]()
        while unseen := [d for d in schedule.stranded() if d not in seen]:
            for part in self._growing_parts(unseen):
                seen.update(part.rows)
                self._strand_less(part)

    def _strand_less(self, part: Part) -> None:
        """Seat as many of a part's blocks as can be, with procedures at their present times."""
        schedule = self._schedule
        if stranded := schedule.blocks_stranded():
            objective = AnySeats(self._old_boxes_in(part), partial=True)
            fixed = part.at_times({d: schedule.consultations(d) for d in part.rows})
            change = schedule.place(self._improver.improve(fixed, objective).options)
            if schedule.blocks_stranded() >= stranded:
                schedule.undo(change)

    def _seat_days(self, give_up: bool) -> bool:
        """Seat the stranded days in turn, and as one week if they keep stranding each other."""
        schedule = self._schedule
        fewest, best = schedule.blocks_stranded(), schedule.checkpoint()
        for _ in range(ROUNDS):
            for day in self._stranded_days():
                if not (give_up and self._given_up) and day not in self._given_up:
                    if not self._seat_day(day):
                        self._given_up.append(day)
                    if schedule.blocks_stranded() <= fewest:
                        fewest, best = schedule.blocks_stranded(), schedule.checkpoint()
        if schedule.stranded() and not self._given_up:
            week = Part.of(self._problem, schedule.tasks, self._problem.class_of)
            self.impossible = self._seat(week).infeasible
        if schedule.blocks_stranded() > fewest:
            schedule.undo(best)
        return not schedule.stranded()

    def _stranded_days(self) -> list[int]:
        return sorted({self._problem.doctor_days[d].day for d in self._schedule.stranded()})

    def _seat_day(self, day: int) -> bool:
        """Seat a day's stranded doctor-days, one crowded set of boxes at a time."""
        rows = self._problem.doctor_days
        while stranded := [d for d in self._schedule.stranded() if rows[d].day == day]:
            for part in self._growing_parts(stranded):
                result = self._seat(part)
                if result.options:
                    break
                if result.infeasible and self._fails_in_any_boxes(part):
                    self.impossible = True
                    return False
            else:
                return False
        return True

    def _seat(self, part: Part) -> PartResult:
        """Seat everyone in a part: with procedures at their present times, or else at any."""
        schedule, old_boxes = self._schedule, self._old_boxes_in(part)
        fixed = part.at_times({d: schedule.consultations(d) for d in part.rows})
        result = self._solve(fixed, AnySeats(old_boxes))
        if not result.options and part.has_procedures:
            result = self._solve(part, AnySeats(old_boxes, spare_procedures(schedule, part.rows)))
        if result.options:
            before = [schedule.consultations(task) for task in schedule.tasks]
            schedule.place(result.options)
            settle_procedures(schedule, part.rows, before)
        return result

    def _solve(self, part: Part, objective: AnySeats) -> PartResult:
        """Seat a part with the fewest moves. Seating alone goes first, if it is far smaller."""
        alone, free = PartResult({}, math.inf), replace(objective, old_boxes={})
        if 2 * part.size(part.pools(free)) < part.size(part.pools(objective)):
            alone = self._solver.seat_everyone(part, free)
        result = alone if alone.infeasible else self._solver.seat_everyone(part, objective)
        return result if result.options or result.infeasible else alone

    def _old_boxes_in(self, part: Part) -> dict[int, Collection[int | None]]:
        return {d: self._old_boxes[d] for d in part.rows if d in self._old_boxes}

    def _fails_in_any_boxes(self, part: Part) -> bool:
        """Tell whether an infeasible part stays so without those who could use some other box."""
        problem, opened = self._problem, set(part.boxes)
        outside = [not opened.issuperset(boxes) for boxes in problem.classes]
        confined = [d for d in part.rows if not (problem.rates[d, outside] > FORBIDDEN).any()]
        if len(confined) == len(part.rows):
            return True
        smaller = Part.of(problem, confined, opened)
        return bool(confined) and self._solver.seat_everyone(smaller, AnySeats()).infeasible

    def _growing_parts(self, stranded: Sequence[int]) -> Iterator[Part]:
        """Yield ever larger parts of a day, around the stranded doctor-day that has fewest boxes.

        Each has the occupants of its boxes, and the stranded whose boxes are mostly among them.
        """
        problem, schedule = self._problem, self._schedule
        sizes = np.array([len(boxes) for boxes in problem.classes])
        day = problem.doctor_days[stranded[0]].day
        stranded = [d for d in stranded if problem.doctor_days[d].day == day]
        permitted = problem.rates[stranded] > FORBIDDEN
        first = stranded[int((permitted @ sizes).argmin())]
        ranked, count = self._boxes_by_nearness(first), FIRST_BOXES
        while True:
            # Stopping just short of all the boxes would only add a model of the same size.
            boxes = ranked if 2 * count >= len(ranked) else ranked[:count]
            opened = np.bincount([problem.class_of[b] for b in boxes], minlength=len(sizes))
            near = 2 * (permitted @ opened) > permitted @ sizes
            freed = [first, *(d for d, is_near in zip(stranded, near, strict=True) if is_near)]
            freed += [d for box in boxes for d in schedule.holders(day, box)]
            yield Part.of(problem, freed, boxes)
            if len(boxes) == len(ranked):
                return
            count *= GROWTH

    def _boxes_by_nearness(self, doctor_day: int) -> Sequence[int]:
        """List the boxes that a chain of moves from a doctor-day can reach.

        Next come always the boxes of whoever has fewest left, the emptiest first. So a crowded set
        of boxes is complete before the chain leaves it.
        """
        problem, schedule = self._problem, self._schedule
        day = problem.doctor_days[doctor_day].day
        today = np.array(problem.on_day[day])
        permitted = problem.rates[today] > FORBIDDEN
        unlisted = np.array([len(boxes) for boxes in problem.classes])
        left, reached = permitted @ unlisted, today == doctor_day
        stranded = np.isin(today, schedule.stranded())
        held, ranked = schedule.hold(doctor_day), list[int]()
        while len(waiting := np.flatnonzero(reached & (left > 0))):
            classes = np.flatnonzero(permitted[waiting[left[waiting].argmin()]] & (unlisted > 0))
            boxes = [box for number in classes for box in problem.classes[number]]
            ranked += sorted(boxes, key=lambda box: (schedule.held(day, box) & held).bit_count())
            left -= permitted[:, classes] @ unlisted[classes]
            unlisted[classes] = 0
            reached |= np.isin(today, [d for box in boxes for d in schedule.holders(day, box)])
            reached |= stranded & permitted[:, classes].any(axis=1)
        return ranked
