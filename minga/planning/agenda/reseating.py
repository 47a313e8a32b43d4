"""Moves tasks to better boxes where that pays, at the times that they have."""

from collections.abc import Collection, Iterable

import numpy as np

from minga.domain import Box
from minga.schedule import FORBIDDEN, Floats, Owners, Schedule, in_box
from minga.solvers import out_of_time

TOLERANCE = 1e-6
"""A gain no larger is a rounding error."""
MOST_DISPLACED = 2
"""A task takes a box only if no more than this many others are in its way."""
BOXES_TRIED = 12
"""It tries no more than this many boxes in which somebody is in its way."""


class Reseating:
    """Changes a schedule whose problem is `box_by_box`. Each change returns its gain, net of moves.

    A gain of FORBIDDEN means that a rule is broken. The caller undoes what it does not want.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.problem = schedule, schedule.problem
        self.hospital, self.valuation = self.problem.hospital, self.problem.valuation
        self.owners = self.problem.ownership.owners
        self.moved = np.zeros(self.problem.rates.shape)
        """By task and box: how much of a move it is to sit there. With no baseline, none is."""
        self.day_cost = 0.0
        """The price of one move."""

    def worths(self, task: int) -> Floats:
        """Give the value in each box of a task and those that move with it, less prices."""
        first, *others = (
            self.problem.rates[mover] * self.schedule.consultations(mover).bit_count()
            - self.day_cost * self.moved[mover]
            for mover in self.schedule.moving_with(task)
        )
        worths: Floats = sum(others, first)
        return worths

    def worth(self, task: int) -> float:
        """Give a task's value where it is, less the price of having moved there.

        Having no box, or a forbidden one, costs more than any agenda gains.
        """
        option = self.schedule[task]
        if option.box is None or (value := self.schedule.value_of(task)) == FORBIDDEN:
            return -self.problem.above_any_value * option.consultations.bit_count()
        return value - self.day_cost * float(self.moved[task, option.box])

    def joint_worth(self, task: int) -> float:
        """Add up the `worth` of a task and those that move with it."""
        return sum(map(self.worth, self.schedule.moving_with(task)))

    def better_boxes(self, task: int) -> list[int]:
        """List the boxes that would pay a task if they were free, the best first."""
        if not self.schedule.consultations(task):
            return []
        return self._boxes_above(task, self.joint_worth(task))

    def in_the_way(self, task: int, box: int) -> list[int]:
        """List who keeps a task out of a box. Of others that move together, it lists one."""
        schedule = self.schedule
        others = schedule.in_the_way(task, in_box(box, schedule.consultations(task)))
        return list({min(schedule.moving_with(other)): other for other in others}.values())

    def seated_in(self, boxes: Iterable[Box]) -> list[int]:
        """List the tasks that sit in these boxes."""
        numbers, days = [self.problem.box_numbers[b.name] for b in boxes], self.hospital.week.days
        return [task for box in numbers for day in days for task in self.schedule.holders(day, box)]

    def improve_seats(self, tasks: Iterable[int] | None = None) -> float:
        """Move these tasks, or all, until no move pays."""
        waiting, total = list(self.schedule.tasks if tasks is None else tasks), 0.0
        while not out_of_time() and (gain := sum(map(self._move_if_it_pays, waiting))) > 0:
            total += gain
        return total

    def change_owners(self, owners: Owners) -> float:
        """Change some owners, checking no rule on owners, and move those for whom that pays."""
        numbers, rates = self.problem.box_numbers, self.problem.rates
        corridors = sorted({self.hospital.boxes[numbers[name]].corridor for name in owners})
        nearby = [box for name in corridors for box in self.valuation.corridors[name]]
        columns = [numbers[box.name] for box in nearby]
        old_rates, old_worths = (
            rates[:, columns],
            {t: self.worth(t) for t in self.seated_in(nearby)},
        )

        self.schedule.set_owners(owners)
        gain = sum(self.worth(task) - worth for task, worth in old_worths.items())
        worse = [task for task, worth in old_worths.items() if self.worth(task) < worth]
        drawn = np.flatnonzero((rates[:, columns] > old_rates).any(axis=1)).tolist()
        gain += self.improve_seats(worse)
        gain += sum(self._move_if_it_pays(task, columns) for task in sorted(drawn, key=self.worth))
        gain += self.improve_seats(worse)
        shut_out = any(self.schedule.value_of(task) == FORBIDDEN for task in worse)
        return FORBIDDEN if shut_out else gain

    def _move_if_it_pays(self, task: int, only: Collection[int] = ()) -> float:
        """Move a task to the best box that pays, among `only` if given.

        Those who are in its way take the best boxes that are free, its own included.
        """
        tried = 0
        for box in self.better_boxes(task):
            if only and box not in only:
                continue
            if displaced := self.in_the_way(task, box):
                tried += 1
                if len(displaced) > MOST_DISPLACED or tried > BOXES_TRIED:
                    continue
            start, gain = self.schedule.checkpoint(), self._move(task, box)
            for other in displaced:
                # The last one must leave a gain. The others might be made up for.
                least = self.joint_worth(other) - gain if other == displaced[-1] else FORBIDDEN
                boxes = self._boxes_above(other, least)
                free = next((box for box in boxes if not self.in_the_way(other, box)), None)
                gain = FORBIDDEN if free is None else gain + self._move(other, free)
            if gain > TOLERANCE:
                return gain
            self.schedule.undo(start)
        return 0

    def _move(self, task: int, box: int) -> float:
        before = self.joint_worth(task)
        self.schedule.apply(task, in_box(box, self.schedule.consultations(task)))
        return self.joint_worth(task) - before

    def _boxes_above(self, task: int, least: float) -> list[int]:
        worths = self.worths(task)
        boxes = np.flatnonzero(worths > least + TOLERANCE)
        ranked: list[int] = boxes[np.argsort(-worths[boxes], kind="stable")].tolist()
        return ranked
